"""Annealing for workspaces that come down to yes-or-no decisions under linear limits.

Such are capital budgets and multi-year roadmaps. It reads the switches from the CP-SAT model, so the rules
are stated only once.
"""
