"""Fronts of trade-offs, and the ranking of their plans."""
