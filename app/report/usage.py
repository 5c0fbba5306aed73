"""Load and demand, added up into the cells of a table."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import repeat

from app.model import wording
from app.model.base import Entity
from app.model.workspace import Resource
from app.report.bookings import Booking
from app.report.columns import Columns
from app.report.demand import Demand
from app.report.staff import Job, Load
from app.report.totals import PerPeriod

# The shares of capacity above which each step of the colour scale begins. A good plan books most people in
# full, so that is the calm middle of the scale, and what goes beyond it stands out.
HEAT_STEPS = {0: "up to half", 0.5: "more than half", 0.995: "full", 1.005: "over capacity", 1.5: "over 150%"}
_HEAT_BOUNDS = list(HEAT_STEPS)


@dataclass(frozen=True, slots=True)
class Usage:
    """`amount` includes what is done in overtime and what is outsourced."""

    amount: float
    capacity: float | None
    overtime: float = 0
    outsourced: float = 0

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
    def quarters(self) -> int:
        """The share in quarters, rounded up, from 1 to 4."""
        return 4 if self.share is None else min(max(math.ceil(4 * self.share - 0.02), 1), 4)

    @property
    def heat(self) -> int:
        if self.amount < 1e-9:
            return 0
        if self.capacity is None:
            return 1
        return len(HEAT_STEPS) if self.share is None else bisect_left(_HEAT_BOUNDS, self.share)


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
    return [_row(each.person, columns, each.time, each.capacity, each.overtime) for each in loads]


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
    """Skills before resources, and the scarcest first."""

    def row(demand: Demand) -> UsageRow:
        found = _row(demand.need, columns, demand.work, demand.capacity, demand.overtime, demand.outsourced)
        limits = [limit for limit in (found.total.capacity, demand.total) if limit is not None]
        return replace(found, total=replace(found.total, capacity=min(limits, default=None)))

    def order(row: UsageRow) -> tuple[bool, float]:
        return isinstance(row.subject, Resource), -math.inf if row.total.capacity == 0 else -(
            row.total.share or 0
        )

    return sorted(map(row, demands), key=order)


def _row(
    subject: Entity,
    columns: Columns,
    amount: PerPeriod,
    capacity: PerPeriod | None,
    overtime: PerPeriod,
    outsourced: PerPeriod | None = None,
) -> UsageRow:
    amounts, extra = columns.sums(amount), columns.sums(overtime)
    bought = [0.0] * len(amounts) if outsourced is None else columns.sums(outsourced)
    limits = [] if capacity is None else columns.sums(capacity)
    total = Usage(sum(amounts), sum(limits) if limits else None, sum(extra), sum(bought))
    cells = map(Usage, amounts, limits or repeat(None), extra, bought)
    return UsageRow(subject, total, list(cells))
