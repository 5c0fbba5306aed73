"""Competence and learning in a manager's terms: levels, ratings, and "from 50% to 90% in 6 months"."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from app.model import wording
from app.model.calendar import WORKING_DAYS_IN
from app.model.errors import InputError
from app.model.learning import Exponential, Holding, Linear, Logistic, Power, ScoreCurve
from app.model.workspace import HOURS_PER_DAY, Scale, Workspace

DEFAULT_LEVELS = {"beginner": 0.4, "junior": 0.55, "intermediate": 0.7, "senior": 0.85, "expert": 1.0}
# Gutjahr et al. (§4.1) score a competence as a weighted sum of these.
DEFAULT_RATINGS = {"qualifications": 1.0, "self": 1.0, "peer": 1.0, "manager": 1.0}


def levels(scale: Scale) -> dict[str, float]:
    """The scale's levels from lowest to highest, each with its efficiency."""
    return dict(sorted((scale.levels or DEFAULT_LEVELS).items(), key=lambda level: level[1]))


def level_efficiency(scale: Scale, level: str) -> float:
    """The efficiency of a level, given by its name in any case or by its rank from 1."""
    known = levels(scale)
    ranks = {str(rank): efficiency for rank, efficiency in enumerate(known.values(), 1)}
    every = ranks | {name.casefold(): efficiency for name, efficiency in known.items()}
    if (name := level.strip().casefold()) not in every:
        raise InputError(
            f"“{level}” is not a level. Use a percentage, 1 to {len(known)}, or one of: {', '.join(known)}."
        )
    return every[name]


def rating_weights(scale: Scale) -> dict[str, float]:
    return scale.ratings or DEFAULT_RATINGS


def rated_efficiency(scale: Scale, ratings: Mapping[str, float]) -> float:
    """The weighted mean of the ratings that are given, each as an efficiency."""
    weights = {name.casefold(): weight for name, weight in rating_weights(scale).items()}
    if unknown := [name for name in ratings if name.casefold() not in weights]:
        raise InputError(f"{wording.listing(unknown)} has no weight. The ratings are: {', '.join(weights)}.")
    total = sum(weights[name.casefold()] for name in ratings)
    if not total:
        raise InputError("Give at least one rating whose weight is above 0.")
    return round(sum(weights[name.casefold()] * rating for name, rating in ratings.items()) / total, 6)


@dataclass(frozen=True)
class Progress:
    """From one efficiency to another in so many months of full-time practice."""

    start: float
    end: float
    months: float

    def __str__(self) -> str:
        months = wording.count(round(self.months, 1), "month")
        return (
            f"from {wording.percent(self.start)} to {wording.percent(self.end)} in about {months} of practice"
        )


PRESETS = {"slow": Progress(0.5, 0.9, 24), "typical": Progress(0.5, 0.9, 12), "fast": Progress(0.5, 0.9, 6)}

_FIGURE = r"(\d{1,9}(?:[.,]\d+)?)"
_PHRASE = re.compile(
    rf"(?:from )?{_FIGURE} ?%? ?(?:to|-|–|→|->) ?{_FIGURE} ?%,? (?:in|over) (?:about |~ ?)?{_FIGURE} ?"
    r"(day|week|month|quarter|year)s?(?: of practice)?\.?"
)


def parse_progress(text: str) -> Progress:
    """A preset's name, or a phrase such as "from 50% to 90% in about 6 months of practice"."""
    words = " ".join(text.casefold().split())
    if words in PRESETS:
        return PRESETS[words]
    if not (match := _PHRASE.fullmatch(words)):
        raise InputError(f'Give learning as {", ".join(PRESETS)}, or like "from 50% to 90% in 6 months".')
    start, end, length = (float(figure.replace(",", ".")) for figure in match.groups()[:3])
    return Progress(start / 100, end / 100, length * WORKING_DAYS_IN[match[4]] / WORKING_DAYS_IN["month"])


def curve_for(workspace: Workspace, progress: Progress, yearly_loss: float = 0) -> Logistic | Linear | Power:
    """The curve that makes this progress, in the workspace's units and kind of staffing.

    `yearly_loss` is the efficiency that someone at `progress.end` loses in a year without practice.
    """
    start, end = progress.start, progress.end
    if not 0 < start < end <= 1 or progress.months <= 0:
        raise InputError("Learning must rise from above 0% to at most 100%, and take some time.")
    if not 0 <= yearly_loss < end:
        raise InputError(f"What is forgotten in a year must be from 0% to below {wording.percent(end)}.")
    if workspace.dedicated:
        return _power_curve(workspace, progress, yearly_loss)
    time = progress.months * _time_per_month(workspace)
    periods_per_year = 12 * workspace.calendar.periods_per_month
    if end == 1:  # which a logistic curve never reaches
        rate, forgetting = (end - start) / time, yearly_loss / periods_per_year
        return Linear(curve="linear", low=0, high=1, rate=_short(rate), forgetting=_short(forgetting))
    shape = Logistic(curve="logistic", a=1, b=1, rate=0)
    rate = (shape.score(end) - shape.score(start)) / time
    forgetting = (shape.score(end) - shape.score(end - yearly_loss)) / periods_per_year
    return shape.replace(rate=_short(rate), forgetting=_short(forgetting))


def _power_curve(workspace: Workspace, progress: Progress, yearly_loss: float) -> Power:
    periods = progress.months * workspace.calendar.periods_per_month
    if yearly_loss:
        raise InputError("With dedicated staffing, people do not forget.")
    if periods < 1.1:
        raise InputError(
            f"With dedicated staffing, learning takes more than one {workspace.calendar.period}."
        )
    exponent = math.log(progress.end / progress.start) / math.log(periods)
    return Power(curve="power", percentage=_short(2**-exponent))


def progress_of(workspace: Workspace, curve: ScoreCurve | Power) -> Progress | None:
    """A curve in a manager's terms, leaving forgetting aside. None if practice changes next to nothing."""
    if isinstance(curve, Power):
        if curve.percentage == 1:
            return None
        year = 12 * workspace.calendar.periods_per_month
        if (end := curve.efficiency_after(0.5, max(year, 2))) < 0.9 - 1e-4:
            return Progress(0.5, end, max(year, 2) / workspace.calendar.periods_per_month)
        return Progress(
            0.5, 0.9, 1.8 ** (-1 / math.log2(curve.percentage)) / workspace.calendar.periods_per_month
        )
    if not curve.rate or (isinstance(curve, Exponential) and not curve.a):
        return None
    top = curve.ceiling if math.isfinite(curve.ceiling) else 1.0
    start, end = 0.5 * top, 0.9 * top
    low, rise = curve.score(start), curve.score(end) - curve.score(start)
    time = curve.time_for(low, rise) if isinstance(curve, Exponential) else rise / curve.rate
    return Progress(start, end, time / _time_per_month(workspace))


def practice_curve(
    workspace: Workspace, curve: ScoreCurve | Power, start: float, months: float, steps: int = 40
) -> list[tuple[float, float]]:
    """Points (months of full-time practice, efficiency) for drawing a curve, leaving forgetting aside."""
    holding = Holding.from_efficiency("", "", start, curve)
    points, score = [(0.0, start)], holding.score
    for step in range(1, steps + 1):
        now = months * step / steps
        if isinstance(curve, Power):
            points.append((now, holding.efficiency_after(now * workspace.calendar.periods_per_month)))
            continue
        time = months / steps * _time_per_month(workspace)
        score += time * (holding.efficiency_at(score) if isinstance(curve, Exponential) else curve.rate)
        points.append((now, holding.efficiency_at(score)))
    return points


def _time_per_month(workspace: Workspace) -> float:
    return HOURS_PER_DAY * WORKING_DAYS_IN["month"] / workspace.unit_hours


def _short(figure: float) -> float:
    return float(f"{figure:.6g}")
