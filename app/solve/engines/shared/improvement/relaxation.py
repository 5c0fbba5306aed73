"""The linear relaxation of a program, solved by a first-order method to any accuracy.

A step costs two passes over the matrix, so effort grows linearly with a workspace's size, whereas the simplex
method takes minutes on a few hundred projects. Any dual prices give a valid bound, so it may stop at any
time. After Lu and Yang, "Restarted Halpern PDHG for linear programming".
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.solve.arrays import Floats, Ints
from app.solve.backends.highs.matrix import Entries, Matrix
from app.solve.backends.highs.reduction import ReducedMatrix
from app.solve.backends.jit.compiler import compiled
from app.solve.core.stop import Stop

_STEPS = 50  # in one call of the compiled loop


class Tuning(NamedTuple):
    """Parameters of the first-order method. The error is the length of a step."""

    scaling_passes: int = 4  # of Ruiz equilibration
    bound_passes: int = 3  # of propagating upper bounds from rows to columns
    first_weight: int = 8  # of prices against values; the restarts then find the right balance
    check_every: int = 200  # steps between tests of the duality gap
    sufficient_decay: float = 0.2  # restart once the error has fallen to this share
    necessary_decay: float = 0.8  # or to this share, if it is rising again
    longest_run: float = 0.36  # or once this share of all steps has passed since the last restart


TUNING = Tuning()


class _Sparse(NamedTuple):
    first: NDArray[np.uint32]
    across: NDArray[np.uint32]
    factor: NDArray[np.float32]

    @classmethod
    def of(cls, line: Ints, across: Ints, factor: Floats, lines: int) -> "_Sparse":
        order = np.argsort(line, kind="stable")
        first = np.searchsorted(line[order], np.arange(lines + 1))
        return cls(first.astype(np.uint32), across[order].astype(np.uint32), factor[order].astype(np.float32))


class Relaxation:
    def __init__(self, matrix: Matrix) -> None:
        self._reduced = reduced = ReducedMatrix(matrix)
        self._upper = _implied_upper(reduced)
        self._row_scale, self._column_scale = rows, columns = _scales(reduced, self._upper)
        row, column, factor = reduced.entries
        factor = factor * rows[row] * columns[column]
        self._by_row = _Sparse.of(row, column, factor, len(rows))
        self._by_column = _Sparse.of(column, row, factor, len(columns))
        self._columns = np.array(
            [reduced.lower / columns, self._upper / columns, reduced.objective * columns]
        )
        self._rows = np.array([reduced.least * rows, reduced.most * rows])
        self._values, self._prices = self._columns[0].copy(), np.zeros(len(rows))
        sizes = np.nan_to_num(self._columns[1], posinf=0)
        self._weight = TUNING.first_weight * (_length(self._columns[2]) or 1) / (_length(sizes) or 1)
        self._steps = self._run = 0
        self._first_error = self._last_error = np.inf
        self._restart(np.inf)

    @property
    def values(self) -> Floats:
        return self._reduced.all_values(self._values * self._column_scale)

    @property
    def bound(self) -> float:
        """The Lagrangian bound at the current prices."""
        reduced, prices = self._reduced, self._prices * self._row_scale
        row, column, factor = reduced.entries
        profits = reduced.objective - np.bincount(column, factor * prices[row], len(reduced.lower))
        earned = profits * np.where(profits > 0, self._upper, reduced.lower)
        limits = np.where(prices > 0, reduced.most, np.where(prices < 0, reduced.least, 0))
        return float(earned.sum() + (prices * limits).sum()) + reduced.offset

    def converge(self, tolerance: float, steps: int, stop: Stop) -> bool:
        """Iterate until the relative duality gap is within `tolerance`. Returns whether it converged."""
        agreed, last = 0, self._steps + steps
        while self._steps < last and agreed < 2 and not stop.expired:
            self._review(self._advance())
            if self._steps % TUNING.check_every == 0:
                earned = self._columns[2] * self._values
                gap = abs(self.bound - self._reduced.offset - earned.sum())
                agreed = agreed + 1 if gap <= tolerance * np.abs(earned).sum() else 0
        return agreed == 2

    def step_with_penalty(self, penalty: Floats, steps: int) -> None:
        """Take some steps with `penalty` added to the objective."""
        self._columns[2] = (self._reduced.objective + penalty[self._reduced.columns]) * self._column_scale
        self._restart(np.inf)
        while self._run < steps:
            self._advance()

    def _advance(self) -> float:
        state = self._values, self._prices, self._primal, self._dual
        error = _step(
            self._by_row, self._by_column, self._columns, self._rows, self._weight, self._run, *state
        )
        self._steps += _STEPS
        self._run += _STEPS
        return error

    def _review(self, error: float) -> None:
        fallen = error / max(self._first_error, 1e-300)
        stalled = fallen <= TUNING.necessary_decay and error > self._last_error
        self._last_error = error
        if fallen <= TUNING.sufficient_decay or stalled or self._run >= TUNING.longest_run * self._steps:
            moved, repriced = _length(self._values - self._primal[0]), _length(self._prices - self._dual[0])
            # The prices of an infeasible program diverge.
            if min(moved, repriced) > 1e-10 and repriced < 1e30:
                self._weight = float(np.sqrt(self._weight * repriced / moved))
            self._restart(error)

    def _restart(self, error: float) -> None:
        self._primal, self._dual = np.array([self._values] * 2), np.array([self._prices] * 2)
        self._run, self._first_error, self._last_error = 0, error, error


@compiled
def _step(
    by_row: _Sparse,
    by_column: _Sparse,
    columns: Floats,
    rows: Floats,
    weight: float,
    run: int,
    values: Floats,
    prices: Floats,
    primal: Floats,
    dual: Floats,
) -> float:
    """Returns the last step's length. `primal` and `dual` hold the restart point and the current one."""
    mirrored, error, stride = np.empty_like(values), 0.0, 1 / weight
    for count in range(run, run + _STEPS):
        pull, error = 1 / (count + 2), 0.0
        for j in range(len(values)):
            profit = columns[2, j]
            for k in range(by_column.first[j], by_column.first[j + 1]):
                profit -= by_column.factor[k] * dual[1, by_column.across[k]]
            values[j] = min(max(primal[1, j] + profit * stride, columns[0, j]), columns[1, j])
            error += weight * (values[j] - primal[1, j]) ** 2
            mirrored[j] = 2 * values[j] - primal[1, j]
            primal[1, j] = mirrored[j] + pull * (primal[0, j] - mirrored[j])
        for i in range(len(prices)):
            used = dual[1, i] * stride
            for k in range(by_row.first[i], by_row.first[i + 1]):
                used += by_row.factor[k] * mirrored[by_row.across[k]]
            prices[i] = weight * (used - min(max(used, rows[0, i]), rows[1, i]))
            error += stride * (prices[i] - dual[1, i]) ** 2
            beyond = 2 * prices[i] - dual[1, i]
            dual[1, i] = beyond + pull * (dual[0, i] - beyond)
    return float(np.sqrt(error))


def _length(vector: Floats) -> float:
    return float(np.sqrt((vector * vector).sum()))


def _implied_upper(reduced: ReducedMatrix) -> Floats:
    """The most that each column can be in any solution. A column without a limit would leave no bound."""
    row, column, factor = reduced.entries
    sides = Entries.joined(reduced.entries, Entries(row + len(reduced.most), column, -factor))
    limits = np.concatenate([reduced.most, -reduced.least])
    row, column, factor = sides.where(np.isfinite(limits[sides.row]))
    upper, rising = reduced.upper.copy(), factor > 0
    for _ in range(TUNING.bound_passes):
        lightest = factor * np.where(rising, reduced.lower[column], upper[column])
        room = np.maximum(limits - np.bincount(row, lightest, len(limits)), 0)
        np.minimum.at(
            upper, column[rising], reduced.lower[column[rising]] + room[row[rising]] / factor[rising]
        )
    return upper


def _scales(reduced: ReducedMatrix, upper: Floats) -> tuple[Floats, Floats]:
    """Factors for rows and columns that even out the matrix and bring its norm to just under 1."""
    row, column, factor = reduced.entries
    rows, columns = np.ones(len(reduced.least)), np.where(np.isfinite(upper) & (upper > 0), upper, 1)
    for count in range(TUNING.scaling_passes + 1):
        sizes = np.abs(factor) * rows[row] * columns[column]
        for scale, line in ((rows, row), (columns, column)):
            size = np.zeros(len(scale))
            (np.maximum if count < TUNING.scaling_passes else np.add).at(size, line, sizes)
            scale /= np.sqrt(np.where(size > 0, size, 1))
    return rows * 0.998, columns
