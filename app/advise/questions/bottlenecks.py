"""Estimate bottlenecks from shadow prices. The estimates are only used to shortlist remedies."""

from collections import defaultdict
from dataclasses import dataclass, field

from app.advise.rules import SMALL_AND_STEADY
from app.advise.rules.base import without
from app.advise.surrogates import as_shared, dummy_skill, with_dummy_staff
from app.advise.variants import without_booking_price
from app.model.plan import Plan
from app.model.workspace import Workspace
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.model import Model
from app.solve.problem import Problem


@dataclass
class Scarcity:
    """How scarce each skill, resource and person is. Only the order within each kind is meaningful."""

    skills: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    resources: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    people: dict[str, float] = field(default_factory=lambda: defaultdict(float))


def scarcity(workspace: Workspace, plan: Plan, stop: Stop) -> Scarcity:
    """From the relaxed model's duals; where those say nothing, from the work that is asked for and done."""
    from app.solve.backends.highs.solver import solve  # which loads the solver

    found = Scarcity()
    for task in workspace.task_by_id.values():
        for need, work in task.needs.items():
            (found.skills if need in workspace.skill_by_id else found.resources)[need] += 1e-9 * work
    for row in plan.assignments:
        if row.person:
            found.people[row.person] += 1e-9 * row.time
    plain = without_booking_price(without(as_shared(workspace), SMALL_AND_STEADY))
    # The shadow price of a dummy person with almost no time is the price of their skill.
    model = Model(Problem(with_dummy_staff(plain, dict.fromkeys(workspace.skill_by_id, 1e-4))))
    duals = solve(model.matrix().continuous(), stop).duals
    for rule, price in ({} if duals is None else model.by_rule(duals)).items():
        if rule.kind == "capacity":
            skill = dummy_skill(rule.subject)
            (found.skills if skill else found.people)[skill or rule.subject] += abs(price)
        elif rule.kind in ("total", "resource_capacity"):
            found.resources[rule.subject] += abs(price)
    return found
