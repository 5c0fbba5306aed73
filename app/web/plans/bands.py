"""A person's projects as bands over time. Horizontal positions are in percent of the timeline."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from app.model import wording
from app.model.workspace import Project, Workspace
from app.report.bookings import Booking
from app.report.columns import Columns
from app.report.usage import Usage, UsageRow
from app.report.workload import Workload

# In pixels. static/plans/staffing.css gives the timeline its least width, and a band its height.
_LANE, _REMARKS, _PADDING = 24, 15, 5
# In percent: under the first, a band has room for three or four letters, and under the second for none.
_NARROW, _SLIVER = 4.9, 2.2


@dataclass(frozen=True)
class Band:
    project: Project
    left: float
    width: float
    top: int
    caption: str
    note: str
    title: str
    outline: str  # an SVG path in a unit square, as high as the share of the person's time


@dataclass(frozen=True)
class Remark:
    """A note under a person's bands: time off, free time or overtime."""

    left: float
    width: float
    kind: str
    text: str


@dataclass(frozen=True)
class Timeline:
    bands: list[Band]
    remarks: list[Remark]
    height: int


class Timelines:
    """All periods are equally wide, like the columns of the tables below."""

    def __init__(self, workspace: Workspace, columns: Columns) -> None:
        self._workspace, self._columns = workspace, columns
        self._start, self._end = columns.periods[0] - 1, columns.periods[-1]

    def place(self, start: float, end: float) -> tuple[float, float]:
        """The left edge and the width of a span, as far as it is in view."""
        scale, start, end = 100 / (self._end - self._start), max(start, self._start), min(end, self._end)
        return round((start - self._start) * scale, 3), round((end - start) * scale, 3)

    def of(self, workload: Workload, load: UsageRow) -> Timeline:
        parts = [
            part
            for booking in workload.bookings
            for part in (booking.parts if self._workspace.dedicated else booking.stretches)
            if part.when.end > self._start and part.when.start < self._end
        ]
        lanes = [0] * len(parts) if self._workspace.dedicated else _lanes(parts)
        bands = [self._band(part, _PADDING + lane * _LANE) for part, lane in zip(parts, lanes, strict=True)]
        remarks = list(self._remarks(load))
        below = _REMARKS if any(each.kind != "away" for each in remarks) else 0
        return Timeline(bands, remarks, 2 * _PADDING + (max(lanes, default=0) + 1) * _LANE - 2 + below)

    def _band(self, part: Booking, top: int) -> Band:
        project, (left, width) = part.project, self.place(part.when.start, part.when.end)
        skills = wording.listing(skill.label for skill in part.skills)
        dates = f"{wording.day(part.when.first_day)} to {wording.day(part.when.last_day)}"
        title = f"{project.label}: {dates}, {wording.effort(self._workspace, part.time)} of {skills}"
        caption = min(project.label, project.id, key=len) if width < _NARROW else project.label
        caption = caption if width >= _SLIVER else ""
        if self._workspace.dedicated:
            return Band(project, left, width, top, caption, skills, title, "M0 1V0H1V1z")
        periods = slice(max(round(part.when.start), self._start), min(round(part.when.end), self._end))
        times, capacities = part.time_per_period[periods].tolist(), part.capacity[periods].tolist()
        whole = Usage(sum(times), sum(capacities))
        note = "" if whole.share is None else whole.percent
        return Band(project, left, width, top, caption, note, title, _outline(times, capacities))

    def _remarks(self, load: UsageRow) -> Iterator[Remark]:
        """Adjacent columns share an equal remark. Dedicated staffing has none: its gaps are the free time."""
        said = zip(self._columns.each, map(_remark, load.cells), strict=True)
        for remark, run in groupby(() if self._workspace.dedicated else said, lambda pair: pair[1]):
            columns = [column for column, _ in run]
            left, width = self.place(columns[0].first - 1, columns[-1].last)
            if remark and (remark[0] != "free" or width >= _NARROW):
                yield Remark(left, width, *remark)


def _remark(usage: Usage) -> tuple[str, str] | None:
    if usage.overtime:
        return "overtime", usage.percent if usage.share is not None else ""
    if usage.share is None:
        return "away", "away"
    free = 1 - usage.reserve - usage.share
    return ("free", f"{min(free, 0.99):.0%} free") if usage.amount and free >= 0.05 else None


def _lanes(parts: list[Booking]) -> list[int]:
    """The fewest lanes in which no two overlap. A project goes back to its own lane if that is free."""
    ends: list[float] = []
    last_lane: dict[str, int] = {}
    lanes = {}
    for part in sorted(parts, key=lambda part: (part.when.start, -part.when.end)):
        free = [lane for lane, end in enumerate(ends) if end <= part.when.start]
        if not free:
            free.append(len(ends))
            ends.append(-math.inf)
        lane = last_lane[part.project.id] if last_lane.get(part.project.id) in free else free[0]
        ends[lane] = part.when.end
        lanes[part] = last_lane[part.project.id] = lane
    return [lanes[part] for part in parts]


def _outline(times: list[float], capacities: list[float]) -> str:
    shares = (min(time / most, 1) if most else 1 for time, most in zip(times, capacities, strict=True))
    steps = (f"V{1 - share:.2f}H{place / len(times):.4f}" for place, share in enumerate(shares, 1))
    return f"M0 1{''.join(steps)}V1z"
