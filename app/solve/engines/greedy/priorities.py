"""Orders in which to try projects."""

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.engines.greedy.decoder import Decoder
from app.solve.engines.greedy.supply_tables import demand_columns
from app.solve.problem import Problem


def merits(problem: Problem) -> Floats:
    """Each project's value less an estimated cost, divided by its share of the limited supplies."""
    supply, price = _supply_and_prices(problem)
    goal, count = problem.workspace.goal, len(problem.projects)
    owner, need, work = demand_columns(problem)
    cost = np.bincount(owner, work * price[need], count)
    usage = np.bincount(owner, work / np.where(supply > 0, supply, np.inf)[need], count)
    load = usage + cost / (problem.spending.total or np.inf)
    gain: Floats = goal.value * problem.worth.value.max(axis=1) - goal.cost * cost
    gain -= goal.bookings * np.bincount(owner, need < len(problem.workspace.skills), count)
    return gain / np.maximum(load, 1e-9)


def _supply_and_prices(problem: Problem) -> tuple[Floats, Floats]:
    """By need: the work that it can get over the horizon without outsourcing, and its mean price."""
    supply, count = problem.supply, len(problem.supply.need_index)
    skills_held = np.bincount(supply.holder, minlength=len(supply.capacity))
    time = (supply.capacity.sum(axis=1) / np.maximum(skills_held, 1))[supply.holder]
    work = np.bincount(supply.held_skill, time * supply.efficiency, count)
    pay = np.bincount(supply.held_skill, time * supply.rate.mean(axis=1)[supply.holder], count)
    price = np.where(work > 0, pay / np.maximum(work, 1e-12), supply.bought_rate.mean(axis=1))
    stock = np.minimum(supply.bought_capacity.sum(axis=1), supply.bought_total)
    return np.where(np.arange(count) < len(problem.workspace.skills), work, stock), price


def due_dates(decoder: Decoder) -> Ints:
    """The latest end of each project."""
    tasks = decoder.instance.tasks
    dates = np.zeros(len(decoder.workspace.projects), dtype=np.int64)
    np.maximum.at(dates, tasks["project"], tasks["latest_end"])
    return dates


class MandatoryProjects:
    """The projects that a plan must include: the committed ones, and enough to meet each group's minimum."""

    def __init__(self, decoder: Decoder) -> None:
        self._committed, numbers = decoder.committed, np.arange(len(decoder.committed))
        groups = decoder.problem.selection.groups
        self._quotas = [(g.least, np.isin(numbers, g.members) > decoder.barred) for g in groups if g.least]
        self.in_quota: Flags = np.any([0 * numbers, *(members for _, members in self._quotas)], axis=0)

    def among(self, ranking: Ints, wanted: Flags) -> Flags:
        """Flag the mandatory projects. Groups are filled in ranking order, wanted projects first."""
        mandatory = self._committed.copy()
        for least, members in self._quotas:
            if (missing := least - np.count_nonzero(members & mandatory)) > 0:
                others = ranking[(members > mandatory)[ranking]]
                mandatory[others[np.argsort(~wanted[others], kind="stable")[:missing]]] = True
        return mandatory

    def first(self, ranking: Ints, wanted: Flags) -> Ints:
        """An order to decode: the mandatory projects, then the other wanted ones, each in ranking order."""
        mandatory = self.among(ranking, wanted)
        return np.concatenate((ranking[mandatory[ranking]], ranking[(wanted > mandatory)[ranking]]))
