"""What prevents doing a project sooner, with the same people and at the same pace."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.model.grouping import grouped
from app.model.plan import Assignment
from app.model.tolerance import TOLERANCE, equal
from app.model.workspace import Person, Project, Resource, Skill
from app.report.bookings import bookings
from app.report.totals import Ledger, PerPeriod

Kind = Literal["away", "full", "most projects", "short"]


@dataclass(frozen=True)
class Clash:
    """The first period in which a person, a resource or a skill's suppliers could not give what is asked."""

    subject: Person | Resource | Skill
    kind: Kind
    period: int
    competitors: list[Project]  # the other projects that it serves then


class Supply:
    """What one project takes of a person, a resource or a skill's suppliers, beside the other projects."""

    def __init__(
        self,
        ledger: Ledger,
        project: Project,
        subject: Person | Resource | Skill,
        rows: list[Assignment],
        limit: PerPeriod,
    ) -> None:
        workspace = ledger.workspace
        by_project = grouped(rows, lambda row: workspace.project_of[row.task].id)
        self._subject, self._limit = subject, limit
        self._own = ledger.time(by_project.pop(project.id))
        self._others = [(workspace.project_by_id[each], ledger.time(own)) for each, own in by_project.items()]
        self._left = limit - sum(time for _, time in self._others)
        self._slack = TOLERANCE * np.maximum(limit, 1)
        most = workspace.max_projects(subject) if isinstance(subject, Person) else None
        at_once = ledger.series(0) + sum(time > 0 for _, time in self._others)
        self._at_most_projects = at_once >= (np.inf if most is None else most)

    def clash(self, sooner: int) -> Clash | None:
        asked = np.roll(self._own, -sooner)
        failing = (asked > 0) & ((asked > self._left + self._slack) | self._at_most_projects)
        if not failing.any():
            return None
        index = int(failing.argmax())
        competitors = [project for project, time in self._others if time[index]]
        return Clash(self._subject, self._kind(index), index + 1, competitors)

    def _kind(self, index: int) -> Kind:
        if not self._limit[index]:
            return "away"
        if self._left[index] <= self._slack[index]:
            return "full"
        return "most projects" if self._at_most_projects[index] else "short"


def supplies(ledger: Ledger, project: Project) -> Iterator[Supply]:
    """All that a project uses and that has a limit in each period, under shared staffing."""
    rows = ledger.by_project.get(project.id, [])
    for person in (booking.person for booking in bookings(ledger, rows)):
        limit = ledger.bookable(person, overtime=True)
        yield Supply(ledger, project, person, ledger.by_person[person.id], limit)
    for need_id in dict.fromkeys(row.need for row in rows if row.person is None):
        need = ledger.workspace.need_by_id[need_id]
        capacity = need.capacity if isinstance(need, Resource) else need.external_capacity
        if capacity is not None:
            used = [row for row in ledger.by_need[need_id] if row.person is None]
            yield Supply(ledger, project, need, used, ledger.series(capacity))


def handovers(ledger: Ledger, project: Project) -> Iterator[tuple[Person, Project, float]]:
    """Under dedicated staffing: who comes to the project straight from another, from which, and when."""
    workspace = ledger.workspace
    for row in sorted(ledger.by_project.get(project.id, ()), key=lambda row: row.interval):
        if row.person is None:
            continue
        for earlier in ledger.by_person[row.person]:
            other = workspace.project_of[earlier.task]
            if other is not project and equal(earlier.interval[1], row.interval[0]):
                yield workspace.person_by_id[row.person], other, row.interval[0]
