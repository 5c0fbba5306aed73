"""Moving a project or a task, and holding a project where it is."""

import math
from collections.abc import Iterator
from itertools import chain

from app.advise.pins import FixedDates, pins_in, unpinned
from app.advise.replan.edits.draft import Draft
from app.advise.replan.restaffing import periods_between
from app.advise.scenarios.teams_and_dates import Dates, date_misfits
from app.model import wording
from app.model.errors import InputError
from app.model.tolerance import TOLERANCE
from app.model.workspace import Project, Task, Workspace
from app.solve.problem import Problem


def present_dates(draft: Draft, project: Project) -> dict[str, Dates]:
    spans = {task.id: periods_between(*draft.plan.hull([task.id])) for task in project.tasks}
    return {task: Dates(first=periods.start, last=periods.stop - 1) for task, periods in spans.items()}


def moved(
    draft: Draft, project_id: str, task_id: str | None, first: int, last: int | None
) -> dict[str, Dates]:
    """Without `last`, what is moved keeps its length. A project's tasks move together."""
    project, pins = draft.unlocked(project_id, "dates"), pins_in(draft.workspace, draft.own)
    present = present_dates(draft, project)
    if task_id is not None and task_id not in present:
        raise InputError(f"{project.label} has no task {task_id}.")
    moving = present if task_id is None else {task_id: present[task_id]}
    shift = first - min(each.first for each in moving.values())
    dates = {task: Dates(first=each.first + shift, last=each.last + shift) for task, each in moving.items()}
    if last not in (None, max(each.last for each in dates.values())):
        if len(dates) > 1:
            raise InputError(
                f"{project.label} moves as a whole. To change its length, change that of a task."
            )
        dates = {task: each.replace(last=last) for task, each in dates.items()}
    free = unpinned(draft.workspace, pins, [project.id])
    misfits = chain(
        date_misfits(free, free.project_by_id[project.id], dates), _against_links(free, project, dates)
    )
    if misfit := next(misfits, None):
        raise InputError(f"{misfit}.")
    if task_id is None or not isinstance(pin := pins.get(project.id), FixedDates):
        return dates
    # Other tasks stay where they were put, unless they may have to follow this one.
    loose = _linked(project, draft.workspace.task_by_id[task_id])
    return {task: present[task] for task in pin.periods if task not in loose} | dates


def _against_links(workspace: Workspace, project: Project, dates: dict[str, Dates]) -> Iterator[str]:
    """Where the dates lie outside what the links allow, however the other tasks and projects are moved."""
    windows, calendar = Problem(workspace).timing.windows, workspace.calendar
    for id, held in dates.items():
        task, window = workspace.task_by_id[id], windows[id]
        name = workspace.task_label(task)
        if held.first < (first := math.floor(window.earliest_start + TOLERANCE) + 1):
            before = [workspace.task_label(workspace.task_by_id[link.task]) for link in task.after]
            before += (workspace.project_by_id[link.project].label for link in project.after)
            cause = f"as it follows {wording.listing(before)}" if before else "given its links"
            yield f"{name} cannot start before {wording.period(calendar, first)}, {cause}"
        elif held.last > (last := math.ceil(window.latest_end - TOLERANCE)):
            yield f"{name} must end by {wording.day(calendar.last_day(last))}, for the work linked to it"


def _linked(project: Project, start: Task) -> set[str]:
    """The project's tasks that a chain of links ties to this one."""
    links = [{task.id, link.task} for task in project.tasks for link in task.after]
    reached = {start.id}
    while more := {id for link in links if link & reached for id in link} - reached:
        reached |= more
    return reached
