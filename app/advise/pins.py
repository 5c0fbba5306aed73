"""Starts and dates that steering or a scenario has fixed, and the dates that they replaced."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from app.advise.variants import with_projects
from app.model.hand_edits.dates import Periods, fixed_periods, with_periods, without_periods
from app.model.workspace import Task, Workspace


class Pin(NamedTuple):
    """No task of a project starts before `period`, and the task `opening` starts then."""

    period: int
    opening: str
    earliest: dict[str, int]  # of each task, without the pin
    latest_start: int | None  # of the opening task, without the pin

    def lifted(self, task: Task) -> Task:
        latest_start = self.latest_start if task.id == self.opening else task.latest_start
        return task.replace(earliest=min(task.earliest, self.earliest[task.id]), latest_start=latest_start)

    def imposed(self, task: Task) -> Task:
        latest_start = self.period if task.id == self.opening else task.latest_start
        return task.replace(earliest=max(task.earliest, self.period), latest_start=latest_start)


class FixedDates(NamedTuple):
    """Some tasks of a project, or all of them, have a first and a last period."""

    periods: dict[str, Periods]
    own: dict[str, Task]  # each of those tasks without them
    dedicated: bool

    @property
    def period(self) -> int:
        return min(first for first, _ in self.periods.values())

    def lifted(self, task: Task) -> Task:
        return without_periods(task, self.own[task.id]) if task.id in self.periods else task

    def imposed(self, task: Task) -> Task:
        held = self.periods.get(task.id)
        return with_periods(task, *held, dedicated=self.dedicated) if held else task


Pins = Mapping[str, Pin | FixedDates]  # by project


def pins_in(workspace: Workspace, original: Workspace) -> Pins:
    """The pins that were put on the `original` data to make this workspace."""
    pins, before = dict[str, Pin | FixedDates](), original.task_by_id
    for task in workspace.task_by_id.values():
        was, project = before.get(task.id, task), workspace.project_of[task.id]
        # A pin leaves no new latest start on a task whose own was the pinned period already.
        opens = task.latest_start != was.latest_start
        if task.earliest == task.latest_start and (
            opens or (task.earliest > was.earliest and project.id not in pins)
        ):
            earliest = {each.id: before[each.id].earliest for each in project.tasks}
            pins[project.id] = Pin(task.earliest, task.id, earliest, was.latest_start)
    for project in workspace.projects:
        own = original.project_by_id.get(project.id, project)
        if fixed := fixed_periods(own, project, dedicated=workspace.dedicated):
            pins[project.id] = FixedDates(fixed, {task: before[task] for task in fixed}, workspace.dedicated)
    return pins


def unpinned(workspace: Workspace, pins: Pins, projects: Collection[str]) -> Workspace:
    return _changed(workspace, {each: pins[each].lifted for each in projects if each in pins})


def repinned(workspace: Workspace, pins: Pins, projects: Collection[str]) -> Workspace:
    return _changed(workspace, {each: pins[each].imposed for each in projects if each in pins})


def _changed(workspace: Workspace, changes: Mapping[str, Callable[[Task], Task]]) -> Workspace:
    return with_projects(
        workspace, lambda p: p.replace(tasks=[*map(changes[p.id], p.tasks)]) if p.id in changes else p
    )
