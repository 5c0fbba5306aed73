"""The thesis's own procedure. A *package* is a task's work in one need and one period."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from app.model.learning import Holding
from app.model.plan import Assignment, Plan, Source, Span
from app.model.workspace import Project
from app.solve.arrays import Floats
from app.solve.core.search import Search
from app.solve.core.shares import NOISE, Share
from app.solve.problem import Problem

# A figure for each item of a list, given the needs that it has. Equal ones keep their order.
Urgency = Callable[[Search, list[list[str]]], Floats]


class Package(NamedTuple):
    task: str
    need: str
    period: int
    work: float


def by_package(search: Search, projects: list[Project], urgency: Urgency) -> Iterator[Plan]:
    """One try after another, with every task at its earliest start. A try may break rules."""
    workspace, windows = search.workspace, search.problem.timing.windows
    tasks = [task for project in projects for task in project.tasks]
    starts = {task.id: round(windows[task.id].earliest_start) for task in tasks}
    spans = [
        Span(task=task.id, start=starts[task.id], end=starts[task.id] + (task.length or 0)) for task in tasks
    ]
    packages = [
        Package(task.id, need, period, work)
        for task in tasks
        for need, amounts in task.profile.items()
        for period, work in enumerate(amounts, starts[task.id] + 1)
        if work and period <= workspace.periods
    ]
    while True:
        order = np.argsort(-urgency(search, [[each.need] for each in packages]), kind="stable")
        roster = Roster(search.problem, search.random)
        staffed = {place: list(roster.staff(packages[place])) for place in order.tolist()}
        rows = [row for place in sorted(staffed) for row in staffed[place]]
        yield Plan(selected=[project.id for project in projects], tasks=spans, assignments=rows)


class Roster:
    """The time that everyone has left."""

    def __init__(self, problem: Problem, random: Generator) -> None:
        self._workspace, self._random = problem.workspace, random
        self._supply = supply = problem.supply
        self._free: dict[Source, Floats] = {
            "regular": supply.capacity.copy(),
            "overtime": supply.overtime.copy(),
        }
        self._holders: dict[str, list[Holding]] = defaultdict(list)
        for holding in problem.workspace.holdings.values():
            self._holders[holding.skill].append(holding)

    def staff(self, package: Package) -> Iterator[Assignment]:
        """Regular time and then overtime, from the holders in any order; the rest is bought, if it can be."""
        task, need, period, left = package
        holders = self._holders[need]
        for source, free in self._free.items():
            for holding in (holders[place] for place in self._random.permutation(len(holders))):
                cell = self._supply.person_index[holding.person], period - 1
                if (work := min(left, free[cell] * holding.efficiency)) > NOISE:
                    free[cell] -= work / holding.efficiency
                    left -= work
                    yield Share(source, holding.person, 1 / holding.efficiency, work).row(task, need, period)
        if left > NOISE and self._supply.bought_capacity[self._supply.need_index[need], period - 1]:
            source = "external" if need in self._workspace.skill_by_id else "resource"
            yield Share(source, None, 1, left).row(task, need, period)
