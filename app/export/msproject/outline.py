"""The task list: the plan, its projects, their tasks, and the links between them."""

from dataclasses import dataclass, field
from datetime import date, datetime
from graphlib import CycleError, TopologicalSorter
from xml.etree.ElementTree import Element

from app.export.msproject.elements import IN_DAYS, Hours, add, one_line
from app.export.msproject.working_time import SHIFTS, WorkingTime
from app.model import wording
from app.model.workspace import Link
from app.report import Report
from app.report.portfolio import ScheduledTask

_LINK_TYPES = {"FF": 0, "FS": 1, "SF": 2, "SS": 3}
_AS_SOON_AS_POSSIBLE, _MUST_START_ON, _START_NO_EARLIER_THAN = 0, 2, 4
_FIXED_DURATION, _PRORATED = 1, 3


@dataclass(eq=False)
class Line:
    """A row of the task list. One without a `task` is a summary. Times are working minutes."""

    uid: int
    number: tuple[int, ...]
    name: str
    start: int
    end: int
    task: ScheduledTask | None = None
    cost: float = 0
    hours: float = 0
    parent: "Line | None" = None
    after: dict["Line", tuple[Link, int]] = field(default_factory=dict)  # each link with its lag
    notes: list[str] = field(default_factory=list)

    def book(self, hours: float) -> None:
        self.hours += hours
        if self.parent:
            self.parent.book(hours)


def lines(report: Report, working_time: WorkingTime) -> list[Line]:
    """The whole plan comes first, as MS Project's row 0."""
    notes = [f"{report.headline} {report.part_note}".rstrip(), *report.conditions.lines]
    whole = Line(0, (), one_line(report.title), working_time.opening, working_time.opening, notes=notes)
    found, families = [whole], {}
    for place, chosen in enumerate(report.chosen, 1):
        name, tasks = one_line(chosen.project.label), chosen.tasks
        top = Line(
            len(found), (place,), name, *working_time.span(chosen.when), cost=chosen.cost, parent=whole
        )
        family = [top]
        if len(tasks) == 1 and tasks[0].label == chosen.project.label:
            top.task = tasks[0]
        else:
            family += [
                Line(
                    top.uid + n,
                    (place, n),
                    one_line(task.label),
                    *working_time.span(task.when),
                    task,
                    parent=top,
                )
                for n, task in enumerate(tasks, 1)
            ]
        families[chosen.project.id] = family
        found += family
    whole.start = min((line.start for line in found[1:]), default=whole.start)
    whole.end = max(line.end for line in found)
    _link_tasks(found, working_time)
    _link_projects(report, families, working_time)
    return found


def _link_tasks(lines: list[Line], working_time: WorkingTime) -> None:
    tasks = {line.task.id: line for line in lines if line.task}
    for id, line in tasks.items():
        for link in working_time.workspace.task_by_id[id].after:
            if link.task in tasks:  # an excerpt may not hold it
                _link(line, tasks[link.task], link, working_time)


def _link_projects(report: Report, families: dict[str, list[Line]], working_time: WorkingTime) -> None:
    tangled = _has_cycle(report)
    for chosen in report.chosen:
        top, *tasks = families[chosen.project.id]
        for link in (link for link in chosen.project.after if link.project in families):
            before = families[link.project][0]
            # A summary's finish cannot have a predecessor, so the task that ends the project stands in.
            line = max(tasks, key=lambda task: task.end) if link.to_finish and tasks else top
            if tangled:
                line.notes.append(_in_words(link, before, working_time))
            else:
                _link(line, before, link, working_time)


def _has_cycle(report: Report) -> bool:
    """Whether links lead from a project back to itself, which MS Project refuses if a summary has one."""
    project_of = report.workspace.project_of
    graph = {
        each.project.id: {link.project for link in each.project.after}
        | {project_of[link.task].id for task in each.project.tasks for link in task.after} - {each.project.id}
        for each in report.chosen
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        return True
    return False


def _link(line: Line, before: Line, link: Link, working_time: WorkingTime) -> None:
    """MS Project has no longest lag, and one link at most between two tasks. The rest becomes a note."""
    if link.max_lag is not None or before in line.after:
        line.notes.append(_in_words(link, before, working_time))
    gap = (line.start, line.end)[link.to_finish] - (before.start, before.end)[link.from_finish]
    line.after.setdefault(before, (link, min(working_time.lag(link.min_lag), gap)))


def _in_words(link: Link, before: Line, working_time: WorkingTime) -> str:
    period = working_time.workspace.calendar.period
    lag = f"at least {wording.count(link.min_lag, period)}"
    if link.max_lag is not None:
        lag += f" and at most {wording.count(link.max_lag, period)}"
    does, event = "Finishes" if link.to_finish else "Starts", "finishes" if link.from_finish else "starts"
    return f"{does} {lag} after {before.name} {event}."


def write(tasks: Element, lines: list[Line], working_time: WorkingTime) -> None:
    starts = _starts(lines, working_time)
    for line in lines:
        start, finish = starts[line], working_time.finish(line.end)
        duration, work = Hours((line.end - line.start) / 60), Hours(line.hours)
        element = add(
            tasks,
            "Task",
            UID=line.uid,
            ID=line.uid,
            Name=line.name,
            Type=_FIXED_DURATION,
            IsNull=False,
            OutlineNumber=".".join(map(str, line.number)) or "0",
            OutlineLevel=len(line.number),
            Priority=500,
            Start=start,
            Finish=finish,
            Duration=duration,
            DurationFormat=IN_DAYS,
            Work=work,
            EffortDriven=False,
            Estimated=False,
            Milestone=line.task is not None and not duration,
            Summary=line.task is None,
            FixedCost=round(100 * line.cost),  # in hundredths
            FixedCostAccrual=_PRORATED,
            PercentComplete=0,
            ActualDuration=Hours(0),
            RegularWork=work,
            RemainingDuration=duration,
            RemainingWork=work,
            ConstraintType=_constraint(line),
            CalendarUID=-1,
            ConstraintDate=start if line.task else None,
            Deadline=_evening(line.task.deadline.last_day) if line.task and line.task.deadline else None,
            Notes="\n".join(line.notes) or None,
        )
        for before, (link, lag) in line.after.items():
            add(
                element,
                "PredecessorLink",
                PredecessorUID=before.uid,
                Type=_LINK_TYPES[link.type],
                CrossProject=False,
                LinkLag=10 * lag,  # in tenths of a minute
                LagFormat=IN_DAYS,
            )


def _starts(lines: list[Line], working_time: WorkingTime) -> dict[Line, datetime]:
    """A summary starts with its first task, which if it is a milestone falls on the evening before."""
    starts = {line: working_time.dates(line.start, line.end)[0] for line in lines}
    for line in reversed(lines):
        if line.parent:
            starts[line.parent] = min(starts[line.parent], starts[line])
    return starts


def _constraint(line: Line) -> int:
    """Tasks stay free to slip, except a milestone that a link would carry over to the next morning."""
    if line.task is None:
        return _AS_SOON_AS_POSSIBLE
    links = [*line.after.values(), *(line.parent.after.values() if line.parent else ())]
    drifts = line.start == line.end and any(not link.from_finish or lag < 0 for link, lag in links)
    return _MUST_START_ON if drifts else _START_NO_EARLIER_THAN


def _evening(day: date) -> datetime:
    return datetime.combine(day, SHIFTS[-1][1])
