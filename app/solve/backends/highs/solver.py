"""The interface to HiGHS."""

import itertools
import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np

from app.solve.arrays import Floats
from app.solve.backends.highs.matrix import Matrix
from app.solve.backends.highs.reduction import ReducedMatrix
from app.solve.core.search import OPTIMALITY_GAP
from app.solve.core.stop import Stop

Options = Mapping[str, bool | int | float | str]
_STATUS = highspy.HighsModelStatus
# HiGHS's tolerances are absolute, so every objective is scaled to make its largest cost about `_USUAL_COST`.
# Where that would lose the small costs, they are kept at `_SMALL_COST`, as far as `_LARGEST_COST` allows.
_SMALL_COST, _USUAL_COST, _LARGEST_COST = 2.0**-4, 2.0**14, 2.0**44
_TOLERANCE = 1e-5  # ten times the difference in the scaled objective that HiGHS takes for none
_POLLS_PER_ITERATION = 10  # HiGHS asks whether to stop at fixed points of its work, whatever the clock says


@dataclass(frozen=True)
class Outcome:
    """`duals` holds each row's shadow price, if the program had no integer columns."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    values: Floats | None = None
    objective: float = -math.inf
    bound: float = math.inf
    duals: Floats | None = None
    basis: highspy.HighsBasis | None = None


def solve(
    matrix: Matrix,
    stop: Stop,
    *,
    start: Floats | None = None,
    basis: highspy.HighsBasis | None = None,
    options: Options | None = None,
    on_values: Callable[[Floats], object] | None = None,
    on_bound: Callable[[float], object] | None = None,
) -> Outcome:
    """Solve a program with HiGHS on this thread.

    Args:
        matrix: The program to maximise.
        stop: Ends the solve early, with the best solution so far.
        start: A feasible solution, as a warm start for a mixed-integer program.
        basis: The basis of a similar linear program, as a warm start.
        options: HiGHS options, which override the defaults.
        on_values: Receives each improving integer solution.
        on_bound: Receives the dual bound during branch and bound.
    """
    reduced = _ScaledMatrix(matrix)
    if reduced.contradictory:
        return Outcome("infeasible")
    if not reduced.columns.any():
        return Outcome(
            "optimal", matrix.lower.copy(), reduced.offset, reduced.offset, np.zeros(len(matrix.least))
        )
    if stop.expired:
        return Outcome("unknown")
    highs = reduced.load({"time_limit": stop.left, **(options or {})})
    if start is not None and reduced.mixed:
        given = start[reduced.columns]
        highs.setSolution(len(given), np.arange(len(given), dtype=np.int32), given)
    if basis is not None and not reduced.mixed:
        highs.setBasis(basis)  # one of another shape is refused, and the solve starts cold
    _listen(highs, reduced, stop, on_values, on_bound)
    highs.run()
    return reduced.outcome(highs)


def _listen(
    highs: highspy.Highs,
    reduced: "_ScaledMatrix",
    stop: Stop,
    on_values: Callable[[Floats], object] | None,
    on_bound: Callable[[float], object] | None,
) -> None:
    polls = itertools.count(1)
    most_polls = _POLLS_PER_ITERATION * (stop.iterations or math.inf) if reduced.mixed else math.inf

    def poll(event: Any) -> None:
        if on_bound and reduced.mixed:
            on_bound(reduced.bound(event.data_out.mip_dual_bound))
        if stop.expired or next(polls) > most_polls:
            event.interrupt()

    def improved(event: Any) -> None:
        if on_values:
            on_values(reduced.all_values(event.data_out.mip_solution))

    if reduced.mixed:
        highs.cbMipInterrupt.subscribe(poll)
    else:
        highs.cbIpmInterrupt.subscribe(poll)
    if on_values:
        highs.cbMipImprovingSolution.subscribe(improved)


class _ScaledMatrix(ReducedMatrix):
    def __init__(self, matrix: Matrix) -> None:
        super().__init__(matrix)
        self.mixed = bool(self.whole.any())
        costs = np.abs(self.objective[self.objective != 0]) if self.objective.any() else np.ones(1)
        largest, self._small = float(costs.max()), float(np.quantile(costs, 0.1, method="lower"))
        scale = min(max(_USUAL_COST / largest, _SMALL_COST / self._small), _LARGEST_COST / largest)
        self.scale = 2.0 ** math.floor(math.log2(scale))
        self._resolution = _TOLERANCE / self.scale + largest * sys.float_info.epsilon

    def bound(self, scaled: float) -> float:
        """A bound of the solver's, loosened where its tolerances are too coarse to support a proof."""
        bound = scaled / self.scale
        coarse = self._resolution > OPTIMALITY_GAP / 10 * max(abs(bound), self._small)
        return bound + self._resolution if coarse else bound

    def load(self, options: Options) -> highspy.Highs:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        usual = {"output_flag": False, "threads": 1, "mip_rel_gap": OPTIMALITY_GAP / 2}
        for name, value in {**usual, **options}.items():
            highs.setOptionValue(name, value)
        highs.passModel(
            len(self.lower),
            len(self.least),
            len(self.entries.row),
            int(highspy.MatrixFormat.kRowwise),
            int(highspy.ObjSense.kMaximize),
            self.offset * self.scale,
            self.objective * self.scale,
            self.lower,
            self.upper,
            self.least,
            self.most,
            np.searchsorted(self.entries.row, np.arange(len(self.least))).astype(np.int32),
            self.entries.column.astype(np.int32),
            self.entries.factor,
            self.whole.astype(np.int32),
        )
        return highs

    def outcome(self, highs: highspy.Highs) -> Outcome:
        status, info, solution = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
        # No measure can grow without end, so "unbounded or infeasible" is infeasible.
        if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
            return Outcome("infeasible")
        optimal = status == _STATUS.kOptimal
        searched = self.mixed and info.valid and info.mip_node_count >= 0
        bound = self.bound(info.mip_dual_bound) if searched else math.inf
        if not optimal and info.primal_solution_status != int(highspy.kSolutionStatusFeasible):
            return Outcome("unknown", bound=bound)
        values, objective = self.all_values(solution.col_value), info.objective_function_value / self.scale
        if self.mixed or not optimal:
            return Outcome("optimal" if optimal else "feasible", values, objective, bound)
        duals = np.zeros(len(self.rows))
        duals[self.rows] = np.asarray(solution.row_dual) / self.scale
        return Outcome(
            "optimal", values, objective, self.bound(objective * self.scale), duals, highs.getBasis()
        )
