"""The date axis. Bars and ticks are placed by one formula from working days, so their edges meet exactly."""

from dataclasses import dataclass
from datetime import timedelta

from app.model.calendar import Calendar
from app.report import Report
from app.report.columns import Columns


@dataclass(frozen=True)
class Axis:
    calendar: Calendar
    periods: range

    @classmethod
    def covering(cls, first: Report, *others: Report) -> "Axis":
        """An axis in the periods of the first plan, long enough for all of them."""
        calendar = first.workspace.calendar
        begins = [each.workspace.calendar.begins(each.periods[0]) for each in (first, *others)]
        ends = [each.workspace.calendar.begins(each.periods.stop) - timedelta(1) for each in (first, *others)]
        return cls(calendar, range(calendar.period_of(min(begins)), calendar.period_of(max(ends)) + 1))

    @property
    def days(self) -> tuple[float, float]:
        """Its two ends, on the scale of `Calendar.day_number`."""
        return self.calendar.day_number(self.periods[0] - 1), self.calendar.day_number(self.periods[-1])

    def columns(self, most: int) -> Columns:
        return Columns.of(self.calendar, self.periods, most)
