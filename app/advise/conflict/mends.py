"""Find mends: changes that make an infeasible workspace feasible. Each comes with a checked plan."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from app.advise.conflict.demands import Demand, Demands, by_rule, waiving
from app.advise.conflict.narrowing import Conflict, find_conflict
from app.advise.conflict.trials import Trials
from app.advise.replan.prior import Prior, fitted
from app.advise.replan.steering import amended
from app.advise.rules.base import CandidateMend, Rule
from app.advise.rules.money import BUDGET
from app.advise.scenarios.overrides import Overrides
from app.advise.time_budget import best_of
from app.model.errors import InputError
from app.model.parsing import parse
from app.model.plan import Measure, Plan, Result
from app.model.workspace import Workspace
from app.solve.core.stop import Stop

_WAYS_OF_A_RULE = 3
_FURTHER_CONFLICTS = 4  # further conflicts that one mend may also have to resolve
_RULES_OF_A_MEND = 2  # rules that one mend may ease; no limit if it drops aims, so that a mend always exists


@dataclass
class _Situation:
    workspace: Workspace
    plan: Plan
    baseline: Plan | None
    blamed: Collection[str]
    stop: Stop
    trials: Trials

    def best(self, variant: Workspace, measure: Measure) -> Plan:
        return best_of(self._search(variant, measure)) or self.plan

    def cheapest(self, variant: Workspace) -> tuple[Plan, bool]:
        result = self._search(variant, "cost")
        return best_of(result) or self.plan, result.status == "optimal"

    def _search(self, variant: Workspace, measure: Measure) -> Result:
        return self.trials.best(variant, measure, self.stop.within(0.8 * self.stop.remaining), self.plan)


@dataclass
class MendFinder:
    """Finds mends for one conflict. `on_conflict` receives any further conflicts that a mend must resolve."""

    workspace: Workspace
    prior: Prior
    demands: Demands
    conflict: Conflict
    trials: Trials
    on_conflict: Callable[[Conflict], None]

    def mends(self, stop: Stop) -> Iterator[CandidateMend]:
        """Yield mends, each with its plan. One with no overrides is a plan of the unchanged workspace.

        Dropping an aim is tried first because it is the most certain to work, though it is offered last.
        """
        ways = self._ways()[::-1]
        for done, (waived, natural) in enumerate(ways):
            turn, further = stop.within(stop.remaining / (len(ways) - done)), list[Conflict]()
            plan = self._plan_without(waived, further if natural else None, turn)
            mend = self._eased(waived, plan, turn) if plan else None
            # A conflict that remains after an aim is dropped is a separate cause. Any other only explains its
            # mend.
            for conflict in further if mend or waived[0].rule.role == "aim" else ():
                self.on_conflict(conflict)
            if mend:
                yield mend

    def _ways(self) -> list[tuple[list[Demand], bool]]:
        """The sets of demands to waive, each with whether it is its rule's first choice. Aims come last."""
        ways = {
            rule: rule.ways(self.demands.unpinned, subjects)[:_WAYS_OF_A_RULE]
            for rule, subjects in by_rule(self.conflict.demands).items()
            if rule not in self.conflict.pooled
        }
        # If no subjects are known, these rules can still find a mend, by keeping as many subjects as fit.
        for rule, subjects in by_rule(self.demands.each).items():
            if (rule.role == "aim" or rule is BUDGET) and (
                rule in self.conflict.pooled or self.conflict.cut_short
            ):
                ways.setdefault(rule, [subjects])
        return [
            ([Demand(rule, subject) for subject in way], not self.conflict.cut_short and way is ways[rule][0])
            for rule in sorted(ways, key=lambda rule: rule.role == "aim")
            for way in ways[rule]
        ]

    def _plan_without(self, waived: list[Demand], further: list[Conflict] | None, stop: Stop) -> Plan | None:
        """A plan with `waived` waived. If `further` is a list, part of each new conflict is waived too."""
        while True:
            kept = self.demands.others(waived)
            outcome = self.trials.any_plan(self.demands.keeping(kept), stop.within(0.6 * stop.remaining))
            if outcome != "infeasible" or further is None or len(further) == _FURTHER_CONFLICTS:
                return outcome if isinstance(outcome, Plan) else None
            conflict = find_conflict(self.demands, kept, self.trials, stop.within(0.6 * stop.remaining))
            if conflict.cut_short or conflict.pooled or not (more := self._next_to_waive(conflict, waived)):
                return None
            further.append(conflict)
            waived += [demand for demand in more if demand not in waived]

    def _next_to_waive(self, conflict: Conflict, waived: list[Demand]) -> list[Demand]:
        """What to waive of a further conflict: the same rule if possible, or else an aim that may go."""
        subjects, eased = by_rule(conflict.demands), by_rule(waived)
        rules = sorted(subjects, key=lambda rule: rule not in eased)
        if waived[0].rule.role != "aim":
            kept = {
                each.rule
                for each in conflict.demands
                if each.rule.role == "aim" and each in self.conflict.demands
            }
            rules = [r for r in rules if r not in kept and (r in eased or len(eased) < _RULES_OF_A_MEND)]
        ways = ((rule, way) for rule in rules for way in rule.ways(self.demands.unpinned, subjects[rule]))
        return next(([Demand(rule, subject) for subject in way] for rule, way in ways), [])

    def _eased(self, waived: list[Demand], plan: Plan, stop: Stop) -> CandidateMend | None:
        """Restore the waived rules one by one, aims first, each eased no more than it must be."""
        rules = sorted(by_rule(waived), key=lambda rule: rule.role != "aim")
        texts, overrides = [], dict[str, Any]()
        for done, rule in enumerate(rules):
            later = [each for each in waived if each.rule in rules[done + 1 :]]
            turn = stop.within(stop.remaining / (len(rules) - done))
            step = self._ease(rule, by_rule(waived)[rule], overrides, later, plan, turn)
            if step is None or step.plan is None:
                return None
            if overrides and not step.text and rule is waived[0].rule and rule.role != "aim":
                return None  # dropping the aims is enough, which is a separate mend
            overrides, plan = step.overrides, step.plan
            texts += [step.text] if step.text else []
        whole = parse(Overrides, overrides)
        proof = fitted(amended(self.workspace, self.prior.pins, whole), plan)
        return CandidateMend(", and ".join(texts), whole.to_data(), proof) if proof else None

    def _ease(
        self,
        rule: Rule,
        subjects: list[str],
        so_far: dict[str, Any],
        later: list[Demand],
        plan: Plan,
        stop: Stop,
    ) -> CandidateMend | None:
        """The rule's first mend that gives a plan, with the overrides `so_far` and the `later` waived."""

        def under(overrides: dict[str, Any]) -> Workspace:
            return waiving(
                amended(self.demands.workspace, self.prior.pins, parse(Overrides, overrides)), later
            )

        blamed = {each.subject for each in self.conflict.demands}
        situation = _Situation(under(so_far), plan, self.prior.baseline, blamed, stop, self.trials)
        # The rule may need no easing after all: other rules were eased enough, or the attempt finds a plan.
        as_it_is, candidates = [CandidateMend("", {})], rule.mends(situation, subjects)
        for candidate in chain(as_it_is, candidates) if so_far else chain(candidates, as_it_is):
            overrides = _joined(so_far, candidate.overrides)
            try:
                eased = under(overrides)
            except InputError:
                continue  # such as a start that the project's own dates rule out
            outcome = self.trials.any_plan(eased, stop.within(stop.remaining / 2), candidate.plan, plan)
            if isinstance(outcome, Plan):
                return CandidateMend(candidate.text, overrides, outcome)
        return None


def _joined(first: Any, second: Any) -> Any:
    if isinstance(first, dict):
        return first | {key: _joined(first.get(key), value) for key, value in second.items()}
    return [*first, *second] if isinstance(first, list) else second
