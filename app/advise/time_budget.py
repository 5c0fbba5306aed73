"""The time, progress and cancellation that the several solves behind one answer share."""

import math
from collections.abc import Callable

from app.model.base import Record
from app.model.checker import check
from app.model.limits import model_size
from app.model.plan import Plan, Result
from app.model.workspace import Workspace
from app.solve import Request, solve
from app.solve.core.stop import Stop


class Step(Record):
    """How far an answer has come."""

    done: int
    total: int
    label: str


class TimeBudget:
    """Divides one answer's time limit among its steps, and reports their progress."""

    def __init__(self, stop: Stop, on_step: Callable[[Step], None] = lambda step: None) -> None:
        self.stop = stop
        self._on_step = on_step
        self._done = self._total = 0

    def expect(self, steps: int) -> None:
        """Say how many steps are still to come, so that each gets its share of the time."""
        self._total = self._done + steps

    def step(self, label: str, share: float | None = None) -> Stop:
        """Begin a step with a `share` of the time left, by default an even one. Unused time carries over."""
        self._total = max(self._total, self._done + 1)
        self._on_step(Step(done=self._done, total=self._total, label=label))
        seconds = self.stop.remaining * (share or 1 / (self._total - self._done))
        self._done += 1
        return self.stop.within(seconds)

    def solve(
        self, label: str, workspace: Workspace, *, start: Plan | None = None, method: str = "auto"
    ) -> Result:
        """Solve as one step, from `start` and near it. Once the time is spent, the result is "unknown"."""
        stop = self.step(label)
        if (seconds := stop.remaining) <= 0:
            return Result(status="unknown")
        request = Request(method=method, time_limit=min(seconds, 3600))
        return solve(workspace, request, baseline=start, cancelled=stop.cancelled)


def live_seconds(workspace: Workspace) -> float:
    """A time limit for an answer that someone waits for in a meeting: a moment, unless the model is large."""
    return min(max(model_size(workspace) / 1000, 2.4), 30)


def editing_seconds(workspace: Workspace) -> float:
    """A time limit for mending a plan after an edit by hand. Most of the plan stays, so less will do."""
    return min(max(model_size(workspace) / 2500, 1.6), 15)


def best_of(result: Result) -> Plan | None:
    return next(iter(result.plans), None)


def best_fitting(workspace: Workspace, *plans: Plan) -> Plan:
    """The plan that scores highest in this workspace, or the first if none keeps its rules."""

    def score(plan: Plan) -> float:
        verdict = check(workspace, plan)
        return verdict.measures.score if verdict.ok and verdict.measures else -math.inf

    return max(plans, key=score)


def is_proven(*results: Result) -> bool:
    return all(result.status in ("optimal", "infeasible") for result in results)
