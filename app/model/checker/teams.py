"""Rules on who makes up the team of a task or a project."""

from app.model.checker.audit import Audit, Violation, Violations, shown, time_by, work_by
from app.model.grouping import grouped
from app.model.measures import is_outsourced, project_span
from app.model.tolerance import at_least


def team_sizes(audit: Audit) -> Violations:
    for task in audit.tasks:
        size = len({row.person for row in audit.rows_of_task[task.id]} - {None})
        if task.max_people is not None and size > task.max_people:
            yield Violation("max_people", f"task {task.id} has {size} people, more than {task.max_people}")


def experts(audit: Audit) -> Violations:
    for task in audit.tasks:
        for skill, asked in task.expert_work.items():
            rows = (row for row in audit.rows_of_task[task.id] if row.need == skill and row.person)
            most = max(work_by(rows, lambda row: row.person).values(), default=0)
            if not at_least(most, asked):
                found = f"nobody does {shown(asked)} of {skill} on task {task.id}"
                yield Violation("expert_work", f"{found}; the most is {shown(most)}")


def roles(audit: Audit) -> Violations:
    if not audit.workspace.rules.one_role_per_project:
        return
    for project in audit.projects:
        for person, rows in grouped(audit.rows_of_project[project.id], lambda row: row.person).items():
            if person is not None and len(skills := sorted({row.need for row in rows})) > 1:
                found = f"{person} works in {' and '.join(skills)} on project {project.id}"
                yield Violation("one_role_per_project", found)


def internal_ratios(audit: Audit) -> Violations:
    for project in audit.projects:
        if not project.min_internal_ratio:
            continue
        rows = (row for row in audit.rows_of_project[project.id] if row.source != "resource")
        work = work_by(rows, lambda row: is_outsourced(audit.workspace, row))
        inside, outside = work.get(False, 0), work.get(True, 0)
        if not at_least(inside, project.min_internal_ratio * outside):
            found = f"project {project.id} has {shown(inside)} of staff work to {shown(outside)} outsourced"
            yield Violation(
                "min_internal_ratio", f"{found}, and needs {shown(project.min_internal_ratio)} to 1"
            )


def steady_progress(audit: Audit) -> Violations:
    for project in audit.projects:
        if not (least := project.min_time_per_period):
            continue
        rows = (row for row in audit.rows_of_project[project.id] if row.source != "resource")
        spent = time_by(rows, lambda row: row.period)
        start, end = project_span(audit.plan, project)
        for period in range(max(round(start), 0) + 1, min(round(end), audit.workspace.periods) + 1):
            if not at_least(time := spent.get(period, 0), least):
                found = f"project {project.id} gets a time of {shown(time)} in period {period}"
                yield Violation("min_time_per_period", f"{found}, less than {shown(least)}")


RULES = (team_sizes, experts, roles, internal_ratios, steady_progress)
