"""Why a search has no plan: a few rules that conflict, and changes that would each give one.

What each rule says and how it is mended is in `app.advise.rules`.
"""

import math
from collections.abc import Callable

from app.advise.conflict.demands import Demand, Demands, by_rule, essential, waiving
from app.advise.conflict.impossible import obstacles_to_required
from app.advise.conflict.mends import MendFinder
from app.advise.conflict.narrowing import Conflict, find_conflict
from app.advise.conflict.phrases import LeastCost, describe
from app.advise.conflict.trials import Trials
from app.advise.replan.prior import NO_PRIOR, Prior
from app.advise.rules.base import WHOLE, CandidateMend
from app.advise.rules.money import BUDGET, as_shown
from app.advise.rules.selection import REQUIRED
from app.advise.time_budget import best_of
from app.model.plan import Mend, Result, Witness
from app.model.tolerance import equal
from app.model.workspace import Workspace
from app.solve.core.stop import Stop

# The opening words of the reason that lists the mends, and of those that say what was left undone.
MENDING = "To get a plan, "
OUT_OF_TIME, STOPPED = "Time ran out before ", "The search was stopped before "
NEVER = "but can never be done"
NO_CAUSE = "the cause was found, but it is proven that no plan fits."

_NARROWING_SHARE, _COSTING_SHARE = 0.5, 0.1  # of the time left
_MOST_CAUSES = 5


class Explanation:
    """Fills in a result that has no plan. Each step is reported, so that it survives a timeout."""

    def __init__(
        self,
        workspace: Workspace,
        result: Result,
        stop: Stop,
        prior: Prior = NO_PRIOR,
        report: Callable[[Result], None] = lambda result: None,
    ) -> None:
        self._workspace, self._result, self._stop = workspace, result, stop
        self._prior, self._report = prior, report
        self.demands, self._trials = Demands(workspace, prior.pins), Trials()
        self.conflicts: list[Conflict] = []
        self._causes: list[str] = []
        self._mends: list[CandidateMend] = []
        # These need no solver, so they are reported even when there is no time for anything else.
        self._obstacles = obstacles_to_required(self.demands.unpinned)

    def whole(self) -> Result:
        """The causes and the mends. Without a proof no rule is blamed, and seeking a mend may find a plan."""
        conflict = Conflict([], cut_short=True)
        if self._result.status == "infeasible":
            self._report(self._so_far())
            conflict = self._first_conflict(self._stop.within(_NARROWING_SHARE * self._stop.remaining))
        mender = MendFinder(
            self._workspace, self._prior, self.demands, conflict, self._trials, self._add_cause
        )
        for mend in mender.mends(self._stop):
            if not mend.overrides:
                return self._result.replace(status="feasible", reasons=[], plans=[mend.plan])
            if all(mend.overrides != other.overrides for other in self._mends):
                self._mends.insert(0, mend)
                self._report(self._so_far())
        if not conflict.cut_short:
            self._explain_dropped_projects()
        return self._so_far()

    def causes(self) -> list[str]:
        """The causes alone, without mends. With too little time, there may be none."""
        self._first_conflict(self._stop)
        return self._known_causes()

    def _first_conflict(self, stop: Stop) -> Conflict:
        conflicting = self.demands.each
        if self._obstacles:
            # One impossible project explains the failure, so the other aims are left out of the first
            # conflict.
            first = Demand(REQUIRED, next(iter(self._obstacles)))
            conflicting = [each for each in conflicting if each.rule.role != "aim" or each == first]
        conflict = find_conflict(self.demands, conflicting, self._trials, stop)
        # An impossible project says more than a partly narrowed conflict, and a partial list of aims says
        # nothing.
        telling = conflict.complete or len(by_rule(conflict.demands)) > 1
        if telling and not (conflict.cut_short and self._obstacles):
            self._add_cause(conflict)
        return conflict

    def _explain_dropped_projects(self) -> None:
        """Explain why a mend drops a required project that none of the reported causes names."""
        released = {
            Demand(REQUIRED, id) for mend in self._mends for id in mend.overrides.get("decisions", ())
        }
        released.intersection_update(self.demands.each)
        for _ in range(_MOST_CAUSES - len(self._known_causes())):
            told = {each for conflict in self.conflicts for each in conflict.demands}
            told.update(Demand(REQUIRED, project) for project in self._obstacles)
            other_aims = (each for each in told if each.rule.role == "aim" and each.rule is not REQUIRED)
            kept = self.demands.others([*(told & released), *other_aims])
            stop = self._stop.within(self._stop.remaining / 2)
            if released <= told or self._trials.any_plan(self.demands.keeping(kept), stop) != "infeasible":
                return
            conflict = find_conflict(self.demands, kept, self._trials, stop)
            rules = {each for each in conflict.demands if each.rule.role != "aim"}
            if conflict.cut_short or (rules and rules <= told):
                return
            self._add_cause(conflict)

    def _add_cause(self, conflict: Conflict) -> None:
        if conflict not in self.conflicts:
            self.conflicts.append(conflict)
            cause = self._as_obstacle(conflict) or describe(
                self.demands, conflict, self._least_cost(conflict)
            )
            self._causes.append(cause)
            self._report(self._so_far())

    def _as_obstacle(self, conflict: Conflict) -> str | None:
        """Describe a conflict about one project as that project's obstacle, in the more informative words."""
        aims = [each for each in conflict.demands if each.rule.role == "aim"]
        if len(aims) != 1 or aims[0].rule is not REQUIRED or aims[0].subject not in self._obstacles:
            return None
        project, obstacle = aims[0].subject, self._obstacles.pop(aims[0].subject)
        same = obstacles_to_required(self.demands.keeping(conflict.demands)).get(project) == obstacle
        has_figures = any(each.rule.role == "limit" for each in conflict.demands)
        return self._impossible_reason(project, obstacle) if same and has_figures else None

    def _impossible_reason(self, project: str, obstacle: str) -> str:
        return f"{self._workspace.project_by_id[project].label} is required, {NEVER}. {obstacle}"

    def _least_cost(self, conflict: Conflict) -> LeastCost | None:
        """A solver's lower bound on cost. The cost of a plan that was merely found would overstate it."""
        budget = Demand(BUDGET, WHOLE)
        if budget not in conflict.demands or not conflict.complete:
            return None
        aims = [each for each in self.demands.others(conflict.demands) if each.rule.role == "aim"]
        trial = essential(waiving(self.demands.workspace, [budget, *aims]))
        result = self._trials.best(trial, "cost", self._stop.within(_COSTING_SHARE * self._stop.remaining))
        if result.bound is None or -result.bound <= (self._workspace.rules.budget or 0):
            return None
        if (plan := best_of(result)) and equal(plan.measures.cost, -result.bound):
            return LeastCost(as_shown(plan.measures.cost, math.ceil), exact=True)
        return LeastCost(as_shown(-result.bound, math.floor), exact=False)

    def _known_causes(self) -> list[str]:
        causes = [*self._causes, *(self._impossible_reason(*each) for each in self._obstacles.items())]
        if len(causes) > _MOST_CAUSES:
            causes[_MOST_CAUSES - 1 :] = [f"There are {len(causes) - _MOST_CAUSES + 1} more causes."]
        return causes

    def _so_far(self) -> Result:
        reasons = self._result.reasons
        if self._result.status == "infeasible":
            reasons = self._known_causes()
            before = STOPPED if self._stop.cancelled() else OUT_OF_TIME
            if not reasons:
                reasons.append(before + NO_CAUSE)
            elif any(conflict.cut_short for conflict in self.conflicts):
                reasons.append(f"{before}the cause could be narrowed down any further.")
            elif not self._mends:
                reasons.append(f"{before}a change that gives a plan was found.")
        if self._mends:
            reasons = [*reasons, f"{MENDING}{'; or '.join(mend.text for mend in self._mends)}."]
        return self._result.replace(
            reasons=reasons,
            mends=[Mend(text=mend.text, overrides=mend.overrides) for mend in self._mends],
            witnesses=[Witness(mend.overrides, mend.plan) for mend in self._mends if mend.plan],
        )
