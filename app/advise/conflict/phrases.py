"""A conflict in a manager's words."""

from collections.abc import Collection
from typing import NamedTuple

from app.advise.conflict.demands import Demands, by_rule, essential, waiving
from app.advise.conflict.eligibility import contradictions
from app.advise.conflict.narrowing import Conflict
from app.advise.rules.base import Rule
from app.advise.rules.money import BUDGET
from app.advise.rules.people import NAMED_PEOPLE, NAMED_WORK
from app.advise.rules.schedule import DEADLINE, MIN_DURATION, Pinned
from app.advise.rules.selection import PREREQUISITE, REQUIRED
from app.advise.rules.supply import STAFF, TARGET
from app.model import wording
from app.model.workspace import Workspace


class LeastCost(NamedTuple):
    """What a conflict's aims are proven to cost, and whether a plan costs just that."""

    amount: float
    exact: bool


def describe(demands: Demands, conflict: Conflict, least_cost: LeastCost | None = None) -> str:
    """Such as "Portal and App are both required and need €120; the budget is €100.\""""
    # Describe it on a workspace with no pins and no dummy staff, whose groups hold only required projects.
    others = (each for each in demands.others(conflict.demands) if each.rule is not STAFF)
    workspace = waiving(demands.unpinned, others)
    workspace = essential(workspace) if conflict.complete else workspace
    subjects = by_rule(conflict.demands)
    said = {
        rule: rule.summary(its) if rule in conflict.pooled else rule.reason(workspace, its)
        for rule, its in subjects.items()
    }
    if least_cost:
        amount = ("" if least_cost.exact else "at least ") + wording.money(
            least_cost.amount, workspace.currency
        )
        if said.keys() == {REQUIRED, BUDGET}:
            said[REQUIRED] += f" and {'need' if subjects[REQUIRED][1:] else 'needs'} {amount}"
        else:
            said[BUDGET] = f"the work costs {amount}, and {said.pop(BUDGET)}"
    # A pin says already that its project must be done.
    pinned = {each.subject for each in conflict.demands if isinstance(each.rule, Pinned)}
    implied = not least_cost and pinned.issuperset(subjects.get(REQUIRED, ()))
    clauses = [clause for rule, clause in said.items() if not (implied and rule is REQUIRED)]
    if conflict.alone and all(rule.role != "limit" for rule in said):
        clauses += _the_work_itself(workspace, said)
    elif conflict.alone and _only_names_people(workspace, said):
        clauses.append("those who are named do not have the time for that")
    elif conflict.complete and all(rule.role == "aim" for rule in said):
        clauses.append("no plan does all of that")
    sentence = "; ".join(clauses)
    return f"{sentence[0].upper()}{sentence[1:]}."


def _only_names_people(workspace: Workspace, rules: Collection[Rule]) -> bool:
    """More staff is no help to named people, so their time is to blame without being among the rules."""
    limits = {rule for rule in rules if rule.role == "limit"}
    contradictory = any(any(contradictions(workspace, task)) for task in workspace.task_by_id.values())
    return limits <= {NAMED_PEOPLE, NAMED_WORK} and TARGET not in rules and not contradictory


def _the_work_itself(workspace: Workspace, rules: Collection[Rule]) -> list[str]:
    """The explanation for a conflict that involves no limit, only the work itself."""
    if TARGET in rules:
        return ["no plan brings the staff that far"]
    if any(group.min > len(group.projects) for group in workspace.groups):
        return []
    end = wording.day(workspace.calendar.last_day(workspace.periods))
    room = f"the planning horizon, which ends on {end}"
    if any(rule.role == "timing" and rule not in (PREREQUISITE, MIN_DURATION) for rule in rules):
        room = "that time" if DEADLINE in rules else f"what that leaves of {room}"
    return [f"the tasks, with their lengths and links, do not fit into {room}"]
