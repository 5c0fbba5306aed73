"""The people on a plan's Staffing tab: found, sorted and grouped as the address asks."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from fastapi import Request

from app.model.workspace import Workspace
from app.report.columns import Columns
from app.report.staff import Staff
from app.report.usage import UsageRow, load_rows
from app.report.workload import Workload
from app.web.common.paging import alphabetical, folded, paged

_PAGE_SIZE = 50


@dataclass(frozen=True)
class Member:
    workload: Workload
    load: UsageRow
    found: set[str]  # the projects for which a search found them; none if it found the person


_SORTS: dict[str, Callable[[Member], Any]] = {
    "name": lambda each: alphabetical(each.workload.person.label),
    "booked": lambda each: each.load.total.share or 0,
    "projects": lambda each: len(each.workload.bookings),
    "at-once": lambda each: each.workload.at_once,
    "switches": lambda each: each.workload.switches,
}


class Roster:
    def __init__(
        self, request: Request, workspace: Workspace, staff: Staff, columns: Columns, team: str | None
    ) -> None:
        self._workspace = workspace
        self.teams = {name: len(staff.teams[name]) for name in sorted(staff.teams, key=alphabetical)}
        self.workloads = [each for each in staff.workloads if team in (None, each.person.department)]
        loads = (each for each in staff.loads if team in (None, each.person.department))
        words = folded(request.query_params.get("q", "")).split()
        members = [
            Member(workload, load, found)
            for workload, load in zip(self.workloads, load_rows(loads, columns), strict=True)
            if (found := self._search(workload, words)) is not None
        ]
        self.page = paged(request, sorted(members, key=_by_team), text=None, sorts=_SORTS, size=_PAGE_SIZE)
        # A sorted list is a ranking, which headings would break up.
        self.grouped = bool(self.teams) and team is None and self.page.sort.removeprefix("-") not in _SORTS

    @property
    def groups(self) -> list[tuple[str | None, list[Member]]]:
        runs = groupby(self.page.rows, lambda each: self.grouped and each.workload.person.department)
        return [(team or None, list(run)) for team, run in runs]

    def _search(self, workload: Workload, words: list[str]) -> set[str] | None:
        """None unless all the words are found in the person, or in them and one of their projects."""
        if not words:
            return set()
        person = workload.person
        skills = (self._workspace.skill_by_id[skill].label for skill in person.skills)
        about = folded(" ".join([person.id, person.label, person.department or "", *skills]))
        if not (missing := [word for word in words if word not in about]):
            return set()
        names = {each.project.id: f"{each.project.id} {each.project.label}" for each in workload.bookings}
        return {id for id, name in names.items() if all(map(folded(name).__contains__, missing))} or None


def _by_team(member: Member) -> tuple[bool, str, str, bool]:
    """Those without a team come last, and so do the idle in each."""
    team = member.workload.person.department or ""
    return not team, alphabetical(team), team, not member.load.total.amount
