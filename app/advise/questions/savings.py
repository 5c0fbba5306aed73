"""What optimising saves over rules of thumb: Heimerl's two for staffing, and ranking by value for cost."""

import re
from typing import ClassVar

from app.advise.questions.base import Answer, Question
from app.advise.surrogates import as_shared
from app.advise.time_budget import TimeBudget, best_of
from app.advise.unit_prices import unit_prices
from app.advise.variants import (
    aiming_at,
    with_budget,
    with_portfolio,
    with_projects,
    without_booking_price,
    without_targets,
)
from app.model import wording
from app.model.base import Record
from app.model.checker import check
from app.model.errors import InputError
from app.model.measures import net_benefit, score
from app.model.plan import Measures, Plan, Result
from app.model.tolerance import at_most
from app.model.workspace import Project, Workspace

_RANKING = "Proposals taken in order of value for cost"
_STAFFING_RULES = {
    "random-staffing": "The same proposals, staffed with whoever is free",
    "costliest-first": "The same proposals, staffing the dearest skills first",
}


class Rival(Record):
    """The plan that one rule of thumb gives.

    `saving` is the user's plan's net benefit less this one's. `note` says why there is no plan, or what rule
    it breaks.
    """

    title: str
    measures: Measures | None = None
    selected: list[str] = []
    saving: float | None = None
    note: str = ""


class Rivals(Answer):
    plan: Measures
    rivals: list[Rival]


class Savings(Question):
    """What the plan saves over two rules of thumb for staffing, and over ranking by value for cost."""

    methods: ClassVar[tuple[str, ...]] = ("auto", "greedy", *_STAFFING_RULES)

    def title(self, workspace: Workspace) -> str:
        return "How much better is this than a rule of thumb?"

    def usual_seconds(self, workspace: Workspace) -> float:
        return 12

    def answer(self, workspace: Workspace, plan: Plan, time_budget: TimeBudget) -> Rivals:
        time_budget.expect(4)
        rivals = []
        for method, title in _STAFFING_RULES.items() if workspace.people else ():
            try:
                rivals.append(_staffed_by(method, title, workspace, plan, time_budget))
            except InputError as refusal:
                rivals.append(Rival(title=title, note=_does_not_apply(refusal)))
        if any(project.decision == "open" for project in workspace.projects):
            rivals.append(_rival(workspace, _RANKING, _by_ranking(workspace, time_budget), plan))
        return Rivals(
            summary=_summary(workspace, plan, rivals), proven=False, plan=plan.measures, rivals=rivals
        )


def _does_not_apply(refusal: InputError) -> str:
    """Reword a method's refusal without the method and field names, which mean nothing to a manager."""
    what = re.sub(r"^.* cannot handle | \(`.*", "", refusal.faults[0].message)
    return f"Does not apply: this rule cannot allow for {what}."


def _staffed_by(method: str, title: str, workspace: Workspace, plan: Plan, time_budget: TimeBudget) -> Rival:
    """Staff the plan's projects by a rule of thumb, which has no eye on the budget or on skill targets.

    Holding it to them would only hide how it fails them.
    """
    unlimited = without_targets(with_budget(with_portfolio(workspace, plan.selected), None))
    result = time_budget.solve(title, without_booking_price(unlimited), method=method)
    rival, found = _rival(workspace, title, result, plan), best_of(result)
    flaws = _flaws(workspace, found) if found else ""
    return rival.replace(note=f"{flaws[0].upper()}{flaws[1:]}.") if flaws else rival


def _flaws(workspace: Workspace, plan: Plan) -> str:
    flaws, budget = [], workspace.rules.budget
    if budget is not None and not at_most(plan.measures.cost, budget):
        flaws.append(f"goes {wording.money(plan.measures.cost - budget, workspace.currency)} over the budget")
    if any(skill.target for skill in workspace.skills):
        missed = sum(each.rule == "target" for each in check(workspace, plan).violations)
        flaws += [f"misses {wording.count(missed, 'skill target')}"] if missed else []
    return wording.listing(flaws)


def _by_ranking(workspace: Workspace, time_budget: TimeBudget) -> Result:
    """Take proposals by value for cost while they fit, and then schedule and staff them with `auto`."""
    prices = unit_prices(workspace)
    priced = any(prices.values())

    def ranked(project: Project) -> Project:
        needs = [(need, work) for task in project.tasks for need, work in task.needs.items()]
        cost = sum(work * (prices[need] if priced else 1) for need, work in needs)
        loses = priced and workspace.goal.value * project.value < workspace.goal.cost * cost
        decision = (
            "out" if loses and project.decision == "open" and project.id not in needed else project.decision
        )
        return project.replace(value=project.value / max(cost, 1e-9), decision=decision)

    needed = {other for project in workspace.projects for other in workspace.prerequisites(project)}
    needed.update(project for group in workspace.groups if group.min for project in group.projects)
    listed = without_targets(aiming_at(with_projects(as_shared(workspace), ranked), "value"))
    taken = time_budget.solve("Ranking by value for cost", listed, method="greedy")
    if (first := best_of(taken)) is None:
        return taken
    time_budget.expect(1)
    return time_budget.solve(
        "Staffing the ranked proposals", with_portfolio(workspace, first.selected), start=first
    )


def _rival(workspace: Workspace, title: str, result: Result, plan: Plan) -> Rival:
    if (found := best_of(result)) is None:
        return Rival(title=title, note="Found no plan that keeps every rule.")
    measures = found.measures.replace(score=score(workspace.goal, found.measures))
    saving = net_benefit(workspace.goal, plan.measures) - net_benefit(workspace.goal, measures)
    return Rival(title=title, measures=measures, selected=found.selected, saving=saving)


def _summary(workspace: Workspace, plan: Plan, rivals: list[Rival]) -> str:
    """One sentence on choosing and one on staffing, since the staffing rules reuse the plan's choice."""

    def comparison(rival: Rival) -> str:
        saving = rival.saving or 0
        places = rival.measures.bookings - plan.measures.bookings if rival.measures else 0
        teams = f", with {wording.places_more(places)}" if places and workspace.goal.bookings else ""
        if abs(saving) < 1e-4:
            return f"does as well as this plan{teams}"
        amount = wording.measure(workspace, "score", abs(saving))
        return f"does {amount} {'worse' if saving > 0 else 'better'} than this plan{teams}"

    scored = sorted((rival for rival in rivals if rival.measures), key=lambda rival: rival.saving or 0)
    sentences = [
        f"Taking proposals in order of value for cost {comparison(each)}."
        if each.measures
        else "Taking proposals in order of value for cost gave no plan."
        for each in rivals
        if each.title == _RANKING
    ]
    if staffing := next((rival for rival in scored if rival.title != _RANKING), None):
        flaw = f", and {staffing.note[0].lower()}{staffing.note[1:-1]}" if staffing.note else ""
        given = "Given this plan’s own choice of proposals, the" if sentences else "The"
        sentences.append(f"{given} best rule of thumb for staffing {comparison(staffing)}{flaw}.")
    return " ".join(sentences) if scored else "No rule of thumb finds a plan here."
