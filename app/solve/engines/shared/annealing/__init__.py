"""Simulated annealing over selections and schedules, each priced by its cheapest staffing.

It sees links, windows, groups, capacities, overtime, outsourcing and the budget exactly, and learning
roughly. It does not see rules on teams, ratios or lots, so what it finds is a schedule for the full model
to staff.
"""

from app.solve.engines.shared.annealing.annealer import Annealer, Cooling, warm_up

__all__ = ["Annealer", "Cooling", "warm_up"]
