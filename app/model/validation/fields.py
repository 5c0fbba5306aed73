"""Fields that must agree with each other."""

from app.model.errors import Location
from app.model.validation import places
from app.model.validation.places import Findings
from app.model.workspace import Task, Workspace


def findings(workspace: Workspace) -> Findings:
    yield from _calendar(workspace)
    yield from _outsourcing(workspace)
    yield from _groups(workspace)
    for at, values in places.series(workspace):
        if len(values) != workspace.periods:
            yield at, f"has {len(values)} numbers, but there are {workspace.periods} periods"
    for at, link in places.links(workspace):
        if link.max_lag is not None and link.max_lag < link.min_lag:
            yield (*at, "max_lag"), f"is less than the least lag, {link.min_lag:g}"
    for at, task in places.tasks(workspace):
        yield from _window(at, task)
        yield from _work(at, task)


def _calendar(workspace: Workspace) -> Findings:
    calendar = workspace.calendar
    try:
        calendar.begins(calendar.periods + 2)
    except (ValueError, OverflowError):
        yield ("calendar", "periods"), "the horizon ends after the year 9999"
    if (factors := calendar.discount_factors) is not None:
        at = ("calendar", "discount_factors")
        if calendar.discount_rate is not None:
            yield at, "give either a discount rate or discount factors, not both"
        if len(factors) != calendar.periods:
            yield at, f"has {len(factors)} numbers, but there are {calendar.periods} periods"


def _outsourcing(workspace: Workspace) -> Findings:
    for s, skill in enumerate(workspace.skills):
        for field in ("external_capacity", "external_lot"):
            if skill.external_rate is None and getattr(skill, field) is not None:
                yield ("skills", s, field), "needs an `external_rate`: without one, nothing is outsourced"


def _groups(workspace: Workspace) -> Findings:
    for g, group in enumerate(workspace.groups):
        if len(set(group.projects)) < len(group.projects):
            yield ("groups", g, "projects"), "names a project twice"
        if group.max is not None and group.max < group.min:
            yield ("groups", g, "max"), f"is less than the group's minimum, {group.min}"


def _window(at: Location, task: Task) -> Findings:
    # A milestone may fall at the very beginning of its earliest period.
    least_deadline = task.earliest - 1 if task.length == 0 else task.earliest
    if task.deadline is not None and task.deadline < least_deadline:
        yield (*at, "deadline"), "is before the task's earliest start"
    if task.latest_start is not None and task.latest_start < task.earliest:
        yield (*at, "latest_start"), "is before the task's earliest start"


def _work(at: Location, task: Task) -> Findings:
    if task.work and task.profile:
        yield (*at, "profile"), "give either `work` or a `profile`, not both"
    if len({len(amounts) for amounts in task.profile.values()}) > 1:
        yield (*at, "profile"), "its lists must be equally long"
    if task.profile and task.duration is not None:
        yield (*at, "duration"), "a task with a profile takes its duration from the profile"
    if task.duration == 0 and any(task.work.values()):
        yield (*at, "duration"), "must be above 0 for a task with work"
    if task.min_duration and task.length is not None and task.length < task.min_duration:
        yield (*at, "min_duration"), f"is more than the task's fixed length, {task.length:g}"
    if task.unevenness is not None and task.profile:
        yield (*at, "unevenness"), "a task with a profile takes its pace from the profile"
