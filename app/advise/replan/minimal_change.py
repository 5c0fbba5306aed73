"""After solving again, undo the changes that the score does not ask for."""

import math
from collections.abc import Collection

from app.advise.replan.changes import changes
from app.advise.replan.prior import fitted
from app.advise.time_budget import TimeBudget, best_of
from app.advise.variants import with_portfolio, with_tasks
from app.model.base import expand
from app.model.plan import Plan, Result
from app.model.workspace import Task, Workspace

# A proven score is kept exactly. An unproven one varies by more than this from one search to the next.
_NOISE, _ROUNDING = 1e-3, 1e-9
# A search with a warm start was asked to better that plan, so it gives up at most this share of its gain.
_SHARE_OF_GAIN = 0.1


def least_score(result: Result, warm_start: Plan | None = None) -> float:
    """The lowest score that is accepted in place of the result's, for a plan nearer to the baseline."""
    best = result.plans[0].measures.score
    size = max(abs(best), 1)
    slack = 0 if result.status == "optimal" else _NOISE * size
    if warm_start:
        slack = min(slack, _SHARE_OF_GAIN * (best - warm_start.measures.score))
    return best - max(slack, _ROUNDING * size)


def search_stays_near(workspace: Workspace, baseline: Plan) -> bool:
    """Under shared staffing, `auto` itself keeps a baseline's projects, people and dates.

    `minimise_changes` would then only trade away people that were kept.
    """
    return not workspace.dedicated and any(row.person for row in baseline.assignments)


def as_before(workspace: Workspace, old: Plan, least: float) -> Plan | None:
    """The old plan, if it still keeps every rule and reaches this score."""
    unchanged = fitted(workspace, old)
    return unchanged if unchanged and unchanged.measures.score >= least else None


def minimise_changes(
    workspace: Workspace, old: Plan, new: Plan, least: float, time_budget: TimeBudget
) -> Plan:
    """A plan of at least this score that keeps as much of the old portfolio and dates as could be found.

    With dedicated staffing, it first tries to keep everyone on their packages.
    """
    if workspace.dedicated:
        time_budget.expect(4)
        same_people = _with_same_people(workspace, old)
        variant = with_portfolio(same_people, new.selected)
        found = fitted(variant, new) or best_of(time_budget.solve("Keeping people", variant, start=old))
        if found and found.measures.score >= least:
            workspace, new = same_people, found

    def attempt(portfolio: Collection[str], held: Collection[str]) -> Plan | None:
        variant = _held(with_portfolio(workspace, portfolio), old, set(held))
        found = best_of(time_budget.solve("Keeping what need not change", variant, start=new))
        return found if found and found.measures.score >= least else None

    time_budget.expect(3)
    was = set(old.selected)
    wished = {
        p.id for p in workspace.projects if p.decision == "in" or (p.decision == "open" and p.id in was)
    }
    if wished != set(new.selected) and (found := attempt(wished, was) or attempt(wished, ())):
        new = found
    moved = [move.project for move in changes(old, new, workspace).moved]
    if not moved or (found := attempt(new.selected, was)):
        return found if moved and found else new
    held = was.difference(moved)
    time_budget.expect(min(len(moved), 4))
    for project in moved if len(moved) > 1 else ():
        if found := attempt(new.selected, held | {project}):
            new, held = found, held | {project}
    return new


def _with_same_people(workspace: Workspace, old: Plan) -> Workspace:
    """Each package is for the person who had it, where today's rules allow that."""
    holder = {(row.task, row.need): row.person for row in old.assignments}

    def may_stay(person: str, task: Task, skill: str) -> bool:
        named = task.named_work.get(skill) or task.people.get(skill) or [person]
        is_able = (person, skill) in workspace.holdings and any(
            expand(workspace.person_by_id[person].capacity, 1)
        )
        return is_able and person in named and person not in workspace.project_of[task.id].excluded

    def hold(task: Task) -> Task:
        had = ((skill, holder.get((task.id, skill))) for skill in task.needs)
        kept = {skill: [person] for skill, person in had if person and may_stay(person, task, skill)}
        return task.replace(people=task.people | kept)

    return with_tasks(workspace, hold)


def _held(workspace: Workspace, old: Plan, projects: set[str]) -> Workspace:
    """These projects' tasks may use only the periods of their old spans, where today's rules allow those."""

    def hold(task: Task) -> Task:
        span = old.span_of.get(task.id)
        if span is None or workspace.project_of[task.id].id not in projects:
            return task
        earliest, deadline = math.floor(span.start + 1e-6) + 1, math.ceil(span.end - 1e-6)
        if earliest < task.earliest or earliest > (task.latest_start or earliest):
            return task
        if deadline > workspace.deadline(task):
            return task
        latest_start = task.latest_start if workspace.dedicated else earliest
        return task.replace(earliest=earliest, latest_start=latest_start, deadline=deadline)

    return with_tasks(workspace, hold)
