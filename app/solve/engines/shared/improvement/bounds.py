"""Bounds that hold for the true model, and the proof that a plan is the best or that none exists."""

import numpy as np

from app.solve.arrays import Floats
from app.solve.backends.highs.solver import Options
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.milp import solve
from app.solve.engines.shared.milp.proof import Bounds
from app.solve.engines.shared.milp.targets import unreachable_targets

_RELAXATION_SHARE = 0.15  # of the time
_TRIAL_SHARE = 0.15
_NEAR = 0.0075
# The size of a program whose first node takes a second; that goes by its square.
_ENTRIES_IN_A_SECOND = 20_000


def relax(best: Incumbent, stop: Stop) -> None:
    if stop.expired:
        return
    relaxation = Relaxation(best.utmost)
    relaxation.settle(5e-5, 10_000, stop.within(_RELAXATION_SHARE * stop.remaining))
    best.search.prove_bound(relaxation.bound)


def branch_if_hopeful(best: Incumbent, stop: Stop) -> None:
    """A trial, and all the time there is if a proof is then near. Learning leaves too wide a gap for one."""
    if stop.expired:
        return
    search = best.search
    seconds = _TRIAL_SHARE * stop.remaining / (4 if best.model.learns else 1)
    affordable = (len(best.utmost.entries.row) / _ENTRIES_IN_A_SECOND) ** 2 < seconds
    if not search.plans or (affordable and not _near(search)):
        # While there is no plan the trial goes on, since only branching can show that none exists.
        trial = stop.within(seconds)
        longer = stop.until(lambda: trial.expired and bool(search.plans))
        branch(best, trial if search.plans else longer, stop)
    if affordable and _near(search) and not best.model.learns:
        branch(best, stop, stop)


def _near(search: Search) -> bool:
    plan, bound = search.best, search.bound
    return plan is not None and bound is not None and bound - plan.measures.score < _NEAR * abs(bound)


def branch(best: Incumbent, branching: Stop, stop: Stop, nodes: int | None = None) -> None:
    """Solve the program at the utmost pace. Where people learn, its solutions are only places to start."""
    if branching.expired:
        return
    search, model, tolerance = best.search, best.model, best.tolerance

    def consider(values: Floats) -> None:
        if best.values is None or not model.learns:
            best.consider(values, stop)

    options: Options = {"random_seed": search.seed, **tolerance} | ({"mip_max_nodes": nodes} if nodes else {})
    start = None if model.learns else best.values
    outcome = solve(
        best.utmost, branching, start=start, options=options, on_values=consider, on_bound=Bounds(search)
    )
    if outcome.values is not None:
        best.consider(outcome.values, stop)
    if outcome.status == "infeasible":
        search.prove_infeasible(*unreachable_targets(model, stop))
    elif np.isfinite(outcome.bound):
        Bounds(search)(outcome.bound)
    if best.tolerance is not tolerance:
        branch(best, branching, stop, nodes)
