"""Moving a project or a task, and holding a project where it is."""

from app.advise.pins import FixedDates, pins_in, unpinned
from app.advise.replan.edits.draft import Draft
from app.advise.replan.restaffing import periods_between
from app.advise.scenarios.teams_and_dates import Dates, date_misfits
from app.model.errors import InputError
from app.model.workspace import Project, Task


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
    if misfit := next(date_misfits(free, free.project_by_id[project.id], dates), None):
        raise InputError(f"{misfit}.")
    if task_id is None or not isinstance(pin := pins.get(project.id), FixedDates):
        return dates
    # Other tasks stay where they were put, unless they may have to follow this one.
    loose = _linked(project, draft.workspace.task_by_id[task_id])
    return {task: present[task] for task in pin.periods if task not in loose} | dates


def _linked(project: Project, start: Task) -> set[str]:
    """The project's tasks that a chain of links ties to this one."""
    links = [{task.id, link.task} for task in project.tasks for link in task.after]
    reached = {start.id}
    while more := {id for link in links if link & reached for id in link} - reached:
        reached |= more
    return reached
