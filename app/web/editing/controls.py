"""What the controls on a plan's pages show. Only planners get them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from app.advise.replan.edits.dates import present_dates
from app.advise.replan.edits.draft import Draft
from app.advise.replan.edits.staff import barrier
from app.advise.replan.locks import Aspect, Lock, lifted
from app.advise.replan.restaffing import TeamChange, lines_of, team_changes
from app.model import wording
from app.model.workspace import Person, Project
from app.report.gantt import Chart, Row
from app.web.access import OpenPlan
from app.web.access.locks import OpenLocks
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import period
from app.web.editing.edits import draft_of
from app.web.workspaces.choices import FormChoices


@dataclass(frozen=True)
class Controls:
    plan: OpenPlan

    @cached_property
    def draft(self) -> Draft:
        return draft_of(self.plan)

    @property
    def can_undo(self) -> bool:
        return self.plan.run.step_back is not None

    @property
    def team_changes(self) -> dict[str, TeamChange]:
        """Since the plan before, for the projects that both do."""
        plan, start = self.plan, self.plan.run.before
        if start is None or start.snapshot.calendar.period != plan.snapshot.calendar.period:
            return {}
        found = team_changes(*(lines_of(each.snapshot, each.data) for each in (start, plan)))
        staying = set(start.data.selected) & set(plan.data.selected)
        return {id: change for id, change in found.items() if id in staying}

    def names(self, people: list[str]) -> str:
        start = self.plan.run.before
        known = (start.snapshot.person_by_id if start else {}) | self.plan.snapshot.person_by_id
        return ", ".join(known[person].label for person in people)

    def state(self, project: Project, aspect: Aspect) -> Literal["locked", "edited", "free"]:
        lock, draft = Lock(project.id, aspect), self.draft
        if lock in draft.locks:
            return "locked"
        bare = lifted(draft.workspace, draft.own, lock)
        return (
            "free"
            if bare.project_by_id[project.id] == draft.workspace.project_by_id[project.id]
            else "edited"
        )

    def is_stored(self, project: Project, aspect: Aspect) -> bool:
        """Whether new searches keep it."""
        return Lock(project.id, aspect) in OpenLocks(self.plan.workspace).each

    def candidates(self, project: Project) -> dict[str, list[Person]]:
        """Everyone, in the groups of a list to choose from."""
        team = self.draft.team(project.id)
        groups: dict[str, list[Person]] = {"Could join": [], "On the team": team, "Cannot do its work": []}
        for person in (each for each in self.plan.snapshot.people if each not in team):
            shared = ((task, need) for task in project.tasks for need in task.needs if need in person.skills)
            is_able = any(not barrier(self.draft, person, *package) for package in shared)
            groups["Could join" if is_able else "Cannot do its work"].append(person)
        return {title: people for title, people in groups.items() if people}

    def dates_form(self, project: Project) -> FormChoices:
        """The end is left empty, so that a new start alone moves the project and keeps its length."""
        first, _ = self._periods(project, None)
        when = period(self.plan.snapshot.calendar)
        return FormChoices(self.plan.snapshot, Entry.of([("first", when.format(first))]))

    def can_stretch(self, project: Project, task: str | None = None) -> bool:
        """Whether its length is a decision."""
        tasks = [each for each in project.tasks if task in (None, each.id)]
        return len(tasks) == 1 and tasks[0].length is None

    def bars(self, chart: Chart) -> dict[str, Any]:
        """What static/editing/gantt.js needs to put a drag handle on each bar of a project or a task."""
        calendar, periods = chart.axis.calendar, chart.axis.periods
        return {
            "edges": [round(edge, 5) for edge in chart.edges],
            "periods": [wording.period(calendar, index) for index in periods],
            "rows": [self._bar(row) for row in chart.rows],
        }

    def _bar(self, row: Row) -> dict[str, Any] | None:
        ids, workspace = {kind: id for _, kind, id in row.keys}, self.plan.snapshot
        if not ids:
            return None
        project = (
            workspace.project_by_id[ids["project"]] if "project" in ids else workspace.project_of[ids["task"]]
        )
        task = None if "project" in ids else ids["task"]
        first, last = self._periods(project, task)
        return {
            "project": project.id,
            "task": task,
            "label": workspace.task_label(workspace.task_by_id[task]) if task else project.label,
            "first": first,
            "last": last,
            "stretches": self.can_stretch(project, task),
            "locked": Lock(project.id, "dates") in self.draft.locks,
        }

    def _periods(self, project: Project, task: str | None) -> tuple[int, int]:
        dates = [held for id, held in present_dates(self.draft, project).items() if task in (None, id)]
        return min(each.first for each in dates), max(each.last for each in dates)
