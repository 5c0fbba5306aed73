"""Which rules on teams and pace keep a proposal out of a plan that has the time and money for it."""

from app.advise.conflict.demands import Demands, by_rule
from app.advise.conflict.narrowing import find_conflict
from app.advise.conflict.trials import Trials
from app.advise.rules import TEAMS_AND_PACE
from app.advise.rules.base import Rule
from app.model import wording
from app.model.plan import Plan
from app.model.workspace import Workspace
from app.solve.core.stop import Stop


def team_rules_in(workspace: Workspace) -> dict[Rule, list[str]]:
    """Those that are in use, each with its subjects."""
    return {rule: subjects for rule in TEAMS_AND_PACE if (subjects := list(rule.subjects(workspace)))}


def team_obstacles(portfolio: Workspace, plan: Plan, stop: Stop) -> str:
    """A sentence, or nothing if `plan` can take in the whole portfolio, or if other rules are to blame."""
    if not (in_use := team_rules_in(portfolio)):
        return ""
    trials = Trials()
    outcome = trials.any_plan(portfolio, stop.within(stop.remaining / 2), start=plan)
    if outcome not in ("infeasible", "unknown"):
        return ""
    if outcome == "infeasible":
        demands = Demands(portfolio, {})
        conflict = find_conflict(demands, demands.each, trials, stop)
        blamed = {rule: its for rule, its in by_rule(conflict.demands).items() if rule in in_use}
        said = [
            rule.summary(its) if rule in conflict.pooled else rule.reason(portfolio, its)
            for rule, its in blamed.items()
        ]
        if said or conflict.alone:
            return f"It cannot join the rest of the plan, because {'; '.join(said)}." if said else ""
    rules = wording.listing(rule.summary(its) for rule, its in in_use.items())
    return (
        "There is time and money for it beside the rest of the plan, but the search found no way to fit it "
        f"in, given that {rules}."
    )
