"""Rules on how much work a task gets, and how long that takes."""

from app.model.checker.audit import Audit, Violation, Violations, describe, shown, work_by
from app.model.tolerance import at_least, at_most, equal


def amounts(audit: Audit) -> Violations:
    enough = at_least if audit.workspace.rules.extra_work else equal
    for task in audit.tasks:
        done = work_by(audit.rows_of_task[task.id], lambda row: row.need)
        for need in sorted(done.keys() - task.needs.keys()):
            yield Violation("work", f"task {task.id} gets work in {need}, which it does not list")
        for need, asked in task.work.items():
            if not enough(got := done.get(need, 0), asked):
                yield Violation("work", f"task {task.id} gets {shown(got)} of {need}, not {shown(asked)}")


def profiles(audit: Audit) -> Violations:
    enough = at_least if audit.workspace.rules.extra_work else equal
    for task in audit.tasks:
        if not task.profile:
            continue
        done = work_by(audit.rows_of_task[task.id], lambda row: (row.need, row.period))
        for need, profile in task.profile.items():
            for period, asked in enumerate(profile, round(audit.plan.span_of[task.id].start) + 1):
                if not enough(got := done.get((need, period), 0), asked):
                    found = f"task {task.id} gets {shown(got)} of {need} in period {period}"
                    yield Violation("profile", f"{found}, not {shown(asked)}")


def paces(audit: Audit) -> Violations:
    for task in audit.tasks:
        if not task.max_per_period:
            continue
        for (need, period), got in work_by(audit.rows_of_task[task.id], lambda r: (r.need, r.period)).items():
            if need in task.max_per_period and not at_most(got, most := task.max_per_period[need]):
                found = f"task {task.id} gets {shown(got)} of {need} in period {period}"
                yield Violation("max_per_period", f"{found}, more than {shown(most)}")


def evenness(audit: Audit) -> Violations:
    for task in audit.tasks:
        if (share := audit.workspace.unevenness(task)) is None:
            continue
        span, done = (
            audit.plan.span_of[task.id],
            work_by(audit.rows_of_task[task.id], lambda r: (r.need, r.period)),
        )
        periods = range(max(round(span.start), 0) + 1, min(round(span.end), audit.workspace.periods) + 1)
        for need in task.work if periods else ():
            mean = sum(done.get((need, period), 0) for period in periods) / len(periods)
            for period in periods:
                got = done.get((need, period), 0)
                if not (at_least(got, (1 - share) * mean) and at_most(got, (1 + share) * mean)):
                    found = f"task {task.id} gets {shown(got)} of {need} in period {period}"
                    yield Violation("unevenness", f"{found}, too far from its mean of {shown(mean)}")


def times(audit: Audit) -> Violations:
    bought = [(row, 1.0) for row in audit.plan.assignments if row.person is None]
    for row, efficiency in [*bought, *(pace for each in audit.practice.values() for pace in each.paces)]:
        if not equal(row.work, efficiency * row.time):
            found = f"{describe(row)} is {shown(row.work)}, but a time of {shown(row.time)}"
            yield Violation("efficiency", f"{found} yields {shown(efficiency * row.time)}")


def targets(audit: Audit) -> Violations:
    reached = {skill.id: 0.0 for skill in audit.workspace.skills}
    for (person, skill_id), practice in audit.practice.items():
        if not audit.workspace.person_by_id[person].external:
            reached[skill_id] += practice.final
    for skill in audit.workspace.skills:
        if skill.target is not None and not at_least(reached[skill.id], skill.target):
            found = f"skill {skill.id} ends at {shown(reached[skill.id])}"
            yield Violation("target", f"{found}, below its target of {shown(skill.target)}")


RULES = (amounts, profiles, paces, evenness, times, targets)
