"""A report's lists as plain tables, which the workbook, CSV and PDF each format in their own way."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeVar

from app.model.workspace import Link, Resource
from app.report import Report
from app.report.portfolio import ScheduledTask
from app.report.staff import Staff

Cell = str | float | date | None
Kind = Literal["text", "date", "number", "money", "percent"]
Item = TypeVar("Item")

_SOURCES = {
    "regular": "Regular time",
    "overtime": "Overtime",
    "external": "Outsourced",
    "resource": "Resource",
}


@dataclass(frozen=True)
class Field:
    heading: str
    kind: Kind


@dataclass(frozen=True)
class Table:
    title: str
    fields: list[Field]
    rows: list[list[Cell]]


def _table(title: str, items: Iterable[Item], *fields: tuple[str, Kind, Callable[[Item], Cell]]) -> Table:
    """A column that is empty throughout is left out: the workspace does not use it."""
    rows = [[read(item) for _, _, read in fields] for item in items]
    used = [
        place for place in range(len(fields)) if not rows or any(row[place] not in (None, "") for row in rows)
    ]
    return Table(
        title, [Field(*fields[place][:2]) for place in used], [[row[place] for place in used] for row in rows]
    )


def _in_unit(report: Report, heading: str) -> str:
    return f"{heading} ({report.workspace.unit})" if report.workspace.unit else heading


def chosen(report: Report) -> Table:
    return _table(
        "Chosen projects",
        report.chosen,
        ("Project", "text", lambda each: each.project.label),
        ("Department", "text", lambda each: each.project.department),
        ("Start", "date", lambda each: each.when.first_day),
        ("Finish", "date", lambda each: each.when.last_day),
        (report.value_heading, "money", lambda each: each.value if report.has_value else None),
        ("Cost", "money", lambda each: each.cost if report.has_cost else None),
    )


def left_out(report: Report) -> Table:
    return _table(
        "Left out",
        report.left_out,
        ("Proposal", "text", lambda each: each.project.label),
        ("Department", "text", lambda each: each.project.department),
        ("Note", "text", lambda each: each.reason),
        (report.stated_value_heading, "money", lambda each: each.project.value if report.has_value else None),
    )


def costs(report: Report) -> Table:
    return _table(
        "Where the money goes",
        report.costs.items(),
        ("Kind", "text", lambda each: each[0]),
        ("Share", "percent", lambda each: each[1] / report.measures.cost),
        ("Cost", "money", lambda each: each[1]),
    )


def schedule(report: Report) -> Table:
    staff = report.staff
    return _table(
        "Schedule",
        report.tasks,
        ("Project id", "text", lambda task: task.project.id),
        ("Project", "text", lambda task: task.project.label),
        ("Task id", "text", lambda task: task.id),
        ("Task", "text", lambda task: task.label),
        ("Start", "date", lambda task: task.when.first_day),
        ("Finish", "date", lambda task: task.when.last_day),
        (
            f"Length ({report.workspace.calendar.period}s)",
            "number",
            lambda task: task.when.end - task.when.start,
        ),
        ("Deadline", "date", lambda task: task.deadline.last_day if task.deadline else None),
        ("After", "text", _links),
        (_in_unit(report, "Work"), "number", lambda task: task.work if report.workspace.skills else None),
        ("People", "text", lambda task: ", ".join(staff.team(task.id)) if staff else None),
    )


def _links(task: ScheduledTask) -> str:
    return ", ".join(link.task + _link_kind(link) for link in task.task.after)


def _link_kind(link: Link) -> str:
    if link.min_lag:
        return f" ({link.type}{link.min_lag:+g})"
    return "" if link.type == "FS" else f" ({link.type})"


def assignments(report: Report, staff: Staff) -> Table:
    """One row for each row of the plan."""
    jobs = (part for task in report.tasks for job in staff.jobs_on(task.id) for part in job.parts)
    return _table(
        "Assignments",
        jobs,
        ("Project", "text", lambda job: job.project.label),
        ("Task", "text", lambda job: job.label),
        ("Skill or resource" if report.workspace.resources else "Skill", "text", lambda job: job.need.label),
        ("Person", "text", lambda job: job.person.label if job.person else None),
        ("Team", "text", lambda job: job.person.department if job.person else None),
        ("Kind", "text", lambda job: _SOURCES[job.rows[0].source]),
        ("Start", "date", lambda job: job.when.first_day),
        ("Finish", "date", lambda job: job.when.last_day),
        (
            _in_unit(report, "Work"),
            "number",
            lambda job: None if isinstance(job.need, Resource) else job.work,
        ),
        (_in_unit(report, "Time"), "number", lambda job: job.time if job.person else None),
        ("Resource used", "number", lambda job: job.work if isinstance(job.need, Resource) else None),
        ("Cost", "money", lambda job: job.cost if report.has_cost else None),
    )


def bookings(report: Report, staff: Staff) -> Table:
    """One row for each person and project."""
    return _table(
        "Who is on which project",
        (booking for workload in staff.workloads for booking in workload.bookings),
        ("Person", "text", lambda each: each.person.label),
        ("Project", "text", lambda each: each.project.label),
        ("Works in", "text", lambda each: ", ".join(skill.label for skill in each.skills)),
        ("Start", "date", lambda each: each.when.first_day),
        ("Finish", "date", lambda each: each.when.last_day),
        (_in_unit(report, "Time"), "number", lambda each: each.time),
    )


def outsourcing(report: Report) -> Table:
    return _table(
        "Outsourcing",
        report.outsourcing,
        ("Project", "text", lambda each: each.project.label),
        ("Skill", "text", lambda each: each.skill.label),
        ("Start", "date", lambda each: each.when.first_day),
        ("Finish", "date", lambda each: each.when.last_day),
        (_in_unit(report, "Work"), "number", lambda each: each.work),
        ("Cost", "money", lambda each: each.cost),
    )


def skill_growth(report: Report) -> Table:
    return _table(
        "Skills",
        report.skill_growth,
        ("Skill", "text", lambda each: each.skill.label),
        ("People", "number", lambda each: each.holders),
        ("Strength at the start", "number", lambda each: each.start),
        ("At the end", "number", lambda each: each.end),
        ("Target", "number", lambda each: each.skill.target or None),
    )


def person_growth(report: Report, staff: Staff) -> Table:
    return _table(
        "Growth",
        [*staff.trained, *staff.rusty],
        ("Person", "text", lambda each: each.person.label),
        ("Skill", "text", lambda each: each.skill.label),
        (_in_unit(report, "Practice"), "number", lambda each: each.time),
        ("Competence at the start", "percent", lambda each: each.start),
        ("At the end", "percent", lambda each: each.end),
    )
