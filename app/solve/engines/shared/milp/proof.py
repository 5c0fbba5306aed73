"""Solve the whole program until optimality is proven or time is up."""

import numpy as np

from app.solve.arrays import Floats
from app.solve.backends.highs.matrix import Matrix
from app.solve.backends.highs.solver import Options, solve
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.engines.shared.milp.model import Model
from app.solve.engines.shared.milp.plans import plan_of
from app.solve.engines.shared.milp.scope import Scope

_CLEANING_SECONDS = 0.5  # allowed even when time is up, since a solution is unusable until it is cleaned
# Branch and bound lets a rule be broken by a millionth, as by three tasks of 0.333334 in one period, and
# `cleaned` does not. Once a solution could not be cleaned, these options keep the solver from choosing it
# again.
STRICT_TOLERANCE: Options = {"mip_feasibility_tolerance": 1e-9}


def prove(search: Search, *, link_cuts: bool = True) -> None:
    """Solve to optimality with HiGHS.

    Args:
        search: A search with shared staffing in which nobody learns. It receives the plans and proofs.
        link_cuts: Whether to state links period by period, which is tighter. See `Scope`.
    """
    search.adopt_start()
    try:
        model = Model(search.problem, Scope(search.limits, link_cuts=link_cuts), search.stop)
    except OutOfTimeError:
        return
    matrix = model.matrix()

    def offer(values: Floats) -> bool:
        clean = cleaned(matrix, values, search.stop)
        return clean is not None and search.offer(plan_of(model, clean)) is not None

    start = None
    if search.start:
        decisions = model.decisions(search.start)
        start = solve(
            matrix.fixed(~np.isnan(decisions), decisions), search.stop.within(search.stop.remaining / 4)
        ).values
    if start is not None:
        offer(start)
    for tolerance in ({}, STRICT_TOLERANCE):
        options = {"random_seed": search.seed, **tolerance}
        outcome = solve(
            matrix, search.stop, start=start, options=options, on_values=offer, on_bound=BoundReporter(search)
        )
        if outcome.values is None or offer(outcome.values) or search.done:
            break
    if outcome.status == "infeasible":
        search.prove_infeasible()
    else:
        BoundReporter(search)(outcome.bound)


def cleaned(matrix: Matrix, values: Floats, stop: Stop) -> Floats | None:
    """A solution with exactly integer columns. The solver's tolerance can put work outside a span."""
    rounded = np.where(matrix.whole, values.round(), values).clip(matrix.lower, matrix.upper)
    if matrix.breaches(rounded).max() <= 1e-8:
        return rounded
    return solve(matrix.fixed(matrix.whole, rounded), Stop(max(stop.left, _CLEANING_SECONDS))).values


class BoundReporter:
    """Reports a solver's bounds to the search, skipping negligible improvements."""

    def __init__(self, search: Search) -> None:
        self._search = search

    def __call__(self, bound: float) -> None:
        search, best = self._search, self._search.best
        if best and 0 < bound - best.measures.score <= 1e-6:
            bound = best.measures.score  # the solver's own tolerance, which matters at a score of 0
        closes = best is not None and bound <= best.measures.score
        if closes or search.bound is None or bound < search.bound - 1e-5 * abs(search.bound):
            search.prove_bound(bound)
