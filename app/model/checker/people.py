"""Rules on who may do which work, and on how a person's time is divided between projects."""

from collections import Counter

from app.model.base import in_period
from app.model.checker.audit import Audit, Violation, Violations, describe, shown, time_by, work_by
from app.model.grouping import grouped
from app.model.tolerance import at_least


def eligibility(audit: Audit) -> Violations:
    workspace = audit.workspace
    for row in audit.plan.assignments:
        task, project = workspace.task_by_id[row.task], workspace.project_of[row.task]
        if row.person in project.excluded:
            yield Violation("excluded", f"{row.person} may not work on project {project.id}")
        if row.need in task.people and row.person not in task.people[row.need]:
            yield Violation("people", f"{describe(row)} is for {', '.join(task.people[row.need])} alone")
        if row.person is not None and (least := task.min_efficiency.get(row.need)):
            efficiency = workspace.holdings[row.person, row.need].efficiency
            if not at_least(efficiency, least):
                found = f"{describe(row)} needs an efficiency of {shown(least)}"
                yield Violation("min_efficiency", f"{found}, not {shown(efficiency)}")


def named_work(audit: Audit) -> Violations:
    for task in audit.tasks:
        done = (
            work_by(audit.rows_of_task[task.id], lambda row: (row.need, row.person))
            if task.named_work
            else {}
        )
        for skill, amounts in task.named_work.items():
            for person, asked in amounts.items():
                if not at_least(got := done.get((skill, person), 0), asked):
                    found = f"{person} does {shown(got)} of {skill} on task {task.id}"
                    yield Violation("named_work", f"{found}, less than {shown(asked)}")


def lines(audit: Audit) -> Violations:
    """A line is one period of one person on one project."""
    workspace, share = audit.workspace, audit.workspace.rules.min_allocation
    for name, rows in grouped(audit.plan.assignments, lambda row: row.person).items():
        if name is None:
            continue
        person = workspace.person_by_id[name]
        if (most := workspace.max_projects(person)) is None and not share:
            continue
        times = time_by(rows, lambda row: (row.period or 1, workspace.project_of[row.task].id))
        for period, count in Counter(period for period, _ in times).items():
            if most is not None and count > most:
                found = f"{name} works on {count} projects in period {period}"
                yield Violation("max_projects", f"{found}, more than {most}")
        last = {project: period for period, project in sorted(times)}
        for (period, project), time in times.items():
            least = (share or 0) * in_period(person.capacity, period)
            if period < last[project] and not at_least(time, least):
                found = f"{name} has a time of {shown(time)} on project {project} in period {period}"
                yield Violation("min_allocation", f"{found}, less than {shown(least)}")


RULES = (eligibility, named_work, lines)
