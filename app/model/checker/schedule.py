"""Rules on when tasks run."""

from app.model.checker.audit import Audit, Violation, Violations, describe, shown
from app.model.measures import project_span
from app.model.tolerance import at_least, at_most, equal
from app.model.workspace import Link

Interval = tuple[float, float]


def windows(audit: Audit) -> Violations:
    for task in audit.tasks:
        span, deadline = audit.plan.span_of[task.id], audit.workspace.deadline(task)
        starts = f"task {task.id} starts at {shown(span.start)}"
        if not at_least(span.start, task.earliest - 1):
            yield Violation("earliest", f"{starts}, before period {task.earliest}")
        if task.latest_start is not None and not at_most(span.start, task.latest_start - 1):
            yield Violation("latest_start", f"{starts}, after period {task.latest_start} has begun")
        if not at_most(span.end, deadline):
            yield Violation("deadline", f"task {task.id} ends at {shown(span.end)}, after period {deadline}")


def lengths(audit: Audit) -> Violations:
    for task in audit.tasks:
        span = audit.plan.span_of[task.id]
        length = span.end - span.start
        if not at_least(length, 0):
            yield Violation("duration", f"task {task.id} ends before it starts")
        elif task.length is not None and not equal(length, task.length):
            yield Violation("duration", f"task {task.id} lasts {shown(length)}, not {shown(task.length)}")
        elif task.min_duration and not at_least(length, task.min_duration):
            found = f"task {task.id} lasts {shown(length)}"
            yield Violation("min_duration", f"{found}, less than {shown(task.min_duration)}")
        if not audit.workspace.dedicated and not all(equal(t, round(t)) for t in (span.start, span.end)):
            yield Violation("staffing", f"task {task.id} must start and end at whole times")


def rows_inside_spans(audit: Audit) -> Violations:
    for row in audit.plan.assignments:
        span, (start, end) = audit.plan.span_of[row.task], row.interval
        if not (at_least(start, span.start) and at_most(end, span.end)):
            yield Violation("span", f"{describe(row)} lies outside the task's span")
        elif (
            audit.workspace.dedicated
            and row.source == "resource"
            and not equal(end - start, span.end - span.start)
        ):
            yield Violation("span", f"{describe(row)} must cover the task's span")


def task_links(audit: Audit) -> Violations:
    spans = {span.task: (span.start, span.end) for span in audit.plan.tasks}
    for task in audit.tasks:
        for link in task.after:
            if link.task in spans:
                yield from _lag(f"task {task.id} after {link.task}", link, spans[link.task], spans[task.id])


def project_links(audit: Audit) -> Violations:
    spans = {project.id: project_span(audit.plan, project) for project in audit.projects}
    for project in audit.projects:
        for link in project.after:
            if link.project in spans:
                name = f"project {project.id} after {link.project}"
                yield from _lag(name, link, spans[link.project], spans[project.id])


def _lag(name: str, link: Link, before: Interval, after: Interval) -> Violations:
    lag = after[link.to_finish] - before[link.from_finish]
    found = f"{name} ({link.type}) has a lag of {shown(lag)}"
    if not at_least(lag, link.min_lag):
        yield Violation("min_lag", f"{found}, less than {shown(link.min_lag)}")
    if link.max_lag is not None and not at_most(lag, link.max_lag):
        yield Violation("max_lag", f"{found}, more than {shown(link.max_lag)}")


RULES = (windows, lengths, rows_inside_spans, task_links, project_links)
