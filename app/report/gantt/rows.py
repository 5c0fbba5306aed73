"""What a Gantt chart shows, as rows of bars. Positions are on the scale of `Calendar.day_number`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from app.model import wording
from app.model.workspace import Link, Person, Skill
from app.report import Report
from app.report.palette import colour_indexes
from app.report.portfolio import ChosenProject, ScheduledTask
from app.report.totals import When

Days = tuple[float, float]
Key = tuple[int, str, str]  # the plan, "project" or "task", and the id


@dataclass(frozen=True)
class Bar:
    days: Days
    colour: int
    title: str
    shape: Literal["task", "summary", "milestone"] = "task"
    captions: tuple[str, ...] = ()  # the first that fits is written in the bar
    pauses: tuple[Days, ...] = ()


@dataclass(frozen=True)
class Row:
    """A row with no bars and no dates is a heading, such as a plan's name in a comparison."""

    label: str
    bars: tuple[Bar, ...] = ()
    when: When | None = None
    depth: int = 0
    colour: int | None = None
    window: Days | None = None
    deadline: float | None = None
    keys: tuple[Key, ...] = ()  # what links may point to
    after: tuple[tuple[Key, Link], ...] = ()
    plan_id: str | None = None  # the stored plan to whose page for the row's project its label leads

    @property
    def project_id(self) -> str | None:
        """The project that the row stands for, if it is no mere task or heading."""
        return next((id for _, kind, id in self.keys if kind == "project"), None)


def project_rows(report: Report, projects: Iterable[ChosenProject] | None = None) -> list[Row]:
    """One row for each project."""
    rows = [_project_row(report, each) for each in (report.chosen if projects is None else projects)]
    return [replace(row, bars=tuple(_plain(bar) for bar in row.bars)) for row in rows]


def task_rows(report: Report, projects: Iterable[ChosenProject] | None = None) -> list[Row]:
    """Each project with its tasks, and under a dedicated task, the packages that people do in it."""
    return [row for each in (report.chosen if projects is None else projects) for row in _tree(report, each)]


def person_rows(report: Report, people: Iterable[Person]) -> list[Row]:
    """One lane for each person. It suits dedicated staffing, where nobody does two things at once."""
    colours, staff = colour_indexes(report.workspace), report.staff

    def bars(person: Person) -> Iterator[Bar]:
        for job in staff.jobs_of(person.id) if staff else ():
            title = f"{job.title}, {job.need.label}"
            captions = (
                f"{job.label} · {job.need.label}",
                job.label,
                job.task.id if job.task.name else job.project.id,
            )
            yield _bar(report, job.when, colours[job.project.id], title, captions)

    return [Row(person.label, tuple(bars(person))) for person in people]


def _plain(bar: Bar) -> Bar:
    return replace(bar, shape="task") if bar.shape == "summary" else bar


def _tree(report: Report, chosen: ChosenProject) -> Iterator[Row]:
    top = _project_row(report, chosen)
    if len(chosen.project.tasks) == 1 and chosen.tasks[0].label == top.label:
        only = _task_row(report, chosen.tasks[0])
        yield replace(
            only, depth=0, colour=top.colour, keys=top.keys + only.keys, after=top.after + only.after
        )
        yield from _package_rows(report, chosen.tasks[0], 1)
        return
    yield top
    for task in chosen.tasks:
        yield _task_row(report, task)
        yield from _package_rows(report, task, 2)


def _project_row(report: Report, chosen: ChosenProject) -> Row:
    project = chosen.project
    bar = _bar(report, chosen.when, chosen.colour, project.label)
    return Row(
        project.label,
        (bar if chosen.when.instant else replace(bar, shape="summary"),),
        chosen.when,
        colour=chosen.colour,
        keys=((id(report), "project", project.id),),
        after=tuple(((id(report), "project", link.project), link) for link in project.after),
    )


def _task_row(report: Report, task: ScheduledTask) -> Row:
    day = report.workspace.calendar.day_number
    team = report.staff.team(task.id) if report.staff and not _is_split(report, task) else []
    captions = tuple(_first_of(team, shown) for shown in range(min(len(team), 4), 0, -1))
    bar = _bar(report, task.when, task.colour, task.label, captions)
    if _is_split(report, task) and not task.when.instant:
        bar = replace(bar, shape="summary")
    window, deadline = task.window, task.deadline
    return Row(
        task.label,
        (replace(bar, pauses=tuple((day(start), day(end)) for start, end in task.pauses)),),
        task.when,
        depth=1,
        window=(day(window.start), day(window.end)) if window else None,
        deadline=day(deadline.end) if deadline else None,
        keys=((id(report), "task", task.id),),
        after=tuple(((id(report), "task", link.task), link) for link in task.task.after),
    )


def _first_of(names: list[str], shown: int) -> str:
    return ", ".join(names[:shown]) + (f" +{len(names) - shown}" if len(names) > shown else "")


def _is_split(report: Report, task: ScheduledTask) -> bool:
    return report.workspace.dedicated and sum(isinstance(each.need, Skill) for each in task.packages) > 1


def _package_rows(report: Report, task: ScheduledTask, depth: int) -> Iterator[Row]:
    for package in task.packages if _is_split(report, task) else ():
        if isinstance(package.need, Skill):
            team = report.staff.team(task.id, package.need.id) if report.staff else []
            label = " · ".join([package.need.label, *team])
            yield Row(
                label, (_bar(report, package.when, task.colour, label, tuple(team)),), package.when, depth
            )


def _bar(report: Report, when: When, colour: int, name: str, captions: tuple[str, ...] = ()) -> Bar:
    day = report.workspace.calendar.day_number
    dates = " to ".join(map(wording.day, dict.fromkeys([when.first_day, when.last_day])))
    shape: Literal["task", "milestone"] = "milestone" if when.instant else "task"
    return Bar((day(when.start), day(when.end)), colour, f"{name}: {dates}", shape, captions)
