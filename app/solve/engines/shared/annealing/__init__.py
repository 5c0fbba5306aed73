"""Simulated annealing over selections and schedules, each priced by its cheapest staffing.

It models links, windows, groups, capacities, overtime, outsourcing and the budget exactly, and learning
approximately. It ignores rules on teams, ratios and lots, so its result is only a schedule, which the full
model then staffs.
"""

from app.solve.engines.shared.annealing.annealer import Annealer, Cooling, warm_up

__all__ = ["Annealer", "Cooling", "warm_up"]
