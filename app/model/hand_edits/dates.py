"""Tasks that are held to the periods that a planner gave them."""

from app.model import wording
from app.model.workspace import Project, Task, Workspace

Periods = tuple[int, int]  # the first and the last


def with_periods(task: Task, first: int, last: int, *, dedicated: bool) -> Task:
    """The task, held to run from its `first` period to its `last`.

    With dedicated staffing, work sets its own pace, so the task starts within the first and ends by the last.
    """
    if dedicated:
        latest_start = min(first + 1, task.latest_start or first + 1)
        return task.replace(earliest=first, latest_start=latest_start, deadline=last)
    held = task.replace(earliest=first, latest_start=first, deadline=last)
    return held.replace(min_duration=last - first + 1) if task.length is None else held


def without_periods(task: Task, own: Task) -> Task:
    """The reverse of `with_periods`. Dates of the user's own that had been eased for it stay eased."""
    return task.replace(
        earliest=min(task.earliest, own.earliest),
        latest_start=own.latest_start and max(own.latest_start, task.earliest),
        deadline=own.deadline and max(own.deadline, task.deadline or 0),
        min_duration=own.min_duration and min(own.min_duration, task.min_duration or own.min_duration),
    )


def fixed_periods(own: Project, solved: Project, *, dedicated: bool) -> dict[str, Periods]:
    """Those of each task that `with_periods` has held."""
    fixed = {}
    for was, now in zip(own.tasks, solved.tasks, strict=False):
        if now.deadline is not None and _dates(now) != _dates(was) and _is_held(now, now.deadline, dedicated):
            fixed[now.id] = now.earliest, now.deadline
        elif now.earliest > was.earliest or now.latest_start not in (None, was.latest_start):
            return {}  # the project's start is pinned, which may leave some task only one span
    return fixed


def without_fixed_dates(own: Project, solved: Project, *, dedicated: bool) -> Project:
    fixed, before = fixed_periods(own, solved, dedicated=dedicated), {task.id: task for task in own.tasks}
    tasks = [without_periods(task, before[task.id]) if task.id in fixed else task for task in solved.tasks]
    return solved.replace(tasks=tasks) if fixed else solved


def clause(workspace: Workspace, project: Project, fixed: dict[str, Periods]) -> str:
    """Such as "Portal is fixed to run from Mar 2027 to Jun 2027"."""
    if len(fixed) == len(project.tasks):
        hull = min(first for first, _ in fixed.values()), max(last for _, last in fixed.values())
        return f"{project.label} is fixed {_when(workspace, *hull)}"
    return wording.listing(
        f"{workspace.task_label(task)} is fixed {_when(workspace, *fixed[task.id])}"
        for task in project.tasks
        if task.id in fixed
    )


def _when(workspace: Workspace, first: int, last: int) -> str:
    calendar = workspace.calendar
    if last < first:
        return f"to {wording.day(calendar.dates(last, last)[0])}"
    begins, ends = wording.period(calendar, first), wording.period(calendar, last)
    if ends == wording.day(calendar.begins(last)):  # the period has no name but its first day
        ends = wording.day(calendar.last_day(last))
    if begins == ends:
        return f"to run {'on' if calendar.period == 'day' else 'in'} {begins}"
    return (
        f"to start in {begins} and end by {ends}"
        if workspace.dedicated
        else f"to run from {begins} to {ends}"
    )


def _dates(task: Task) -> tuple[float | None, ...]:
    return task.earliest, task.latest_start, task.deadline, task.min_duration


def _is_held(task: Task, last: int, dedicated: bool) -> bool:
    if dedicated:
        return task.latest_start == task.earliest + 1
    length = task.min_duration if task.length is None else task.length
    return task.latest_start == task.earliest and length == last - task.earliest + 1
