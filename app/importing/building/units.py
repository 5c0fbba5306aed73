"""Turns dates into periods, and figures with units into the workspace's own."""

from datetime import timedelta
from typing import Any

from app.importing.findings import Findings
from app.importing.layout.headings import Numbered
from app.importing.mapping.entries import Entry
from app.importing.parsers.dates import Stretch
from app.importing.parsers.numbers import Quantity
from app.importing.parsers.units import Units
from app.model import wording
from app.model.calendar import WORKING_DAYS_IN, working_day_number
from app.model.errors import InputError
from app.model.workspace import Workspace


class UnitConverter:
    def __init__(self, frame: Workspace, findings: Findings) -> None:
        """`frame` is the workspace with its settings alone."""
        self.frame, self.calendar, self._findings = frame, frame.calendar, findings
        self.units = Units(frame)
        self.full_time = self.units.full_time
        self._shares: dict[Stretch | Numbered, list[tuple[int, float, float]]] = {}

    def value(self, entry: Entry) -> Any:
        """What the workspace holds for an entry, or None if that is an error."""
        value = entry.value
        try:
            if isinstance(value, list):
                return [self._figure(each, entry) for each in value]
            if isinstance(value, Quantity):
                return self._figure(value, entry)
            return self._period(value, entry) if isinstance(value, Stretch | Numbered) else value
        except (OverflowError, ValueError) as error:
            self._findings.error(
                entry.place, str(error) if isinstance(error, InputError) else "is out of range"
            )
            return None

    def shares(self, when: Stretch | Numbered) -> list[tuple[int, float, float]]:
        """Each period that a stretch touches, with the share of the stretch and of the period in common."""
        if when not in self._shares:
            self._shares[when] = self._overlaps(self._stretch(when))
        return self._shares[when]

    def _overlaps(self, when: Stretch | int) -> list[tuple[int, float, float]]:
        calendar = self.calendar
        if isinstance(when, int):
            return [(when, 1, 1)]
        if when.kind == "day":
            return [(calendar.period_of(when.first), 1, 1)]
        first, end = working_day_number(when.first), working_day_number(when.last + timedelta(1))
        found = []
        for period in range(calendar.period_of(when.first), calendar.period_of(when.last) + 1):
            begins, ends = (working_day_number(calendar.begins(each)) for each in (period, period + 1))
            if (days := min(end, ends) - max(first, begins)) > 0:
                found.append((period, days / (end - first), days / (ends - begins)))
        return found

    def _stretch(self, when: Stretch | Numbered) -> Stretch | int:
        if isinstance(when, Stretch):
            return when
        if when.kind not in WORKING_DAYS_IN or when.kind == self.calendar.period:
            return when.number
        other = self.calendar.replace(period=when.kind)
        return Stretch(other.begins(when.number), other.begins(when.number + 1) - timedelta(1), other.period)

    def _period(self, when: Stretch | Numbered, entry: Entry) -> int:
        stretch, calendar = self._stretch(when), self.calendar
        if isinstance(stretch, int):
            return stretch
        if entry.column.kind == "first day":
            is_weekend = (
                calendar.period == "day" and stretch.first.weekday() > 4 and stretch.first >= calendar.start
            )
            period = calendar.period_of(stretch.first) + is_weekend
            if period < 1 and entry.column.key == "latest_start":
                raise InputError(f"is before the plan starts, on {wording.day(calendar.start)}")
            return max(period, 1)
        period = calendar.period_of(stretch.last)
        if period < 1:
            raise InputError(f"is before the plan starts, on {wording.day(calendar.start)}")
        if period <= calendar.periods and stretch.last < (last := calendar.last_day(period)):
            message = (
                f"work may go on until {wording.day(last)}, the end of the {calendar.period} of this deadline"
            )
            self._findings.warn(entry.place, message)
        return period

    def _figure(self, quantity: Quantity, entry: Entry) -> float:
        number, kind = quantity.number, entry.column.kind
        if kind == "count":
            return int(number)
        if kind == "span":
            return self._span(quantity, entry)
        if kind == "rate":
            return self.units.rate(quantity)
        if kind not in ("work", "time"):
            return number
        if quantity.percent and entry.column.described and entry.column.described.kind == "work":
            raise InputError("must be an amount of work, not a percentage")
        if quantity.per and entry.column.key == "effort":
            raise InputError(f"must be the work in all, not the work per {quantity.per}")
        return self.units.work(quantity)

    def _span(self, quantity: Quantity, entry: Entry) -> float:
        periods = self.units.periods(quantity)
        if quantity.unit and periods % 1 and not self.frame.dedicated:
            periods = self.units.whole_periods(quantity, is_most=entry.column.key == "max_lag")
            self._findings.warn(entry.place, f"is rounded to {wording.count(periods, self.calendar.period)}")
        return periods
