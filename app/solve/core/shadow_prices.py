"""Shadow prices for work and time, from a relaxation that adds up the whole horizon.

They only guide the choice of people: someone whose best skill is scarce is kept for that.
"""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.problem import Problem

_ROUNDS = 120


class Prices(NamedTuple):
    work: Floats  # by need: what one more unit costs, in the score's units
    time: Floats  # by person: what a unit of their time is worth beyond their pay
    gains: Floats  # by project: its worth at its earliest end, as the goal weighs it


def shadow_prices(problem: Problem, owner: Ints, need: Ints, work: Floats, usable: float) -> Prices:
    """`owner`, `need` and `work` describe each demand. Prices rise where demand at them exceeds supply."""
    supply, goal, selection = problem.supply, problem.workspace.goal, problem.selection
    needs, projects = len(supply.need_index), len(problem.projects)
    gains = goal.value * problem.worth.value.max(axis=1, initial=-np.inf) * ~selection.barred
    time = usable * supply.capacity.sum(axis=1)[supply.holder]
    pay = goal.cost * supply.rate.mean(axis=1)[supply.holder]
    fee = np.where(supply.for_sale, goal.cost * supply.bought_rate.mean(axis=1), np.inf)
    stock = np.minimum(usable * supply.bought_capacity.sum(axis=1), supply.bought_total)
    ceiling = np.where(np.isinf(stock), fee, np.inf)
    sizes = np.bincount(need, work, needs)
    typical = np.max([np.abs(gains).sum(), sizes @ np.nan_to_num(fee, posinf=0), time @ pay, 1e-9])
    price = np.minimum(typical / np.maximum(sizes, 1e-9) / max(np.count_nonzero(sizes), 1), ceiling)
    for count in range(_ROUNDS):
        cost = np.bincount(owner, work * price[need], projects).astype(float)
        wanted = np.where(selection.committed, 1, _soft_step(gains, cost)) * ~selection.barred
        demand = np.bincount(need, work * wanted[owner], needs)
        earning = price[supply.held_skill] * supply.efficiency
        best = np.zeros(len(supply.capacity))
        np.maximum.at(best, supply.holder, earning)
        liking = _soft_step(earning, best[supply.holder])
        share = liking / np.maximum(np.bincount(supply.holder, liking, len(best)), 1e-9)[supply.holder]
        staffed = np.bincount(
            supply.held_skill, time * share * _soft_step(earning, pay) * supply.efficiency, needs
        )
        offered = staffed + np.where(np.isinf(stock), 0, stock) * _soft_step(price, fee)
        excess = (demand - offered) / np.maximum(demand + offered, 1e-9)
        price = np.minimum(price * np.exp(excess * 4 / (4 + count) ** 0.7), ceiling)
    surplus = np.zeros(len(supply.capacity))
    np.maximum.at(surplus, supply.holder, price[supply.held_skill] * supply.efficiency - pay)
    return Prices(price, surplus, gains)


def _soft_step(gain: Floats, cost: Floats) -> Floats:
    """Near 1 where the gain is well above the cost, and near 0 where it is well below."""
    ratio = np.clip(np.maximum(cost, 1e-30) / np.maximum(gain, 1e-30), 1e-3, 1e3)
    step: Floats = 1 / (1 + ratio**12)
    return step
