"""`costliest-first`: Heimerl's maximum cost first assignment (algorithm 2).

A skill that cannot be outsourced counts as the dearest. `rules_of_thumb` says where else it departs.
"""

import math

import numpy as np

from app.solve.arrays import Floats
from app.solve.core.search import Search
from app.solve.engines.greedy import warm_up
from app.solve.methods.papers.rules_of_thumb import Parameters, follow

__all__ = ["Parameters", "run", "warm_up"]


def run(search: Search, parameters: Parameters) -> None:
    follow(search, parameters, _dearest_to_outsource)


def _dearest_to_outsource(search: Search, needs: list[list[str]]) -> Floats:
    supply = search.problem.supply
    prices = np.where(supply.for_sale, supply.bought_rate[:, 0], math.inf)
    rates = {skill: prices[supply.need_index[skill]] for skill in search.workspace.skill_by_id}
    return np.array([max((rates.get(need, 0) for need in each), default=0) for each in needs], dtype=float)
