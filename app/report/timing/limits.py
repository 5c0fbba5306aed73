"""How far dates and links let a project move as a whole, while every other project stays where it is."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.model import wording
from app.model.measures import project_span
from app.model.workspace import Link, Project, Task, Workspace
from app.report.timing.reason import Part, Reason
from app.report.totals import Ledger


@dataclass(frozen=True)
class Limit:
    sooner: bool  # whether it limits a move to sooner, or to later
    room: float  # in periods
    reason: Reason


@dataclass(frozen=True)
class _Linked:
    """A project, or one of its several tasks, at one end of a link."""

    project: Project
    task: Task | None
    span: tuple[float, float]


def limits(ledger: Ledger, project: Project) -> list[Limit]:
    return [*_windows(ledger, project), *_links(ledger, project)]


def _windows(ledger: Ledger, project: Project) -> Iterator[Limit]:
    calendar = ledger.workspace.calendar
    start, end = project_span(ledger.plan, project)
    opens, closes = wording.day(calendar.first_day(0)), wording.day(calendar.last_day(calendar.periods))
    yield Limit(True, start, Reason(f"The plan begins on {opens}."))
    yield Limit(False, calendar.periods - end, Reason(f"All work in the plan must be done by {closes}."))
    for task in project.tasks:
        span, subject = ledger.plan.span_of[task.id], _subject(project, task)
        if task.earliest > 1:
            day = wording.day(calendar.first_day(task.earliest - 1))
            reason = Reason(f"{subject} may not start before {day}.")
            yield Limit(True, span.start - task.earliest + 1, reason)
        if task.latest_start is not None and task.latest_start <= calendar.periods:
            day = wording.day(calendar.first_day(task.latest_start - 1))
            yield Limit(False, task.latest_start - 1 - span.start, Reason(f"{subject} must start by {day}."))
        if task.deadline is not None and task.deadline < calendar.periods:
            day = wording.day(calendar.last_day(task.deadline))
            yield Limit(False, task.deadline - span.end, Reason(f"{subject} has a deadline of {day}."))


def _subject(project: Project, task: Task | None) -> str:
    return "It" if task is None or len(project.tasks) == 1 else f"Its task “{task.label}”"


def _links(ledger: Ledger, project: Project) -> Iterator[Limit]:
    for link, before, after in _crossing_links(ledger, project):
        follows = after.project is project
        lag = after.span[link.to_finish] - before.span[link.from_finish]
        first_day, last_day = ledger.workspace.calendar.dates(*(before if follows else after).span)
        if follows:
            date = f", which is on {wording.day(last_day if link.from_finish else first_day)}."
            subject: list[Part] = [_subject(project, after.task)]
            event = [*_named(before), " ends" if link.from_finish else " starts", date]
        else:
            day = wording.day(last_day if link.to_finish else first_day)
            subject = [*_named(after), f", which {'ends' if link.to_finish else 'starts'} on {day},"]
            own = f"“{before.task.label}” of this project" if before.task else "this project"
            event = [own, " ends." if link.from_finish else " starts."]
        verb = "end" if link.to_finish else "start"
        least = f"until {_offset(ledger.workspace, link.min_lag)}" if link.min_lag else "before "
        yield Limit(follows, lag - link.min_lag, Reason(*subject, f" may not {verb} {least}", *event))
        if link.max_lag is not None:
            most = _offset(ledger.workspace, link.max_lag) if link.max_lag else "the time "
            yield Limit(not follows, link.max_lag - lag, Reason(*subject, f" must {verb} by {most}", *event))


def _crossing_links(ledger: Ledger, project: Project) -> Iterator[tuple[Link, _Linked, _Linked]]:
    """The links between this project and other chosen ones, each with its predecessor and its successor."""
    workspace, plan = ledger.workspace, ledger.plan

    def whole(each: Project) -> _Linked:
        return _Linked(each, None, project_span(plan, each))

    def part(task: str) -> _Linked:
        owner = workspace.project_of[task]
        return (
            _Linked(owner, workspace.task_by_id[task], plan.hull([task])) if owner.tasks[1:] else whole(owner)
        )

    for successor in map(workspace.project_by_id.__getitem__, plan.selected):
        for link in successor.after:
            if (link.project == project.id) != (successor is project):
                yield link, whole(workspace.project_by_id[link.project]), whole(successor)
        for task in successor.tasks:
            for task_link in task.after:
                if (workspace.project_of[task_link.task] is project) != (successor is project):
                    yield task_link, part(task_link.task), part(task.id)


def _named(other: _Linked) -> list[Part]:
    if other.task is None:
        return [other.project]
    return [f"“{other.task.label}” of ", other.project]


def _offset(workspace: Workspace, lag: float) -> str:
    return f"{wording.count(abs(lag), workspace.calendar.period)} {'after' if lag > 0 else 'before'} "
