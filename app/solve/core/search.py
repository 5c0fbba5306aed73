"""The state that a method works with: its input, its stopping rule, and the plans and proofs so far."""

import itertools
import logging
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from app.model.checker import Violation, check
from app.model.measures import measure, score
from app.model.plan import MEASURES, SIGN, Measure, Measures, Plan, Status
from app.model.tolerance import TOLERANCE, at_least
from app.model.workspace import Goal, Workspace
from app.solve.core.archive import Archive
from app.solve.core.spans import tighten
from app.solve.core.stop import Stop
from app.solve.problem import Problem

OPTIMALITY_GAP = 1e-4
# A plan that the checker rejects, or a proof that a checked plan refutes, is a fault in some engine.
FAULT_LOG = logging.getLogger("app.solve.faults")


class Search:
    """One search for the best plan, or with `front` for the non-dominated ones. Threads may share it.

    `start` is a warm start, which may be infeasible, and `baseline` is a plan to stay near. `limits` are
    epsilon constraints: values that a plan's measures must be no worse than. Only a method that traces a
    front sets them, on its subsearches.
    """

    def __init__(
        self,
        workspace: Workspace,
        stop: Stop,
        *,
        seed: int = 1,
        start: Plan | None = None,
        baseline: Plan | None = None,
        front: Sequence[Measure] = (),
        limits: Mapping[Measure, float] | None = None,
        on_change: Callable[["Search"], None] = lambda search: None,
    ) -> None:
        self.workspace = workspace
        self.stop = stop
        self.seed = seed
        self.random = np.random.default_rng(seed)
        self.start = start
        self.baseline = baseline
        self.front = tuple(front)
        self.limits = dict(limits or {})
        self.bound: float | None = None
        self.thorough = False  # see `Result.thorough`
        self.reasons: list[str] = []
        self.rejections: list[Violation] = []  # one for each infeasible plan offered, which is always a bug
        self._infeasible = False
        self._refuted = False
        self._archive = Archive(self.front or ("score",))
        self._on_change = on_change
        self._parent: Search | None = None
        self._lock = threading.RLock()

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.workspace)

    @property
    def plans(self) -> list[Plan]:
        return self._archive.plans

    @property
    def best(self) -> Plan | None:
        return max(self.plans, key=lambda plan: plan.measures.score, default=None)

    @property
    def status(self) -> Status:
        if (best := self.best) is None:
            return "infeasible" if self._infeasible else "unknown"
        if self.bound is None or self.front:
            return "feasible"
        room = max(OPTIMALITY_GAP * abs(best.measures.score), 1e-9)
        return "optimal" if self.bound - best.measures.score <= room else "feasible"

    @property
    def done(self) -> bool:
        """Whether time is up, or nothing is left to prove."""
        return self.stop.expired or self.status in ("optimal", "infeasible")

    def iterations(self) -> Iterator[int]:
        """Count a method's iterations, from 0, until the search is done or has had its number of them."""
        counter = itertools.count() if self.stop.iterations is None else range(self.stop.iterations)
        return itertools.takewhile(lambda _: not self.done, counter)

    def would_keep(self, measures: Measures) -> bool:
        """Whether a plan with these measures is worth building and offering."""
        with self._lock:
            return self._within_limits(measures) and self._archive.admits(measures)

    def offer(self, plan: Plan, *, ties: bool = False) -> Plan | None:
        """Check a plan, and keep it if it is better; with `ties`, also in place of an equal one.

        Returns the plan with tight spans and recomputed measures, kept or not, or None if it breaks a rule.
        """
        verdict = check(self.workspace, plan)
        if verdict.violations or verdict.measures is None:
            FAULT_LOG.error("plan rejected", extra={"rule": verdict.violations[0].rule})
            self._reject(verdict.violations[0])
            return None
        plan = self._tightened(plan.replace(measures=verdict.measures))
        self._keep(plan, ties)
        return plan

    def adopt_start(self) -> Plan | None:
        """Keep the starting plan, if it still keeps every rule."""
        usable = self.start is not None and check(self.workspace, self.start).ok
        return self.offer(self.start) if usable and self.start else None

    def settle_for(self, plan: Plan) -> None:
        """Keep a plan that has been offered, even in place of a better one: it is nearer to the baseline."""
        with self._lock:
            if plan is not self.best and self._within_limits(plan.measures):
                self._archive = Archive(("score",))
                self._keep(plan, ties=True)

    @contextmanager
    def stopping_at(self, stop: Stop) -> Iterator[None]:
        """Give an engine only a part of the time."""
        whole, self.stop = self.stop, stop
        try:
            yield
        finally:
            self.stop = whole

    def prove_bound(self, bound: float) -> None:
        """Record an upper bound on the score. It must hold for the true model, not just an approximation."""
        with self._lock:
            if not self._refuted and np.isfinite(bound) and (self.bound is None or bound < self.bound):
                self.bound = float(bound)
                self._check_proofs()
                self._on_change(self)

    def prove_infeasible(self, *reasons: str) -> None:
        """Record that no plan within the limits exists, in the true model and not just an approximation."""
        with self._lock:
            self._infeasible = True
            self.reasons += reasons
            self._check_proofs()

    def subsearch(
        self,
        seconds: float,
        *,
        goal: Goal | None = None,
        limits: Mapping[Measure, float] | None = None,
        start: Plan | None = None,
        seed: int | None = None,
    ) -> "Search":
        """A child search with its own goal, limits and proofs, whose plans are also offered to this one."""
        problem = self.problem if goal is None else self.problem.with_goal(goal)
        seed = int(self.random.integers(2**31)) if seed is None else seed
        limits = {**self.limits, **(limits or {})}
        child = Search(problem.workspace, self.stop.within(seconds), seed=seed, start=start, limits=limits)
        child.problem, child._parent = problem, self
        return child

    def _within_limits(self, measures: Measures) -> bool:
        return all(at_least(SIGN[name] * measures[name], SIGN[name] * n) for name, n in self.limits.items())

    def _tightened(self, plan: Plan) -> Plan:
        tight = tighten(self.problem, plan)
        if tight is plan:
            return plan
        measures = measure(self.workspace, tight)
        # A project may be worth more for ending later.
        return tight.replace(measures=measures) if measures.value >= plan.measures.value else plan

    def _keep(self, plan: Plan, ties: bool) -> None:
        with self._lock:
            if self._within_limits(plan.measures) and self._archive.admits(plan.measures, ties=ties):
                self._archive.add(plan)
                self._check_proofs()
                self._on_change(self)
        if parent := self._parent:
            rescored = plan.measures.replace(score=score(parent.workspace.goal, plan.measures))
            parent._keep(plan.replace(measures=rescored), ties)

    def _check_proofs(self) -> None:
        """Discard a bound or proof that a checked plan contradicts, and accept no further bounds."""
        if (best := self.best) is None:
            return
        goal, reached = self.workspace.goal, best.measures.score
        # A plan may use the checker's tolerance on every rule, and a solver's bound need not allow for that.
        gross = sum(getattr(goal, name) * abs(best.measures[name]) for name in MEASURES)
        margin = max(OPTIMALITY_GAP * abs(reached), 10 * TOLERANCE * max(gross, 1))
        if self._infeasible or (self.bound is not None and self.bound < reached - margin):
            FAULT_LOG.error("proof refuted", extra={"bound": self.bound, "score": reached})
            self.bound, self._infeasible, self._refuted = None, False, True
        elif self.bound is not None:
            self.bound = max(self.bound, reached)

    def _reject(self, violation: Violation) -> None:
        self.rejections.append(violation)
        if self._parent:
            self._parent._reject(violation)
