"""Rules for fields that name a period or a length of time."""

import math
from datetime import date

from app.model import wording
from app.model.calendar import Calendar, working_day
from app.model.conversion.periods import tidy
from app.model.conversion.records import Place, Rule
from app.model.workspace import Link

BEFORE_THE_START = "Dates before the new start"
MOVED = "Dates that move to the edge of a period"
ROUNDED = "Lengths that are rounded to whole periods"


def first_day(noun: str) -> Rule:
    """For a period that stands for its first day. One before the new start becomes the first period."""

    def rule(period: int, place: Place) -> int:
        new = max(place.periods.start(period), 1)
        _report(place, noun, period - 1, new - 1, is_end=False)
        return new

    return rule


def not_before(noun: str) -> Rule:
    """For a `first_day` that is "any time" when left out, as it then is if the new start has passed it."""

    def rule(period: int, place: Place) -> int | None:
        if not place.given:
            return None
        if place.periods.start(period) >= 1:
            return int(first_day(noun)(period, place))
        day = wording.day(place.periods.old.first_day(period - 1))
        place.lose(BEFORE_THE_START, f"{place.owner}: {noun}, {day}, is dropped.")
        return None

    return rule


def last_day(noun: str, since: str | None = None) -> Rule:
    """For a period that stands for its last day. It stays at or after the record's field `since`."""

    def rule(period: int, place: Place) -> int:
        periods, first = place.periods, getattr(place.record, since) if since else 1
        least = max(periods.start(first), 1) if since in place.record.model_fields_set else 1
        # Only a milestone is due before its first period, at the moment when that begins.
        new = max(periods.end(period), least - (period < first))
        _report(place, noun, period, new, is_end=True)
        return new

    return rule


def length(noun: str) -> Rule:
    """For a number of periods, which must be whole under shared staffing."""

    def rule(periods: float, place: Place) -> float:
        exact = tidy(periods * place.periods.ratio)
        if place.workspace.dedicated:
            return exact
        report_rounding(place, noun, periods, whole := place.periods.length(periods))
        return whole

    return rule


def lag(periods: float, place: Place) -> float:
    """A lag may be a fraction. It is rounded only if no whole number of periods would satisfy the link."""
    link: Link = place.record
    ratio = place.periods.ratio
    if ratio != 1 and link.max_lag is not None and not place.workspace.dedicated:
        least, most = tidy(link.min_lag * ratio), tidy(link.max_lag * ratio)
        if math.ceil(least) > most:
            report_rounding(place, "a link’s gap", periods, whole := round((least + most) / 2))
            return whole
    return periods if ratio == 1 else tidy(periods * ratio)


def report_rounding(place: Place, noun: str, old: float, new: float) -> None:
    periods = place.periods
    if new != tidy(old * periods.ratio):
        before, after = wording.count(old, periods.old.period), wording.count(new, periods.new.period)
        place.lose(ROUNDED, f"{place.owner}: {noun} of {before} becomes {after}.")


def _report(place: Place, noun: str, old_time: int, new_time: int, *, is_end: bool) -> None:
    def day(calendar: Calendar, time: int) -> date:
        return working_day(round(calendar.day_number(time)) - is_end)

    periods = place.periods
    if not periods.is_dated(old_time + (not is_end)):
        return
    old, new = day(periods.old, old_time), day(periods.new, new_time)
    if old != new:
        topic = BEFORE_THE_START if old < periods.new.start else MOVED
        place.lose(topic, f"{place.owner}: {noun} moves from {wording.day(old)} to {wording.day(new)}.")
