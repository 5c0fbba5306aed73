"""A plan's rows, sorted and added up in the ways that several parts of a report need."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from app.model.grouping import grouped
from app.model.measures import row_cost
from app.model.plan import Assignment, Plan
from app.model.replay import Practice, replay
from app.model.workspace import Person, Workspace

PerPeriod = NDArray[np.float64]  # period 1 is at index 0


@dataclass(frozen=True)
class When:
    """A span, in the plan's times and as its first and last working day."""

    start: float
    end: float
    first_day: date
    last_day: date

    @property
    def instant(self) -> bool:
        return self.end - self.start < 1e-9


class Ledger:
    def __init__(self, workspace: Workspace, plan: Plan, *, practised: Plan | None = None) -> None:
        """Indexes a plan's rows. If their dates are masked, learning is replayed on the plan `practised`."""
        self.workspace, self.plan, self._practised = workspace, plan, practised or plan
        # Thousands of rows share a few spans.
        self.when = cache(lambda start, end: When(start, end, *workspace.calendar.dates(start, end)))

    @cached_property
    def by_task(self) -> dict[str, list[Assignment]]:
        return grouped(self.plan.assignments, lambda row: row.task)

    @cached_property
    def by_project(self) -> dict[str, list[Assignment]]:
        return grouped(self.plan.assignments, lambda row: self.workspace.project_of[row.task].id)

    @cached_property
    def by_need(self) -> dict[str, list[Assignment]]:
        return grouped(self.plan.assignments, lambda row: row.need)

    @cached_property
    def by_person(self) -> dict[str | None, list[Assignment]]:
        return grouped(self.plan.assignments, lambda row: row.person)

    @cached_property
    def practice(self) -> dict[tuple[str, str], Practice]:
        return replay(self.workspace, self._practised)

    @cached_property
    def has_learning(self) -> bool:
        return any(holding.curve for holding in self.workspace.holdings.values())

    def hull(self, rows: Iterable[Assignment]) -> When:
        starts, ends = zip(*(row.interval for row in rows), strict=True)
        return self.when(min(starts), max(ends))

    def cost(self, rows: Iterable[Assignment]) -> float:
        return sum(row_cost(self.workspace, row) for row in rows)

    def series(self, given: float | list[float]) -> PerPeriod:
        return np.full(self.workspace.periods, given, dtype=float)

    def capacity(self, person: Person) -> PerPeriod:
        """A person's regular time, the reserve included."""
        return self.series(person.capacity)

    def bookable(self, person: Person, *, overtime: bool = False) -> PerPeriod:
        """The most time that a plan may book, which leaves the reserve free."""
        whole = self.capacity(person) + self.series(person.overtime if overtime else 0)
        return whole * (1 - self.workspace.rules.reserve)

    def time(self, rows: Iterable[Assignment]) -> PerPeriod:
        return self._spread((row, row.time) for row in rows)

    def work(self, rows: Iterable[Assignment]) -> PerPeriod:
        return self._spread((row, row.work) for row in rows)

    def spending(self, rows: Iterable[Assignment]) -> PerPeriod:
        return self._spread((row, row_cost(self.workspace, row)) for row in rows)

    def _spread(self, amounts: Iterable[tuple[Assignment, float]]) -> PerPeriod:
        """A dedicated row is shared among periods by how much of it lies in each."""
        total = np.zeros(self.workspace.periods)
        for row, amount in amounts:
            if row.period is not None:
                total[row.period - 1] += amount
                continue
            start, end = row.interval
            last = min(max(math.ceil(end), 1), len(total))
            first = min(max(math.floor(start), 0), last - 1)
            overlaps = np.diff(np.clip(np.arange(first, last + 1), start, end))
            total[first:last] += amount * (overlaps / overlaps.sum() if overlaps.any() else 1)
        return total
