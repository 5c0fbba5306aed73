"""The solves behind an explanation."""

import threading
from collections import deque
from typing import Literal

from app.advise.conflict.demands import essential
from app.advise.conflict.impossible import obstacles_to_required
from app.advise.replan.prior import fitted
from app.advise.time_budget import best_of
from app.advise.variants import aiming_at
from app.model.plan import Measure, Plan, Result
from app.model.workspace import Workspace
from app.solve import Request, solve
from app.solve.core.stop import Stop

Outcome = Plan | Literal["infeasible", "unknown"]


class Trials:
    """Runs feasibility trials. They differ little, so recent plans are checked before a solver is started."""

    def __init__(self) -> None:
        self._recent: deque[Plan] = deque(maxlen=4)

    def any_plan(
        self, workspace: Workspace, stop: Stop, *likely: Plan | None, start: Plan | None = None
    ) -> Outcome:
        """`likely` plans may fit as they are. `start` nearly does, and a search begins from it."""
        for known in (*likely, Plan(), *self._recent):
            if plan := fitted(workspace, known):
                return plan
        if obstacles_to_required(workspace):
            return "infeasible"
        found = threading.Event()
        result = self._solve(aiming_at(essential(workspace), None), stop.until(found.is_set), start, found)
        return best_of(result) or ("infeasible" if result.status == "infeasible" else "unknown")

    def best(self, workspace: Workspace, measure: Measure, stop: Stop, start: Plan | None = None) -> Result:
        aiming = aiming_at(workspace, measure)
        known = filter(None, (fitted(aiming, plan) for plan in (start, *self._recent)))
        start = max(known, key=lambda plan: plan.measures.score, default=None)
        return self._solve(aiming, stop, start, threading.Event())

    def _solve(self, workspace: Workspace, stop: Stop, start: Plan | None, found: threading.Event) -> Result:
        if (seconds := stop.remaining) <= 0:
            return Result(status="unknown")
        result = solve(
            workspace,
            Request(time_limit=seconds),
            start=start,
            on_progress=lambda so_far: found.set() if so_far.plans else None,
            cancelled=stop.cancelled,
        )
        self._recent.extendleft(result.plans)
        return result
