"""Rules for figures that are given per period, or for each period."""

import math
from statistics import fmean, mode

from app.model import competence_scales, wording
from app.model.conversion.dates import report_rounding
from app.model.conversion.periods import tidy
from app.model.conversion.records import Place, Rule

CUT_OFF = "Figures outside the new horizon"
EVENED_OUT = "Figures that are evened out"
FILLED_IN = "Figures that are assumed for the added periods"
APPROXIMATE = "Figures that cannot be converted exactly"

Series = float | list[float]


def per_period(noun: str) -> Rule:
    """For an amount in each period, such as available time: a week gets 12/52 of a month's.

    It takes a number, a series, or a mapping of them.
    """

    def rule(given: Series | dict[str, Series], place: Place) -> object:
        if isinstance(given, dict):
            return {key: rule(each, place) for key, each in given.items()}
        ratio = place.periods.ratio
        if isinstance(given, list):
            levels = _resampled(given, noun, place)
            return levels if ratio == 1 else [tidy(level / ratio) for level in levels]
        return given if ratio == 1 else tidy(given / ratio)

    return rule


def level(noun: str) -> Rule:
    """For a series that does not grow with the length of its period, such as a rate of pay or a share."""
    return lambda given, place: _resampled(given, noun, place) if isinstance(given, list) else given


def _resampled(series: list[float], noun: str, place: Place) -> list[float]:
    """The mean over each new period. Outside the old horizon, a series has its most usual value."""
    periods, usual = place.periods, mode(series)
    levels, is_blurred = [], False
    for shares in periods.overlaps:
        values = [series[old - 1] if 1 <= old <= len(series) else usual for old in shares]
        is_mixed = len(set(values)) > 1
        levels.append(tidy(fmean(values, list(shares.values()))) if is_mixed else values[0])
        is_blurred |= is_mixed
    if cut := [old for old, value in enumerate(series, 1) if value != usual and old not in periods.covered]:
        when = wording.periods(periods.old, cut)
        place.lose(CUT_OFF, f"{place.owner} loses the changes in {noun} in {when}.")
    # Without a warning, someone who has left, or had a rise, would silently return to the usual value.
    edges = ((0, series[0]), (len(series) + 1, series[-1]))
    for edge in (edge for edge, value in edges if value != usual and edge in periods.covered):
        time = f"{'after' if edge else 'before'} {wording.period(periods.old, max(edge - 1, 1))}"
        place.lose(FILLED_IN, f"{place.owner}: {noun} {time} is taken to be the usual one.")
    # A week that straddles two months has its due share of each, which loses nothing.
    if is_blurred and periods.ratio <= 1:
        place.lose(EVENED_OUT, f"{place.owner}: {noun} is averaged over each new {periods.new.period}.")
    return levels


def profile(given: dict[str, list[float]], place: Place) -> dict[str, list[float]]:
    """Work keeps its total and never runs faster than it did, so the last period may be a light one."""
    ratio = place.periods.ratio
    if ratio == 1 or not given:
        return given
    old_length = len(next(iter(given.values())))
    spread = {need: _spread(amounts, ratio) for need, amounts in given.items()}
    has_room = all(tidy(sum(spread[need][-2:])) <= tidy(max(given[need]) / ratio) for need in given)
    if has_room and place.periods.length(old_length) < math.ceil(tidy(old_length * ratio)):
        spread = {need: [*amounts[:-2], sum(amounts[-2:])] for need, amounts in spread.items()}
    report_rounding(place, "the length", old_length, len(next(iter(spread.values()))))
    return {need: list(map(tidy, amounts)) for need, amounts in spread.items()}


def _spread(amounts: list[float], ratio: float) -> list[float]:
    spread = [0.0] * math.ceil(tidy(len(amounts) * ratio))
    for index, amount in enumerate(amounts):
        begins, ends = tidy(index * ratio), tidy((index + 1) * ratio)
        for new in range(math.floor(begins), math.ceil(ends)):
            spread[new] += amount * (min(ends, new + 1) - max(begins, new)) / (ends - begins)
    return spread


def compound_rate(rate: float, place: Place) -> float:
    """For a rate per period that compounds: 1% a month is 3.03% a quarter."""
    ratio = place.periods.ratio
    # The cap avoids an overflow. Validation refuses a rate that reaches it.
    return rate if ratio == 1 else tidy(math.expm1(min(math.log1p(rate) / ratio, 100)))


def discount_factors(factors: list[float], place: Place) -> list[float]:
    """A new period takes the factor of the old one that it ends in, or else of the nearest."""
    periods = place.periods
    ends = [max(shares) for shares in periods.overlaps]
    converted = [factors[min(max(end, 1), len(factors)) - 1] for end in ends]
    if set(factors) - set(converted):
        place.lose(APPROXIMATE, "Some discount factors are dropped, as no new period ends in their time.")
    if not all(any(1 <= old <= len(factors) for old in shares) for shares in periods.overlaps):
        place.lose(APPROXIMATE, f"The added {periods.new.period}s take the nearest discount factor.")
    return converted


def learning_percentage(percentage: float, place: Place) -> float:
    """The power curve counts practice in periods, so two such curves can agree at one length of it only."""
    periods = place.periods
    if periods.ratio == 1 or not (progress := competence_scales.progress_of(place.workspace, place.record)):
        return percentage
    old = max(progress.months * periods.old.periods_per_month, 2, 2 / periods.ratio)
    months = wording.count(round(old / periods.old.periods_per_month, 1), "month")
    place.lose(
        APPROXIMATE,
        f"{place.owner}: learning is the same after {months} of practice, but differs before and after.",
    )
    return tidy(math.pow(percentage, math.log(old) / math.log(old * periods.ratio)))


def lot(size: float, place: Place) -> float:
    if place.periods.ratio != 1:
        amount, period = wording.effort(place.workspace, size), place.periods.new.period
        text = f"{place.owner} is still bought in multiples of {amount}, but now in each {period}."
        place.lose(APPROXIMATE, text)
    return size
