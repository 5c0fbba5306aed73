"""Why a project is when it is, as far as the plan and the data show it without solving again.

Every sentence is about moving the project as a whole while all others stay. That says what holds it, and
never that no better plan exists.
"""

import math
from dataclasses import dataclass

from app.model import wording
from app.model.conditions import Conditions
from app.model.measures import project_span
from app.model.tolerance import TOLERANCE
from app.model.workspace import Project
from app.report.timing import obstacles
from app.report.timing.clashes import handovers, supplies
from app.report.timing.limits import Limit, limits
from app.report.timing.reason import Reason
from app.report.totals import Ledger

_MOST_REASONS = 5


@dataclass(frozen=True)
class Answer:
    verdict: str
    reasons: list[Reason]


class Timing:
    def __init__(self, ledger: Ledger, project: Project, conditions: Conditions, *, personal: bool) -> None:
        self._ledger, self._project, self._personal = ledger, project, personal
        self._calendar = ledger.workspace.calendar
        self._start, self._end = project_span(ledger.plan, project)
        self._limits = limits(ledger, project)
        self._pinned = project.id in conditions.pinned
        self._dated = any(task.id in conditions.own_windows for task in project.tasks)

    @property
    def pin(self) -> str:
        """A pin settles the start, which leaves nothing else to explain."""
        if self._dated:
            return "Its dates were set by hand."
        return f"It is pinned to start on {self._first_day(0)}." if self._pinned else ""

    @property
    def why_not_sooner(self) -> Answer:
        if self._start <= TOLERANCE:
            return Answer("It starts as soon as the plan begins.", [])
        room, reasons = self._room(sooner=True)
        if not room:
            return Answer("A date or a link keeps it from moving any sooner.", reasons)
        if self._ledger.workspace.dedicated:
            return self._dedicated_people(room)
        return self._shared_supply(int(room))

    @property
    def why_not_later(self) -> Answer:
        room, reasons = self._room(sooner=False)
        if not room:
            return Answer("It has no room to slip.", reasons)
        later = self._end + min(room, 1)
        if self._project.value and self._calendar.discount(later) < self._calendar.discount(self._end):
            reasons.append(Reason("Its value is discounted, so it is worth less if it ends later."))
        day = wording.day(self._calendar.last_day(self._end + room))
        return Answer(f"Dates and links would let it end as late as {day}.", reasons)

    def _room(self, *, sooner: bool) -> tuple[float, list[Reason]]:
        """How far it can move, and the limits that it meets there."""

        def room(limit: Limit) -> float:
            if self._ledger.workspace.dedicated:
                return limit.room if limit.room > TOLERANCE * max(self._end, 1) else 0
            return max(math.floor(limit.room + TOLERANCE), 0)

        facing = [limit for limit in self._limits if limit.sooner == sooner]
        least = min(map(room, facing))
        reasons = {str(each.reason): each.reason for each in facing if room(each) <= least + TOLERANCE}
        return least, _first_few(list(reasons.values()))

    def _first_day(self, sooner: float) -> str:
        return wording.day(self._calendar.dates(self._start - sooner, self._end - sooner)[0])

    def _shared_supply(self, room: int) -> Answer:
        used = list(supplies(self._ledger, self._project))
        staffed = any(row.person for row in self._ledger.by_project.get(self._project.id, ()))
        same = "the same people and pace" if staffed else "the same pace"
        for sooner in range(room, 0, -1):
            if not any(each.clash(sooner) for each in used):
                free = f"With {same}, there is room for it from {self._first_day(sooner)}."
                return Answer(f"No date, link or booking holds it here. {free}", [])
        clashes = [clash for each in used if (clash := each.clash(1))]
        verdict = (
            f"Dates and links would let it start on {self._first_day(room)}, but with {same} "
            f"no earlier start fits. One {self._calendar.period} sooner, this is in the way:"
        )
        reasons = obstacles.of_clashes(self._ledger, clashes, personal=self._personal)
        if self._personal:
            reasons[:0] = obstacles.no_stand_ins(self._ledger, self._project, round(self._start) + 1)
        return Answer(verdict, _first_few(reasons))

    def _dedicated_people(self, room: float) -> Answer:
        allowed = f"Dates and links would let it start on {self._first_day(room)}"
        if not self._personal:
            return Answer(f"{allowed}. A planner can see whether it waits for its people.", [])
        reasons = [
            Reason(
                f"{person.label} comes to it straight from ",
                other,
                f", on {wording.day(self._calendar.first_day(time))}.",
            )
            for person, other, time in handovers(self._ledger, self._project)
        ]
        if reasons:
            return Answer(f"{allowed}, but its people have other work first.", _first_few(reasons))
        return Answer(
            "No date, link or booking holds it here: nobody comes to it straight from other work.", []
        )


def _first_few(reasons: list[Reason]) -> list[Reason]:
    if len(reasons) <= _MOST_REASONS:
        return reasons
    return [*reasons[: _MOST_REASONS - 1], Reason(f"And {len(reasons) - _MOST_REASONS + 1} more like these.")]
