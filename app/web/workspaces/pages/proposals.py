"""The table of proposals."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from operator import methodcaller
from typing import Any

from fastapi import APIRouter, Request, Response

from app.model import wording
from app.model.base import expand
from app.model.workspace import Project, Resource, Workspace
from app.web.access import WorkspaceDep
from app.web.common.paging import alphabetical, paged
from app.web.common.rendering import redirect, render_in

router = APIRouter(prefix="/workspaces/{workspace_id}")
_MOST_RESOURCE_COLUMNS = 3


@router.get("")
def workspace_home(opened: WorkspaceDep) -> Response:
    return redirect(f"/workspaces/{opened.id}/proposals")


@router.get("/proposals")
def proposals(request: Request, opened: WorkspaceDep) -> Response:
    workspace = opened.data
    impossible = opened.impossible
    rows = [_Row(workspace, project, impossible.get(project.id)) for project in workspace.projects]
    totals = _Totals.of(workspace, rows)
    sorts: dict[str, Callable[[_Row], Any]] = {
        "name": lambda row: alphabetical(row.project.label),
        "department": lambda row: alphabetical(row.project.department or ""),
        "value": lambda row: row.project.value,
        "tasks": lambda row: len(row.project.tasks),
        "work": lambda row: row.work,
        "window": lambda row: row.periods,
        "decision": lambda row: (not row.obstacle, row.project.decision),
    }
    sorts |= {
        f"resource{index}": methodcaller("amount", each.id) for index, each in enumerate(totals.resources)
    }
    page = paged(request, rows, text=lambda row: row.text, sorts=sorts)
    return render_in(
        opened,
        request,
        "workspaces/proposals.html",
        page=page,
        totals=totals,
        impossible=impossible,
        authors=opened.authors,
        digest=opened.row.digest,
    )


@dataclass(frozen=True)
class _Row:
    workspace: Workspace
    project: Project
    obstacle: str | None

    @cached_property
    def needs(self) -> Counter[str]:
        """The total of each need, over all tasks."""
        totals: Counter[str] = Counter()
        for task in self.project.tasks:
            totals.update(task.needs)
        return totals

    def amount(self, need: str) -> float:
        return self.needs[need]

    @property
    def work(self) -> float:
        return sum(amount for need, amount in self.needs.items() if need in self.workspace.skill_by_id)

    @property
    def skills(self) -> list[str]:
        """The one with the most work comes first."""
        known = self.workspace.skill_by_id
        return [known[need].label for need, _ in self.needs.most_common() if need in known]

    @property
    def prerequisites(self) -> list[str]:
        return [
            self.workspace.project_by_id[each].label for each in self.workspace.prerequisites(self.project)
        ]

    @property
    def periods(self) -> tuple[int, int]:
        tasks = self.project.tasks
        return min(task.earliest for task in tasks), max(map(self.workspace.deadline, tasks))

    @property
    def window(self) -> str:
        first, last = self.periods
        if (first, last) == (1, self.workspace.periods):
            return "Any time"
        if first > self.workspace.periods:
            return "After the horizon"
        return " to ".join(
            wording.period(self.workspace.calendar, each) for each in sorted({first, max(last, 1)})
        )

    @property
    def text(self) -> str:
        project = self.project
        decision = {"in": "must do", "out": "won't do won’t"}.get(project.decision, "open")
        words = [project.id, project.name, project.department, project.description, decision, *self.skills]
        tasks = [task.name for task in project.tasks]
        return " ".join(filter(None, [*words, *tasks, self.obstacle and "cannot be done"]))


@dataclass(frozen=True)
class _Totals:
    """The headline figures, and which columns have anything to show."""

    value: float
    work: float
    time: float
    decided: str
    resources: list[Resource]
    departments: bool
    tasks: bool
    skills: bool
    windows: bool

    @classmethod
    def of(cls, workspace: Workspace, rows: list[_Row]) -> "_Totals":
        decisions: Counter[str] = Counter(project.decision for project in workspace.projects)
        words = {"in": "must do", "out": "won’t do"}
        decided = ", ".join(f"{decisions[each]:,} {words[each]}" for each in words if decisions[each])
        used = [each for each in workspace.resources if any(row.amount(each.id) for row in rows)]
        return cls(
            value=sum(project.value for project in workspace.projects),
            work=sum(row.work for row in rows),
            time=sum(sum(expand(person.capacity, workspace.periods)) for person in workspace.people),
            decided=decided or "All open",
            resources=used if len(used) <= _MOST_RESOURCE_COLUMNS else [],
            departments=any(project.department for project in workspace.projects),
            tasks=len(workspace.task_by_id) > len(workspace.projects),
            skills=any(row.skills for row in rows),
            windows=any(row.periods != (1, workspace.periods) for row in rows),
        )
