"""Annealing for workspaces that reduce to binary variables under linear constraints.

Examples are capital budgets and multi-year roadmaps. It reads the variables from the CP-SAT model, so the
rules are stated only once.
"""
