"""A plan's times as working minutes, which MS Project counts in, and those as dates with a time of day."""

from datetime import datetime, time, timedelta
from functools import cache

from app.model.calendar import WORKING_DAYS_IN, working_day, working_day_number
from app.model.workspace import HOURS_PER_DAY, Workspace
from app.report import units
from app.report.totals import When

SHIFTS = ((time(8), time(12)), (time(13), time(17)))
MINUTES_PER_DAY = 60 * HOURS_PER_DAY
_MORNING, _LUNCH = 240, 60

Minutes = tuple[int, int]


class WorkingTime:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.minute = cache(lambda moment: round(MINUTES_PER_DAY * workspace.calendar.day_number(moment)))
        self.opening = self.minute(0)
        self._usual_period = MINUTES_PER_DAY * WORKING_DAYS_IN[workspace.calendar.period]

    def span(self, when: When) -> Minutes:
        """Rounded to whole minutes, but never out of the first and last day that other exports show."""
        first, last = (MINUTES_PER_DAY * working_day_number(day) for day in (when.first_day, when.last_day))
        if when.instant and self.minute(when.end) <= self.opening:
            return self.opening, self.opening
        end = max(self.minute(when.end), last + 1)
        start = min(self.minute(when.start), first + MINUTES_PER_DAY - 1, end - 1)
        return end if when.instant else start, end

    def start(self, minute: int) -> datetime:
        day, worked = divmod(minute, MINUTES_PER_DAY)
        since_morning = timedelta(minutes=worked + _LUNCH * (worked >= _MORNING))
        return datetime.combine(working_day(day), SHIFTS[0][0]) + since_morning

    def finish(self, minute: int) -> datetime:
        """Friday at 17:00, where `start` gives Monday at 8:00."""
        return self.start(minute - 1) + timedelta(minutes=1) if minute > self.opening else self.start(minute)

    def dates(self, start: int, end: int) -> tuple[datetime, datetime]:
        return self.start(start) if start < end else self.finish(end), self.finish(end)

    def lag(self, periods: float) -> int:
        """Months differ in length, so a lag in months or longer periods is the usual one, in whole days."""
        minutes = max(periods, -self.workspace.periods) * self._usual_period
        step = MINUTES_PER_DAY if self.workspace.calendar.period not in ("day", "week") else 1
        return step * round(minutes / step)

    def hours(self, amount: float, start: float, end: float) -> float:
        """Work between two times."""
        working_days = (self.minute(end) - self.minute(start)) / MINUTES_PER_DAY
        return units.hours(self.workspace, amount, end - start, working_days)
