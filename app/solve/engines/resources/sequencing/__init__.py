"""Annealing over activity lists, for tasks of fixed length that compete for resources.

Each order becomes a schedule by serial generation and forward-backward improvement (Valls, Ballestín and
Quintanilla, "Justification and RCPSP: a technique that pays").
"""
