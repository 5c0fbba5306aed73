"""The checker, which decides whether a plan is valid. It shares only the learning curves with methods."""

from dataclasses import dataclass

from app.model.checker import form, people, schedule, selection, supply, teams, work
from app.model.checker.audit import Audit, Violation
from app.model.measures import measure
from app.model.plan import Measures, Plan
from app.model.workspace import Workspace

__all__ = ["Verdict", "Violation", "check"]

_RULES = (*selection.RULES, *schedule.RULES, *work.RULES, *supply.RULES, *teams.RULES, *people.RULES)


@dataclass(frozen=True)
class Verdict:
    """The rules that a plan breaks, and its measures. A plan that does not fit the workspace has none."""

    violations: list[Violation]
    measures: Measures | None

    @property
    def ok(self) -> bool:
        return not self.violations


def check(workspace: Workspace, plan: Plan) -> Verdict:
    if malformed := list(form.violations(workspace, plan)):
        return Verdict(malformed, None)
    audit = Audit(workspace, plan)
    violations = [violation for rule in _RULES for violation in rule(audit)]
    return Verdict(violations, measure(workspace, plan, audit.practice.values()))
