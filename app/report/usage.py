"""Load and demand, added up into the cells of a table."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any

from app.model import wording
from app.model.base import Entity
from app.model.workspace import Resource
from app.report.bookings import Booking
from app.report.columns import Columns
from app.report.demand import Demand
from app.report.staff import Job, Load
from app.report.totals import PerPeriod

# The shares of capacity above which each step of the colour scale begins. A good plan books most people in
# full, so that is the neutral middle of the scale, and overload stands out.
HEAT_STEPS = {0: "up to half", 0.5: "more than half", 0.995: "full", 1.005: "over capacity", 1.5: "over 150%"}
_HEAT_BOUNDS = list(HEAT_STEPS)


@dataclass(frozen=True, slots=True)
class Usage:
    """`amount` includes what is done in overtime and what is outsourced."""

    amount: float
    capacity: float | None
    overtime: float = 0
    outsourced: float = 0
    reserve: float = 0  # the share of `capacity` that may not be booked, so that less than all of it is full
    spare: float | None = None  # of a skill: what its people could still do, beside all their work

    @property
    def share(self) -> float | None:
        return self.amount / self.capacity if self.capacity and self.capacity > 1e-9 else None

    @property
    def percent(self) -> str:
        """The share in whole percent, or the amount where there is no capacity to measure it by."""
        if self.share is None:
            return _rough(self.amount)
        return "<1%" if self.share < 0.005 else f"{self.share:.0%}"

    @property
    def rough(self) -> tuple[str, str]:
        """The amount and "of" the capacity, short enough for a cell."""
        return _rough(self.amount), "" if self.capacity is None else f"of {_rough(self.capacity)}"

    @property
    def rough_spare(self) -> str:
        return f"{_rough(self.spare)} free" if self.spare and self.spare >= 0.005 else ""

    @property
    def quarters(self) -> int:
        """The share in quarters, rounded up, from 1 to 4."""
        return 4 if self.share is None else min(max(math.ceil(4 * self.share - 0.02), 1), 4)

    @property
    def heat(self) -> int:
        if self.amount < 1e-9:
            return 0
        if self.capacity is None:
            return 1
        if self.share is None:
            return len(HEAT_STEPS)
        return bisect_left(_HEAT_BOUNDS, self.share / (1 - self.reserve))


def _rough(amount: float) -> str:
    if amount >= 10_000:
        size, letter = (1e6, "M") if amount >= 999_500 else (1e3, "k")
        return wording.number(amount / size, 0 if amount >= 100 * size else 1) + letter
    return wording.number(amount, 0 if amount >= 10 else 1 if amount >= 0.95 else 2)


@dataclass(frozen=True)
class UsageRow:
    """A person, a skill or a resource, over the columns of a table and over them all."""

    subject: Entity
    total: Usage
    cells: list[Usage]


def load_rows(loads: Iterable[Load], columns: Columns) -> list[UsageRow]:
    return [
        _row(each.person, columns, each.time, each.capacity, each.overtime, reserve=each.reserve)
        for each in loads
    ]


def job_rows(jobs: Iterable[Job], load: Load, columns: Columns) -> list[tuple[Job, UsageRow]]:
    """A person's jobs within the columns, each against that person's capacity, so that they add up."""
    rows = (
        (job, _row(job.task, columns, job.time_per_period, load.capacity, job.overtime_per_period))
        for job in jobs
    )
    return [(job, row) for job, row in rows if row.total.amount > 1e-9]


def booking_rows(team: Iterable[Booking], columns: Columns) -> list[tuple[Booking, UsageRow]]:
    """Each person's time on a project, against their own capacity."""
    return [
        (each, _row(each.person, columns, each.time_per_period, each.capacity, each.overtime_per_period))
        for each in team
    ]


def demand_rows(demands: Iterable[Demand], columns: Columns) -> list[UsageRow]:
    """Skills before resources, and first those of which the least is left over."""

    def row(demand: Demand) -> UsageRow:
        found = _row(
            demand.need,
            columns,
            demand.work,
            demand.capacity,
            demand.overtime,
            outsourced=demand.outsourced,
            spare=demand.spare,
        )
        limits = [limit for limit in (found.total.capacity, demand.total) if limit is not None]
        return replace(found, total=replace(found.total, capacity=min(limits, default=None)))

    return sorted(map(row, demands), key=lambda row: (isinstance(row.subject, Resource), _left(row.total)))


def _left(usage: Usage) -> float:
    """The share of capacity that is left over. Overtime and outsourcing count against it."""
    if not usage.capacity:
        return math.inf if usage.capacity is None else -math.inf
    if usage.spare is None:
        return 1 - usage.amount / usage.capacity
    return (usage.spare - usage.overtime - usage.outsourced) / usage.capacity


def _row(
    subject: Entity,
    columns: Columns,
    amount: PerPeriod,
    capacity: PerPeriod | None,
    overtime: PerPeriod,
    *,
    outsourced: PerPeriod | None = None,
    reserve: float = 0,
    spare: PerPeriod | None = None,
) -> UsageRow:
    def sums(series: PerPeriod | None, otherwise: float | None = None) -> list[Any]:
        """The total, and then each column's."""
        if series is None:
            return [otherwise] * (1 + len(columns.each))
        found = columns.sums(series)
        return [sum(found), *found]

    figures = sums(amount), sums(capacity), sums(overtime), sums(outsourced, 0), repeat(reserve), sums(spare)
    total, *cells = map(Usage, *figures)
    return UsageRow(subject, total, cells)
