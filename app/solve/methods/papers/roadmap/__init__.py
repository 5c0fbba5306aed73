"""The multi-year roadmap problem, which `branch-and-bound` and `clonalg` solve.

Work may be done in any year up to a project's end, so a roadmap is valid exactly if, for every year, the
projects that have ended need no more than all the years so far supply, and include their predecessors.
"""
