"""Bounds that hold for the true model, and the proof that a plan is the best or that none exists."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats
from app.solve.backends.highs.solver import Options
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.milp import solve
from app.solve.engines.shared.milp.proof import BoundReporter
from app.solve.engines.shared.milp.targets import unreachable_targets


class Tuning(NamedTuple):
    """Parameters of the time spent on bounds."""

    relaxation_share: float = 0.15  # of the time, for the linear relaxation
    trial_share: float = 0.15  # of the time, for a trial of branch and bound
    small_gap: float = 0.0075  # relative gap below which branching gets all the remaining time
    # Size of a program whose root node takes a second; the time grows with its square.
    entries_in_a_second: int = 20_000


TUNING = Tuning()


def relax(best: Incumbent, stop: Stop) -> None:
    if stop.expired:
        return
    relaxation = Relaxation(best.optimistic)
    relaxation.converge(5e-5, 10_000, stop.within(TUNING.relaxation_share * stop.remaining))
    best.search.prove_bound(relaxation.bound)


def branch_if_promising(best: Incumbent, stop: Stop) -> None:
    """Branch for a short trial, and then for all the time left if the gap is small and nobody learns."""
    if stop.expired:
        return
    search = best.search
    seconds = TUNING.trial_share * stop.remaining / (4 if best.model.learns else 1)
    affordable = (len(best.optimistic.entries.row) / TUNING.entries_in_a_second) ** 2 < seconds
    if not search.plans or (affordable and not _near(search)):
        # While there is no plan the trial goes on, since only branching can show that none exists.
        trial = stop.within(seconds)
        longer = stop.until(lambda: trial.expired and bool(search.plans))
        branch(best, trial if search.plans else longer, stop)
    if affordable and _near(search) and not best.model.learns:
        branch(best, stop, stop)


def _near(search: Search) -> bool:
    plan, bound = search.best, search.bound
    return (
        plan is not None and bound is not None and bound - plan.measures.score < TUNING.small_gap * abs(bound)
    )


def branch(best: Incumbent, branching: Stop, stop: Stop, nodes: int | None = None) -> None:
    """Branch and bound on the optimistic program. With learning, its solutions are only warm starts."""
    if branching.expired:
        return
    search, model, tolerance = best.search, best.model, best.tolerance

    def consider(values: Floats) -> None:
        if best.values is None or not model.learns:
            best.consider(values, stop)

    options: Options = {"random_seed": search.seed, **tolerance} | ({"mip_max_nodes": nodes} if nodes else {})
    start = None if model.learns else best.values
    outcome = solve(
        best.optimistic,
        branching,
        start=start,
        options=options,
        on_values=consider,
        on_bound=BoundReporter(search),
    )
    if outcome.values is not None:
        best.consider(outcome.values, stop)
    if outcome.status == "infeasible":
        search.prove_infeasible(*unreachable_targets(model, stop))
    elif np.isfinite(outcome.bound):
        BoundReporter(search)(outcome.bound)
    if best.tolerance is not tolerance:
        branch(best, branching, stop, nodes)
