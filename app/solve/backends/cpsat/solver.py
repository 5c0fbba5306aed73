"""One run of CP-SAT on behalf of a search."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from typing import Protocol

from ortools.sat.python import cp_model

from app.model.plan import Plan
from app.solve.backends.cpsat.moments import Solution
from app.solve.backends.cpsat.objective import Objective
from app.solve.backends.cpsat.variables import Hints, Variables
from app.solve.core.search import Search

OnPlan = Callable[[Plan], object]
Status = cp_model.CpSolverStatus

NEIGHBOURHOODS = "neighbourhoods"  # in place of a second subsolver: a thread that re-solves parts of the plan
_POLL = 0.02
_GRACE = 0.2  # seconds
_FIRST_INTERVAL = 1.0
_WORK_PER_ITERATION = 0.05  # in CP-SAT's deterministic seconds


class Formulation(Protocol):
    """A model whose bounds hold for the true problem."""

    variables: Variables
    objective: Objective

    def hints(self, plan: Plan) -> Hints: ...

    def read(self, solution: Solution) -> Plan: ...


def run(
    search: Search,
    formulation: Formulation,
    subsolvers: Sequence[str],
    *,
    on_plan: OnPlan | None = None,
    interrupted: Callable[[], bool] = lambda: False,
    proves: bool = True,
) -> bool:
    """Run CP-SAT, hinted with the search's best plan. Returns whether it proved optimality or infeasibility.

    Args:
        search: Supplies the seed, the time limit and the hint.
        formulation: The model, and how to read a plan from a solution.
        subsolvers: CP-SAT's names for the strategies to run, one thread each.
        on_plan: Receives each better plan. By default plans are offered to the search.
        interrupted: Polled; returning True stops the solver early.
        proves: Whether to report bounds and infeasibility. False for a model that is not a relaxation.
    """
    if search.done:
        return False
    model, scale = formulation.variables.model, formulation.objective.scale
    _hint(formulation, search.best or search.start)
    solver = _solver(search, subsolvers)
    with closing(_Listener(search, formulation, on_plan or search.offer)) as listener:
        if proves:
            solver.best_bound_callback = listener.on_bound
        status = _supervised(search, solver, lambda: solver.solve(model, listener), interrupted)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {solver.solution_info() or model.validate()}")
    if proves and status == cp_model.INFEASIBLE:
        search.prove_infeasible()
    if proves and status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        search.prove_bound(solver.best_objective_bound / scale)
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)


def run_with_restarts(
    search: Search, formulation: Formulation, subsolver: str, on_plan: OnPlan | None = None
) -> bool:
    """Solve on one thread while a heuristic runs on another. Returns whether CP-SAT finished.

    A running CP-SAT cannot be given a better plan, so it is restarted from one, at growing intervals.
    """
    own, interval = search.best, _FIRST_INTERVAL

    def take(plan: Plan) -> None:
        nonlocal own
        before = search.best
        (on_plan or search.offer)(plan)
        own = own if search.best is before else search.best

    def overtaken() -> bool:
        return search.stop.elapsed > began + interval and search.best is not own

    while not search.done:
        own, began = search.best, search.stop.elapsed
        if run(search, formulation, [subsolver], on_plan=take, interrupted=overtaken):
            return True
        if search.stop.iterations is not None:
            break
        interval *= 2
    return False


def _solver(search: Search, subsolvers: Sequence[str]) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.random_seed = search.seed
    parameters.max_time_in_seconds = search.stop.left
    parameters.catch_sigint_signal = False
    if search.stop.iterations is not None:
        # Threads would race, and a run with an iteration limit must be repeatable.
        parameters.max_deterministic_time = _WORK_PER_ITERATION * search.stop.iterations
        subsolvers = subsolvers[:1]
    parameters.num_workers = len(subsolvers)
    if len(subsolvers) == 1:
        parameters.linearization_level = {"no_lp": 0, "default_lp": 1, "max_lp": 2}[subsolvers[0]]
    else:
        full = [name for name in subsolvers if name != NEIGHBOURHOODS]
        parameters.subsolvers.extend(full)
        parameters.num_full_subsolvers = len(full)
    return solver


def _hint(formulation: Formulation, plan: Plan | None) -> None:
    model = formulation.variables.model
    model.clear_hints()  # type: ignore[no-untyped-call]
    if plan is not None:
        hints = {each.index: (each, value) for each, value in formulation.hints(plan)}
        for variable, value in hints.values():
            model.add_hint(variable, min(max(int(value), variable.domain.min()), variable.domain.max()))


class _Listener(cp_model.CpSolverSolutionCallback):
    """Passes on what CP-SAT finds, until it is closed."""

    def __init__(self, search: Search, formulation: Formulation, on_plan: OnPlan) -> None:
        super().__init__()
        self._search, self._formulation, self._on_plan = search, formulation, on_plan
        self._open, self._lock = True, threading.Lock()

    def on_solution_callback(self) -> None:
        best, score = self._search.best, self.objective_value / self._formulation.objective.scale
        with self._lock:
            if self._open and (best is None or score > best.measures.score):
                self._on_plan(self._formulation.read(self))

    def on_bound(self, bound: float) -> None:
        with self._lock:
            if self._open:
                self._search.prove_bound(bound / self._formulation.objective.scale)

    def close(self) -> None:
        with self._lock:
            self._open = False


def _supervised(
    search: Search, solver: cp_model.CpSolver, solve: Callable[[], Status], interrupted: Callable[[], bool]
) -> Status:
    """CP-SAT calls back only when it improves, so it runs on a thread of its own while this one watches.

    On a large model it can take seconds to stop. A finished search does not wait for that.
    """
    pool, patience = ThreadPoolExecutor(1), _GRACE
    solving = pool.submit(solve)
    pool.shutdown(wait=False)
    try:
        while patience > 0:
            if wait([solving], _POLL).done:
                return solving.result()
            if (done := search.done) or interrupted():
                solver.stop_search()
                patience -= done * _POLL
        return cp_model.UNKNOWN
    finally:
        solver.stop_search()
