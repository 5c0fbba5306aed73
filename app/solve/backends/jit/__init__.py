"""Building blocks for the engines' numba loops: decorators, the annealing driver and shared rules."""
