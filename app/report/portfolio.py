"""The projects that a plan does and when, and those that it leaves out."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from app.model import wording
from app.model.conditions import Conditions
from app.model.coverage import unsupplied_needs
from app.model.grouping import grouped
from app.model.measures import project_span, project_value
from app.model.plan import Assignment
from app.model.workspace import Project, Resource, Skill, Task
from app.report.palette import colour_indexes
from app.report.totals import Ledger, When


@dataclass(frozen=True)
class Package:
    """All of a task's work on one skill or resource, whoever does it."""

    need: Skill | Resource
    work: float
    when: When


class ScheduledTask:
    def __init__(
        self, ledger: Ledger, project: Project, task: Task, colour: int, conditions: Conditions
    ) -> None:
        self._ledger = ledger
        self._earliest, self._deadline = conditions.own_window(task)
        self.project, self.task, self.colour = project, task, colour
        span = ledger.plan.span_of[task.id]
        self.when = ledger.when(span.start, span.end)
        self.id, self.label = task.id, task_label(project, task)

    @property
    def _rows(self) -> list[Assignment]:
        return self._ledger.by_task.get(self.id, [])

    @property
    def window(self) -> When | None:
        """From the task's earliest start to its deadline, unless that is the whole horizon."""
        workspace = self._ledger.workspace
        start, end = self._earliest - 1, workspace.deadline(self.task.replace(deadline=self._deadline))
        return None if (start, end) == (0, workspace.periods) else self._ledger.when(start, end)

    @property
    def deadline(self) -> When | None:
        end = self._deadline
        return None if end is None or end > self._ledger.workspace.periods else self._ledger.when(end, end)

    @property
    def follows(self) -> list[str]:
        """The tasks that it is linked after, with their project where that is another."""
        workspace = self._ledger.workspace
        others = [
            (workspace.project_of[link.task], workspace.task_by_id[link.task]) for link in self.task.after
        ]
        return [
            (task_label if project is self.project else full_label)(project, task) for project, task in others
        ]

    @cached_property
    def packages(self) -> list[Package]:
        needs = self._ledger.workspace.need_by_id
        packages = [
            Package(needs[need], sum(row.work for row in rows), self._ledger.hull(rows))
            for need, rows in grouped(self._rows, lambda row: row.need).items()
        ]
        return sorted(packages, key=lambda package: (package.when.start, package.when.end))

    @property
    def work(self) -> float:
        """Work on skills. Resources have units of their own, and do not add up."""
        return sum(package.work for package in self.packages if isinstance(package.need, Skill))

    @property
    def pauses(self) -> list[tuple[float, float]]:
        """The parts of the span in which nobody works on the task."""
        pauses, reached = [], self.when.start
        for start, end in [*sorted({row.interval for row in self._rows}), (self.when.end, self.when.end)]:
            if start > reached + 1e-6:
                pauses.append((reached, start))
            reached = max(reached, end)
        return pauses if self._rows else []


def task_label(project: Project, task: Task) -> str:
    """A project's only task often has no name of its own."""
    return project.label if len(project.tasks) == 1 and not task.name else task.label


def full_label(project: Project, task: Task) -> str:
    label = task_label(project, task)
    return label if label == project.label else f"{project.label}: {label}"


@dataclass(frozen=True)
class ChosenProject:
    project: Project
    colour: int
    when: When
    value: float  # discounted
    cost: float
    team_size: int
    tasks: list[ScheduledTask]
    mark: str  # such as "Must do", if the search had no say in choosing it


@dataclass(frozen=True)
class LeftOutProject:
    project: Project
    colour: int
    reason: str  # empty where only solving again can tell


def chosen(ledger: Ledger, conditions: Conditions) -> list[ChosenProject]:
    workspace, plan = ledger.workspace, ledger.plan
    colours, selected = colour_indexes(workspace), set(plan.selected)
    selects = any(conditions.own_decision(project) != "in" for project in workspace.projects)

    def mark(project: Project) -> str:
        if conditions.own_decision(project) == "in" and selects:
            return "Must do"
        if project.id in conditions.pinned:
            return "Pinned"
        if project.id in conditions.edited:
            return "Set by hand"
        forced = project.decision == "in" and project.id in conditions.own_decisions
        return "Forced in" if forced and not conditions.hand_picked else ""

    def describe(project: Project) -> ChosenProject:
        tasks = [
            ScheduledTask(ledger, project, task, colours[project.id], conditions) for task in project.tasks
        ]
        rows = ledger.by_project.get(project.id, [])
        return ChosenProject(
            project,
            colours[project.id],
            ledger.when(*project_span(plan, project)),
            project_value(workspace, plan, project),
            ledger.cost(rows),
            len({row.person for row in rows} - {None}),
            sorted(tasks, key=lambda task: task.when.start),
            mark(project),
        )

    projects = [describe(project) for project in workspace.projects if project.id in selected]
    return sorted(projects, key=lambda each: (each.when.start, each.when.end, -each.value))


def left_out(ledger: Ledger, conditions: Conditions) -> list[LeftOutProject]:
    """The most valuable first, since those are the ones that a reader asks about."""
    workspace = ledger.workspace
    colours, selected = colour_indexes(workspace), set(ledger.plan.selected)
    reasons: dict[str, str] = {}
    for project, reason in _plain_reasons(ledger, selected, conditions):
        reasons.setdefault(project, reason)
    projects = sorted(workspace.projects, key=lambda project: -project.value)
    return [
        LeftOutProject(project, colours[project.id], reasons.get(project.id, ""))
        for project in projects
        if project.id not in selected
    ]


def _plain_reasons(ledger: Ledger, selected: set[str], conditions: Conditions) -> Iterator[tuple[str, str]]:
    """What can be told without solving, the most telling first."""
    workspace = ledger.workspace
    others = [project for project in workspace.projects if project.id not in selected]
    for project in others:
        if (own := conditions.own_decision(project)) != "open":
            yield project.id, "Marked “won’t do”" if own == "out" else "Marked “must do”, which was waived"
        elif project.decision == "out":
            yield project.id, "Not picked" if conditions.hand_picked else "Ruled out for this plan"
    for task, skill in unsupplied_needs(workspace):
        needed = workspace.skill_by_id[skill].label
        yield workspace.project_of[task.id].id, f"Needs {needed}, which nobody has and nobody sells"
    for group in workspace.groups:
        taken = [workspace.project_by_id[each].label for each in group.projects if each in selected]
        if taken and len(taken) == group.max:
            reason = f"An alternative to {wording.listing(taken, 3)}"
            yield from ((project, reason) for project in group.projects)
    for project in others:
        if missing := [each for each in workspace.prerequisites(project) if each not in selected]:
            names = wording.listing((workspace.project_by_id[each].label for each in missing), 3)
            yield project.id, f"Depends on {names}, also left out"
