"""Evaluate schedules by their cheapest staffing, and offer the best one so far."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from app.model.plan import Plan, Span
from app.model.workspace import Project
from app.solve.arrays import Ints
from app.solve.core.search import Search
from app.solve.core.throttle import Throttle
from app.solve.methods.papers.ga_tabu.schedules import Schedules
from app.solve.methods.papers.network.simplex import Flow
from app.solve.methods.papers.network.staffing import Staffer

_CACHE_SIZE = 4096  # schedules, so that a survivor or a neighbour met again is not staffed again


class Price(NamedTuple):
    """Lower is better, so a schedule with no plan ranks below all others, by how far it is from one."""

    undone: float
    overspent: float
    loss: float  # the score, negated


class Pricing:
    def __init__(self, search: Search, projects: list[Project], schedules: Schedules) -> None:
        self._search, self._projects, self._schedules = search, projects, schedules
        self.staffer = Staffer(search.problem, schedules.tasks, schedules.earliest, schedules.latest)
        self._numbers = [search.problem.project_index[project.id] for project in projects]
        self._by_project = np.array([schedules.index[task.id] for each in projects for task in each.tasks])
        self._firsts = np.cumsum([0, *(len(project.tasks) for project in projects[:-1])])
        self._cached_price = lru_cache(_CACHE_SIZE)(self._price)
        self._lowest = Price(np.inf, np.inf, np.inf)
        self._unoffered: Flow | None = None
        self._throttle = Throttle(search.stop, share=0.05)
        self.best = schedules.earliest

    def __call__(self, starts: Ints) -> Price:
        price = self._cached_price(starts.tobytes())
        if self._throttle.due:
            self.offer()
        return price

    def offer(self) -> None:
        """Offer the best schedule's plan, if it is feasible and has not been offered yet."""
        if (flow := self._unoffered) is None:
            return
        self._unoffered = None
        with self._throttle.offering():
            self._search.offer(self._plan(flow))

    def _plan(self, flow: Flow) -> Plan:
        schedules = self._schedules
        times = zip(schedules.tasks, self.best.tolist(), schedules.lengths.tolist(), strict=True)
        spans = [Span(task=task.id, start=start, end=start + length) for task, start, length in times]
        rows = sorted(
            self.staffer.rows(self.best, flow), key=lambda row: (schedules.index[row.task], row.period)
        )
        return Plan(selected=[each.id for each in self._projects], tasks=spans, assignments=rows)

    def _price(self, key: bytes) -> Price:
        problem, starts = self._search.problem, np.frombuffer(key, dtype=np.int64)
        cost, undone, flow = self.staffer.staff(starts, self._search.stop)
        ends = np.maximum.reduceat((starts + self._schedules.lengths)[self._by_project], self._firsts)
        value, goal = problem.worth.value[self._numbers, ends].sum(), problem.workspace.goal
        loss = goal.cost * cost + goal.duration * ends.max() - goal.value * value
        budget = problem.spending.total * (1 + 1e-9) + 1e-9
        # Rounded, so that the simplex's last digits do not order schedules that are equally good.
        price = Price(*(float(f"{figure:.10g}") for figure in (undone, max(cost - budget, 0), loss)))
        if price < self._lowest:
            self._lowest, self.best = price, starts.copy()
            self._unoffered = None if price.undone or price.overspent else flow
        return price
