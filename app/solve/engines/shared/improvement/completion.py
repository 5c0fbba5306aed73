"""Complete partial decisions to a solution: staff the schedule, and decide whatever else is open."""

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Floats, Ints
from app.solve.backends.highs.program import ONE
from app.solve.backends.highs.solver import Options
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.rounding import rounded
from app.solve.engines.shared.milp import Matrix, solve

FEW_INTEGERS = 60  # open integer columns up to which branching is quicker than rounding
_LOOSE_OPTIONS: Options = {"mip_rel_gap": 2e-3, "mip_max_nodes": 200}


def complete(best: Incumbent, decisions: Floats, stop: Stop, random: Generator) -> float:
    """`decisions` is NaN where open. Projects are dropped if necessary. Returns the gain in score."""
    model, known = best.model, ~np.isnan(decisions)
    seats = np.array(list(model.variables.seats), dtype=np.int64)
    if (~known[seats] & (decisions[_selections(best)[seats]] != 0)).sum() > FEW_INTEGERS:
        leaders, matrix = _keep_or_drop(best, best.plain, decisions)
        decisions = rounded(model, matrix, stop.within(0.7 * stop.remaining), random)[leaders]
        decisions[known & (matrix.upper[leaders] == 0)] = 0
    values = _staffed(best, decisions, stop)
    if values is None and model.learns and (nearest := _least_short(best, decisions, stop)) is not None:
        gain = best.consider(nearest, stop)
        if best.values is not None:
            return gain
    if values is None:
        values = solve_with_drops(best, best.plain, decisions, stop.within(stop.remaining / 2))
    return 0.0 if values is None else best.consider(values, stop)


def solve_with_drops(best: Incumbent, matrix: Matrix, decisions: Floats, stop: Stop) -> Floats | None:
    """Solve with each decided project either done as decided or dropped."""
    leaders, matrix = _keep_or_drop(best, matrix, decisions)
    values = solve(matrix, stop, options={**_LOOSE_OPTIONS, **best.tolerance}).values
    return None if values is None else values[leaders]


def _staffed(best: Incumbent, decisions: Floats, stop: Stop) -> Floats | None:
    matrix = best.plain.fixed(~np.isnan(decisions), decisions)
    return solve(matrix, stop, options={**_LOOSE_OPTIONS, **best.tolerance}).values


def _least_short(best: Incumbent, decisions: Floats, stop: Stop) -> Floats | None:
    """The staffing with the least shortage of time, which learning may then make up."""
    matrix = (
        best.plain.fixed(~np.isnan(decisions), decisions).with_objective(0).elastic(best.model.paced_rows)
    )
    values = solve(matrix, stop, options={**_LOOSE_OPTIONS, "mip_rel_gap": 0.2}).values
    return None if values is None else values[: len(decisions)]


def _selections(best: Incumbent) -> Ints:
    """By column: the column that selects its project."""
    timing = best.model.timing
    return np.array([*(timing.selected[project.id] for project in timing.projects), ONE])[best.plain.owner]


def _keep_or_drop(best: Incumbent, matrix: Matrix, decisions: Floats) -> tuple[Ints, Matrix]:
    """The program in which each selected project is done as decided, or not at all."""
    columns = np.arange(len(decisions))
    leaders = np.where((decisions == 1) & (matrix.owner >= 0), _selections(best), columns)
    return leaders, matrix.fixed((decisions == 0) & (matrix.owner >= 0), decisions).tied(leaders)
