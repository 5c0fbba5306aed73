"""The plan, or one person's part in it, as all-day events in an iCalendar file."""

import uuid
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event

from app.model import wording
from app.model.errors import InputError
from app.report import Report
from app.report.excerpts import TeamExcerpt
from app.report.portfolio import full_label
from app.report.totals import When

_FIRST_SEQUENCE = datetime(2025, 1, 1, tzinfo=UTC)


def write(report: Report) -> bytes:
    def events() -> Iterator[Event]:
        for task in report.tasks:
            if isinstance(report, TeamExcerpt) and not task.packages:
                continue  # it is other people's task
            team = report.staff.team(task.id) if report.staff else []
            lines = [f"{each.need.label}: {wording.number(each.work)}" for each in task.packages]
            lines += [f"People: {', '.join(team)}"] if team else []
            lines += [report.part_note] if report.part_note else []
            yield _event(report, [task.id], full_label(task.project, task.task), task.when, lines)

    return _calendar(report.title, list(events()) or [_nothing(report, [], "no project is planned")])


def write_for(report: Report, person_id: str) -> bytes:
    """One event for each unbroken stretch of a person's work on a task."""
    if report.staff is None:
        raise InputError("This plan names no people, so it has no calendar for one person.")
    person = report.staff.person(person_id)
    events = [
        _event(
            report,
            [job.task.id, job.need.id, person.id, str(place)],
            f"{job.title} ({job.need.label})",
            stretch.when,
            [f"Time: {wording.effort(report.workspace, stretch.time)}"],
        )
        for job in report.staff.jobs_of(person.id)
        for place, stretch in enumerate(job.stretches)
    ]
    events = events or [_nothing(report, [person.id], f"no work is planned for {person.label}")]
    return _calendar(f"{report.workspace.name}: {person.label}", events)


def _nothing(report: Report, key: list[str], words: str) -> Event:
    """The format allows no calendar without a component, so one event says that there is nothing."""
    day = report.workspace.calendar.first_day(0)
    return _event(report, ["", *key], f"{report.title}: {words}", When(0, 0, day, day), [])


def _calendar(name: str, events: Iterable[Event]) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Muster//Plan//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", " ".join(name.split()))
    now = datetime.now(UTC)
    for event in events:
        event.add("dtstamp", now)
        # A calendar takes a changed event only if this number has risen. It fits 32 bits until 2093.
        event.add("sequence", int((now - _FIRST_SEQUENCE).total_seconds()))
        calendar.add_component(event)
    content: bytes = calendar.to_ical()
    return content


def _event(report: Report, key: list[str], title: str, when: When, lines: list[str]) -> Event:
    event = Event()
    # The same work keeps its id from plan to plan, so that a calendar moves the event and does not repeat it.
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, "\n".join([report.workspace.name, *key]))))
    event.add("summary", title)
    event.add("dtstart", when.first_day)
    event.add("dtend", when.last_day + timedelta(days=1))  # the format's end is exclusive
    event.add("transp", "TRANSPARENT")  # months of work must not block every meeting
    # Calendars go to the staff, who are not to read in them what a plan assumes about their colleagues.
    if conditions := report.conditions.impersonal().text:
        lines = [*lines, f"Plan made under these conditions: {conditions}"]
    if lines:
        event.add("description", "\n".join(lines))
    return event
