"""The plan that is being edited, with what all edits need to know about it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from app.advise.replan.locks import Aspect, Lock
from app.model.errors import InputError
from app.model.grouping import grouped
from app.model.plan import Assignment, Plan
from app.model.workspace import Person, Project, Workspace


@dataclass(frozen=True)
class Draft:
    plan: Plan
    workspace: Workspace  # as it was solved, with earlier edits
    own: Workspace  # the user's own data, whose rules no edit sets aside
    locks: Collection[Lock] = ()

    def person(self, id: str) -> Person:
        if (person := self.workspace.person_by_id.get(id)) is None:
            raise InputError(f"There is no person {id}.")
        return person

    def project(self, id: str) -> Project:
        """One that the plan does."""
        if (project := self.workspace.project_by_id.get(id)) is None:
            raise InputError(f"There is no proposal {id}.")
        if id not in self.plan.selected:
            raise InputError(f"This plan does not do {project.label}. Force it in first.")
        return project

    def unlocked(self, id: str, aspect: Aspect) -> Project:
        project = self.project(id)
        if Lock(id, aspect) in self.locks:
            verb = "is" if aspect == "team" else "are"
            raise InputError(f"The {aspect} of {project.label} {verb} locked. Lift the lock first.")
        return project

    def rows(self, project: str, person: str | None = None) -> list[Assignment]:
        """The staff's work on a project, or that of one person."""
        return [row for row in self._staff_rows.get(project, ()) if person in (None, row.person)]

    def team(self, project: str) -> list[Person]:
        members = {row.person for row in self.rows(project)}
        return [person for person in self.workspace.people if person.id in members]

    @cached_property
    def _staff_rows(self) -> dict[str, list[Assignment]]:
        rows = (row for row in self.plan.assignments if row.person is not None)
        return grouped(rows, lambda row: self.workspace.project_of[row.task].id)
