"""Periods as the columns of a table or the ticks of an axis, merged by the calendar where there are many."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

import numpy as np

from app.model import wording
from app.model.calendar import Calendar
from app.report.totals import PerPeriod

# What a period's first day has in common with the others of its column, from the finest kind on.
_KINDS: dict[str, Callable[[date], object]] = {
    "day": lambda day: day,
    "week": lambda day: day.isocalendar()[:2],
    "month": lambda day: (day.year, day.month),
    "quarter": lambda day: (day.year, (day.month - 1) // 3),
    "year": lambda day: day.year,
}


@dataclass(frozen=True)
class Column:
    """A run of periods. `label` names it whole; `short` is enough under a heading that says `group`."""

    first: int
    last: int
    label: str
    short: str
    group: str


@dataclass(frozen=True)
class Columns:
    each: list[Column]
    kind: str  # what one column covers, such as "month"

    @classmethod
    def of(cls, calendar: Calendar, periods: range, most: int) -> "Columns":
        """The finest columns of which there are at most `most`."""
        begins = {period: calendar.begins(period) for period in periods}
        if len(periods) <= most:
            return cls(
                [_period_column(calendar, period, begins[period]) for period in periods], calendar.period
            )
        for kind in list(_KINDS)[list(_KINDS).index(calendar.period) + 1 :]:
            shared = {period: _KINDS[kind](day) for period, day in begins.items()}
            runs = [list(run) for _, run in groupby(periods, shared.get)]
            if len(runs) <= most:
                return cls([Column(run[0], run[-1], *_names(kind, begins[run[0]])) for run in runs], kind)
        step = math.ceil(len(periods) / most)
        spans = [(first, min(first + step - 1, periods[-1])) for first in periods[::step]]
        each = [
            Column(a, b, wording.periods(calendar, range(a, b + 1)), str(begins[a].year), "")
            for a, b in spans
        ]
        return cls(each, wording.count(step, calendar.period))

    @property
    def periods(self) -> range:
        return range(self.each[0].first, self.each[-1].last + 1)

    @property
    def groups(self) -> list[tuple[str, Sequence[Column]]]:
        """The upper row of headings, which columns of whole years do without."""
        return [(name, list(run)) for name, run in groupby(self.each, lambda column: column.group) if name]

    def sums(self, amounts: PerPeriod) -> list[float]:
        starts = [column.first - 1 for column in self.each]
        totals: list[float] = np.add.reduceat(amounts[: self.each[-1].last], starts).tolist()
        return totals


def _period_column(calendar: Calendar, period: int, begins: date) -> Column:
    label = wording.period(calendar, period)
    usual, short, group = _names(calendar.period, begins)
    if calendar.period in ("day", "week"):
        label = usual
    elif usual != label:  # such as a financial year that begins in April
        short, group = f"{begins:%b}" if begins.day == 1 else f"{begins.day} {begins:%b}", str(begins.year)
    return Column(period, period, label, short, group)


def _names(kind: str, day: date) -> tuple[str, str, str]:
    if kind in ("day", "week"):
        return ("Week of " if kind == "week" else "") + wording.day(day), str(day.day), f"{day:%b} {day.year}"
    if kind == "year":
        return str(day.year), str(day.year), ""
    short = f"{day:%b}" if kind == "month" else f"Q{(day.month + 2) // 3}"
    return f"{short} {day.year}", short, str(day.year)
