"""A competence over time, as a small line and as the figures behind it."""

from dataclasses import dataclass

from app.report.columns import Columns
from app.report.growth import PersonGrowth

_WIDTH, _HEIGHT, _POINTS = 120, 22, 40  # templates/plans/growth.html has the frame
_LEAST_RANGE = 0.1  # so that a change of half a point does not look like a cliff


@dataclass(frozen=True)
class Trend:
    growth: PersonGrowth
    levels: list[float]  # at the end of each column
    points: str


def trends(competences: list[PersonGrowth], columns: Columns) -> list[Trend]:
    """All lines share one vertical scale, so that their slopes can be compared."""
    times = [columns.periods[-1] * step / _POINTS for step in range(_POINTS + 1)]
    lines = [each.at(times) for each in competences]
    scale = _HEIGHT / max([_LEAST_RANGE, *(max(line) - min(line) for line in lines)])

    def points(line: list[float]) -> str:
        middle = (max(line) + min(line)) / 2
        heights = (_HEIGHT / 2 - (level - middle) * scale for level in line)
        return " ".join(f"{_WIDTH * step / _POINTS:g},{height:.1f}" for step, height in enumerate(heights))

    ends = [column.last for column in columns.each]
    return [Trend(each, each.at(ends), points(line)) for each, line in zip(competences, lines, strict=True)]
