"""The answer in a sentence, and the figures behind it."""

from dataclasses import dataclass

from app.model import wording
from app.model.conditions import NO_CONDITIONS, Conditions
from app.model.grouping import grouped
from app.model.measures import is_outsourced
from app.model.plan import MEASURES, SIGN, Measures, Result
from app.model.tolerance import at_most, equal
from app.model.workspace import Workspace
from app.report.totals import Ledger

_OUTSOURCING = "Outsourcing"
_COST_KINDS = {"regular": "Staff", "overtime": "Overtime", "external": _OUTSOURCING, "resource": "Resources"}


@dataclass(frozen=True)
class Figure:
    measure: str
    label: str
    amount: float
    text: str
    note: str = ""


def certainty(
    workspace: Workspace, result: Result, conditions: Conditions = NO_CONDITIONS, *, mended: bool = False
) -> str:
    """How good the plan is known to be, as a sentence. A search proves nothing beyond its conditions."""
    if len(result.plans) > 1:
        return f"This is one of {wording.number(len(result.plans))} trade-offs."
    if conditions.traded:
        return "This is the only plan that the search for trade-offs found."
    under = " under the same conditions" if conditions.each else ""
    under += wording.counting_places(workspace)
    if result.status == "optimal":
        return f"No plan is better{under}." if conditions.each else f"This is the best possible plan{under}."
    if (room := wording.headroom(result)) is None:
        return f"This is the best plan found; a better one may exist{under}."
    if not wording.has_wide_gap(result):
        return f"This plan is {wording.certainty(result)}{under}."
    if mended and wording.is_first_plan(result):
        return f"This is an earlier plan, mended; a better one may exist{under}."
    # Beside a score of about nothing, a percentage says nothing.
    better = f"a plan up to {wording.at_most_percent(room)} better" if room < 10 else "a much better plan"
    if not wording.is_first_plan(result):
        found = f"This is the best plan that a full search found{under}."
        return f"{found} With rules on teams, {better} cannot be ruled out."
    return f"The search ended before it could rule out {better}{under}."


def headline(ledger: Ledger, *, first_plan: bool) -> str:
    sentence = _advice(ledger)
    return f"A first plan: {sentence[0].lower()}{sentence[1:]}" if first_plan else sentence


def _measures(ledger: Ledger) -> Measures:
    return ledger.plan.measures.before_price(ledger.workspace.goal.bookings)


def _advice(ledger: Ledger) -> str:
    workspace, measures = ledger.workspace, _measures(ledger)
    chosen, proposed = len(ledger.plan.selected), len(workspace.projects)
    if not chosen:
        return (
            f"Do none of the {wording.number(proposed)} proposals." if proposed > 1 else "Start no project."
        )
    if proposed == 1:
        what = f"Do “{workspace.projects[0].label}”"
    elif chosen == proposed:
        what = "Do both proposals" if chosen == 2 else f"Do all {wording.number(chosen)} proposals"
    else:
        what = f"Do {wording.number(chosen)} of {wording.number(proposed)} proposals"

    def worth(name: str) -> str:
        return wording.measure(workspace, name, measures[name], short=True)

    if _has_net_benefit(ledger):
        return f"{what}, for a net benefit of {worth('score')}."
    cost = f", at a cost of {worth('cost')}" if measures.cost else ""
    if measures.value:
        return f"{what}, for a value of {worth('value')}{cost}."
    return f"{what} by {wording.day(workspace.calendar.last_day(measures.duration))}{cost}."


def _has_net_benefit(ledger: Ledger) -> bool:
    """Without value the score is a negated cost or duration, and with nothing but value it repeats that."""
    measures = _measures(ledger)
    return bool(ledger.workspace.goal.value * measures.value) and not equal(measures.score, measures.value)


def figures(ledger: Ledger, conditions: Conditions) -> list[Figure]:
    """The measures that mean something in this workspace."""
    workspace, measures = ledger.workspace, _measures(ledger)
    calendar = workspace.calendar
    budget = conditions.own_budget if conditions.budget_changed else workspace.rules.budget
    notes = {}
    if _has_net_benefit(ledger):
        notes["score"] = _formula(ledger)
    if any(project.value for project in workspace.projects):
        notes["value"] = "of the chosen projects"
    if budget:
        limit = wording.money(budget, workspace.currency, short=True)
        notes["cost"] = f"{wording.percent(measures.cost / budget)} of the {limit} budget"
        if not at_most(measures.cost, budget):
            over = wording.money(measures.cost - budget, workspace.currency, short=True)
            notes["cost"] = f"{over} over the {limit} budget"
    elif measures.cost:
        notes["cost"] = wording.listing(kind.lower() for kind in costs(ledger))
    if any(skill.weight for skill in workspace.skills) and ledger.has_learning:
        notes["growth"] = "gains less losses, weighted by skill"
    if ledger.plan.selected and (workspace.periods > 1 or workspace.dedicated):
        notes["duration"] = f"until {wording.day(calendar.last_day(measures.duration))}"
    if workspace.goal.bookings and measures.bookings:
        notes["bookings"] = "their price is not a cost"
    return [
        Figure(
            name,
            value_headings(workspace)[0] if name == "value" else wording.MEASURE_NAMES[name],
            measures[name],
            wording.measure(workspace, name, measures[name]),
            note,
        )
        for name, note in notes.items()
    ]


def value_headings(workspace: Workspace) -> tuple[str, str]:
    """For what a chosen project is worth when it ends, and for the value that a proposal states."""
    discounted = workspace.calendar.discount_rate or workspace.calendar.discount_factors
    return ("Discounted value", "Value before discounting") if discounted else ("Value", "Value")


def _formula(ledger: Ledger) -> str:
    """Such as "value − 2 × cost + growth"."""
    terms = []
    for name in (each for each in MEASURES if each != "bookings"):
        if (weight := getattr(ledger.workspace.goal, name)) and ledger.plan.measures[name]:
            terms += [
                "+" if SIGN[name] > 0 else "−",
                name if weight == 1 else f"{wording.number(weight)} × {name}",
            ]
    return " ".join(terms[1:])


def costs(ledger: Ledger, project: str | None = None) -> dict[str, float]:
    rows = grouped(
        ledger.plan.assignments if project is None else ledger.by_project.get(project, ()),
        lambda row: _OUTSOURCING if is_outsourced(ledger.workspace, row) else _COST_KINDS[row.source],
    )
    totals = {kind: ledger.cost(rows.get(kind, ())) for kind in _COST_KINDS.values()}
    return {kind: total for kind, total in totals.items() if total}
