"""Sequential linear programming: the staffing of a given schedule, improved on the true learning curves."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.backends.highs.matrix import Entries, Matrix
from app.solve.backends.highs.program import ONE
from app.solve.backends.highs.solver import Outcome, solve
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.model import Model
from app.solve.engines.shared.milp.pace import Pace
from app.solve.problem.curves import Course

_FEASIBLE = 3e-7  # the largest breach of a rule that counts as none, well inside the checker's tolerance


class Tuning(NamedTuple):
    """Parameters of the sequential linear programming."""

    tolerance: float = 1e-4  # predicted gain, as a share of the score, below which `refine` ends
    polish_tolerance: float = 1e-7  # the same, for `polish`
    polish_radius: float = 0.05  # the first trust region of `polish`
    most_steps: int = 50  # before the trust region is forced to shrink
    closing_steps: int = 5  # that shrinking usually takes to reach a feasible point
    most_closing_steps: int = 15  # that it may take
    most_failed_repairs: int = 3  # feasibility steps without progress, before giving up


TUNING = Tuning()


class Point(NamedTuple):
    """A solution, with its true score and the true breach of each row, as a share of the row's limit."""

    values: Floats
    score: float
    breaches: Floats

    @property
    def holds(self) -> bool:
        return bool(self.breaches.max() <= _FEASIBLE)


def tangent(model: Model, values: Floats) -> Matrix:
    """The program linearised at a solution, including the later time that practice saves."""
    course = model.curves.follow(model.work(values))
    busy = (values[model.work_columns] > 1e-9) & model.curves.learns[model.cells // model.workspace.periods]
    by_cell = _slopes(course, model.cells[busy], values[model.work_columns[busy]])
    rows = model.time_columns[busy][by_cell.row]
    more = Entries(rows, by_cell.column, by_cell.factor)
    slots = Entries(model.cells, model.work_columns, np.ones(len(model.cells)))
    less = Entries(rows, np.full_like(rows, ONE), -by_cell.factor * course.work.ravel()[by_cell.column])
    return model.matrix(Pace.along(course), Entries.joined(more.times(slots), less.merged()))


def _slopes(course: Course, cells: Ints, work: Floats) -> Entries:
    """How the time of some work, in these cells, changes with the work of each cell of the same holding."""
    periods = course.work.shape[1]
    holding, at = np.divmod(cells, periods)
    row = np.arange(len(cells))
    parts = [Entries(row, cells, work * course.time_by_work[holding, at])]
    carried = work * course.time_by_score[holding, at]
    while (earlier := at > 0).any():
        row, holding, at, carried = row[earlier], holding[earlier], at[earlier] - 1, carried[earlier]
        parts.append(Entries(row, holding * periods + at, carried * course.score_by_work[holding, at]))
        carried = carried * course.score_by_score[holding, at]
    slopes = Entries.joined(*parts)
    return slopes.where(np.abs(slopes.factor) > 1e-10)


def evaluate_point(matrix: Matrix, values: Floats) -> Point:
    """A solution's score and violations, in a program that is exact at that solution."""
    limit = np.abs(np.where(np.isfinite(matrix.most), matrix.most, np.nan_to_num(matrix.least, neginf=0)))
    breaches = matrix.breaches(values) / np.maximum(1, limit)
    if (values > matrix.upper + _FEASIBLE).any():  # work by someone who has forgotten the skill
        breaches = np.maximum(breaches, (values - matrix.upper).max())
    return Point(values, float((matrix.objective * values).sum()), breaches)


def refine(
    model: Model, values: Floats, stop: Stop, *, tolerance: float = TUNING.tolerance, radius: float = 1.0
) -> Point:
    """Improve a solution's staffing until a step promises less than `tolerance` of the score.

    The trust region is a share of what each person can do in a period, and halves wherever a step turns back.
    Steps may break rules by their second-order error, which vanishes as the region closes: after
    `TUNING.most_steps` at the latest. The result is the best point that holds, or failing that the last one.
    """
    values, columns = np.where(model.outline.whole, values.round(), values), model.work_columns
    # The integer columns force most work to 0. The solver would miss that, as a warm start skips presolve.
    fixed_part = model.outline.fixed(model.outline.whole, values).without(model.paced_rows)
    frozen = model.outline.whole | fixed_part.pinned()
    values = np.where(frozen, fixed_part.lower, values)
    reach = model.variables.reach.ravel()[model.cells]
    room, last_step = radius * reach, np.zeros_like(reach)
    best: Point | None = None
    began = stop.elapsed
    outcome, converged, failed_repairs, breach = Outcome("unknown"), False, 0, np.inf
    for count in range(TUNING.most_steps + TUNING.most_closing_steps):
        matrix = tangent(model, values).fixed(frozen, values)
        point = evaluate_point(matrix, values)
        if point.holds and (best is None or point.score > best.score):
            best = point
        if (point.holds and converged) or failed_repairs > TUNING.most_failed_repairs or stop.expired:
            break
        outcome = solve(_around(model, matrix, values, room), stop, basis=outcome.basis)
        if outcome.values is not None:
            closing_seconds = TUNING.closing_steps * (stop.elapsed - began) / (count + 1)
            must_finish = count + 1 >= TUNING.most_steps or stop.remaining < closing_seconds
            converged = must_finish or abs(outcome.objective - point.score) <= tolerance * abs(point.score)
            step = (outcome.values - values)[columns]
            room = room * (0.1 if converged else np.where(step * last_step < 0, 0.5, 1))
            values, last_step = outcome.values, step
            continue
        room = np.minimum(
            np.maximum(4 * room, room.max(initial=0) / max(reach.max(initial=0), 1e-9) * reach), reach
        )
        if (repaired := _repaired(model, _around(model, matrix, values, room), stop)) is None:
            break
        failed_repairs += point.breaches.sum() > 0.9 * breach
        values, breach, room, converged = repaired, point.breaches.sum(), room / 3, False
    return best or point


def polish(model: Model, values: Floats, stop: Stop) -> Point:
    """Converge tightly on a local optimum that `refine` has approached."""
    return refine(model, values, stop, tolerance=TUNING.polish_tolerance, radius=TUNING.polish_radius)


def _around(model: Model, matrix: Matrix, values: Floats, room: Floats) -> Matrix:
    columns, lower, upper = model.work_columns, matrix.lower.copy(), matrix.upper.copy()
    upper[columns] = np.minimum(upper[columns], np.maximum(values[columns], 0) + room)
    lower[columns] = np.minimum(np.maximum(values[columns] - room, 0), matrix.upper[columns])
    return matrix.bounded(lower, upper)


def _repaired(model: Model, matrix: Matrix, stop: Stop) -> Floats | None:
    """The solution that least violates the rules that depend on the pace of work."""
    values = solve(matrix.with_objective(0).elastic(model.paced_rows), stop).values
    return None if values is None else values[: len(matrix.lower)]
