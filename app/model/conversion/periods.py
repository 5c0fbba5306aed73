"""Where the periods of one calendar lie in another."""

import math
from datetime import date
from functools import cached_property

from app.model.calendar import WORKING_DAYS_IN, Calendar, working_day, working_day_number
from app.model.errors import Fault, InputError

_LAST_DAY = date(9990, 1, 1)  # the periods around any earlier day have dates


def tidy(figure: float) -> float:
    """Without the error of floating point, so that converting back gives the figure that was typed."""
    short = float(f"{figure:.8g}")
    return short if math.isclose(figure, short, rel_tol=1e-10) else float(f"{figure:.12g}")


class PeriodMap:
    def __init__(self, old: Calendar, new: Calendar) -> None:
        self.old, self.new = old, new
        self.unchanged = (old.start, old.period, old.periods) == (new.start, new.period, new.periods)
        self.same_periods = (old.start, old.period) == (new.start, new.period)
        # How many new periods make an old one, on average.
        self.ratio = WORKING_DAYS_IN[old.period] / WORKING_DAYS_IN[new.period]
        try:
            new.begins(new.periods + 2)
        except (ValueError, OverflowError):
            fault = Fault("the horizon ends after the year 9999", "calendar.periods", ("calendar", "periods"))
            raise InputError([fault]) from None

    def start(self, period: int) -> int:
        """The new period that holds the first day of an old one. It is below 1 before the new horizon."""
        first, last = self._holders(period)
        return last if self.ratio < 1 else first

    def end(self, period: int) -> int:
        """The new period that holds the last day of an old one.

        A week that straddles two months ends work in the first and starts it in the second, so that a
        deadline does not slip by a month for the sake of a day.
        """
        first, last = self._holders(period)
        return first if self.ratio < 1 else last

    def length(self, periods: float) -> int:
        """The whole new periods that a length takes. Five weeks are one month, as one month is five weeks."""
        if self.ratio < 1 and periods:
            return math.floor(tidy((math.ceil(periods) - 1) * self.ratio)) + 1
        return math.ceil(tidy(periods * self.ratio))

    @cached_property
    def overlaps(self) -> list[dict[int, float]]:
        """For each new period, the share that it covers of each old period, inside the old horizon or not."""
        found = []
        for period in range(1, self.new.periods + 1):
            begins, ends = _days(self.new, period)
            first, last = (self.old.period_of(working_day(day)) for day in (begins, ends - 1))
            spans = {old: _days(self.old, old) for old in range(first, last + 1)}
            found.append({old: (min(ends, b) - max(begins, a)) / (b - a) for old, (a, b) in spans.items()})
        return found

    @cached_property
    def covered(self) -> set[int]:
        """The old periods of which the new horizon keeps any part."""
        return {old for shares in self.overlaps for old in shares}

    def is_dated(self, period: int) -> bool:
        """A period's number may be so large that it has no date."""
        days_left = working_day_number(_LAST_DAY) - working_day_number(self.old.start)
        return period * WORKING_DAYS_IN[self.old.period] * 1.01 < days_left

    def _holders(self, period: int) -> tuple[int, int]:
        if self.same_periods or not self.is_dated(period):
            return period, period
        begins, ends = _days(self.old, period)
        return self.new.period_of(working_day(begins)), self.new.period_of(working_day(ends - 1))


def _days(calendar: Calendar, period: int) -> tuple[int, int]:
    """The numbers of a period's first working day, and of the next period's."""
    return working_day_number(calendar.begins(period)), working_day_number(calendar.begins(period + 1))
