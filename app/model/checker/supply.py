"""Rules on what people, suppliers and resources can give."""

from itertools import pairwise

from app.model.base import in_period
from app.model.checker.audit import Audit, Violation, Violations, describe, shown, time_by, work_by
from app.model.grouping import grouped
from app.model.tolerance import at_least, at_most, equal


def shared_time(audit: Audit) -> Violations:
    spent = time_by(audit.plan.assignments, lambda row: (row.person, row.source, row.period))
    for (name, source, period), time in spent.items():
        if name is None or period is None:
            continue
        rule = "overtime" if source == "overtime" else "capacity"
        whole = in_period(getattr(audit.workspace.person_by_id[name], rule), period)
        if not at_most(time, most := whole * (1 - audit.workspace.rules.reserve)):
            found = f"{name} has {shown(time)} of {source} time in period {period}"
            yield Violation("reserve" if at_most(time, whole) else rule, f"{found}, more than {shown(most)}")


def packages(audit: Audit) -> Violations:
    if not audit.workspace.dedicated:
        return
    for (task, need), rows in grouped(audit.plan.assignments, lambda row: (row.task, row.need)).items():
        if len(rows) > 1:
            yield Violation("staffing", f"the {need} work of task {task} is split into {len(rows)} rows")
    for name, rows in grouped(audit.plan.assignments, lambda row: row.person).items():
        if name is None:
            continue
        capacity = in_period(audit.workspace.person_by_id[name].capacity, 1)
        for row in rows:
            start, end = row.interval
            if row.source == "overtime":
                yield Violation("overtime", f"{describe(row)} is overtime, which dedicated staff do not do")
            if not capacity or not equal(end - start, row.time / capacity):
                found = f"{describe(row)} does not fit a time of {shown(row.time)}"
                yield Violation("capacity", f"{found} at a capacity of {shown(capacity)}")
        for first, second in pairwise(sorted(rows, key=lambda row: row.interval)):
            if not at_least(second.interval[0], first.interval[1]):
                yield Violation("staffing", f"{describe(second)} overlaps {describe(first)}")


def outsourcing(audit: Audit) -> Violations:
    workspace = audit.workspace
    rows = [row for row in audit.plan.assignments if row.source == "external"]
    for (need, period), work in work_by(rows, lambda row: (row.need, row.period or 1)).items():
        skill = workspace.skill_by_id[need]
        cap, found = skill.external_capacity, f"{shown(work)} of {need} is outsourced in period {period}"
        if skill.external_rate is None:
            yield Violation("external_rate", f"{found}, but it cannot be bought")
        elif cap is not None and not at_most(work, most := in_period(cap, period)):
            yield Violation("external_capacity", f"{found}, more than {shown(most)}")
    orders = work_by(rows, lambda row: (workspace.project_of[row.task].id, row.need, row.period))
    for (project, need, when), work in orders.items():
        if (lot := workspace.skill_by_id[need].external_lot) and not equal(work, round(work / lot, 0) * lot):
            found = f"project {project} outsources {shown(work)} of {need} in period {when}"
            yield Violation("external_lot", f"{found}, which is no multiple of {shown(lot)}")


def resources(audit: Audit) -> Violations:
    used = grouped((row for row in audit.plan.assignments if row.source == "resource"), lambda row: row.need)
    for need, rows in used.items():
        resource, total = audit.workspace.resource_by_id[need], sum(row.work for row in rows)
        if resource.total is not None and not at_most(total, resource.total):
            yield Violation("total", f"{shown(total)} of {need} is used, more than {shown(resource.total)}")
        if resource.capacity is None:
            continue
        for period, work in work_by(rows, lambda row: row.period or 1).items():
            if not at_most(work, most := in_period(resource.capacity, period)):
                found = f"{shown(work)} of {need} is used in period {period}"
                yield Violation("capacity", f"{found}, more than {shown(most)}")


RULES = (shared_time, packages, outsourcing, resources)
