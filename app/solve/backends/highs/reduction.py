"""A light presolve, which removes fixed columns and empty rows."""

from typing import Any

import numpy as np

from app.solve.arrays import Floats
from app.solve.backends.highs.matrix import Matrix

_SLACK = 1e-7


class ReducedMatrix:
    """A matrix without its fixed columns, and without the rows that are then empty.

    `columns` and `rows` mark what is left; all other figures are numbered within that.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._settled = matrix.lower
        self.columns = columns = matrix.lower < matrix.upper
        self.lower, self.upper = matrix.lower[columns], matrix.upper[columns]
        self.whole, self.objective = matrix.whole[columns], matrix.objective[columns]
        settled = np.where(columns, 0, matrix.lower)
        self.offset = float((matrix.objective * settled).sum())
        sums = matrix.sums(settled)
        least, most = matrix.least - sums, matrix.most - sums
        limited = np.isfinite(least) | np.isfinite(most)
        entries = matrix.entries.where(columns[matrix.entries.column] & limited[matrix.entries.row]).merged()
        self.rows = rows = np.bincount(entries.row, minlength=len(sums)) > 0
        self.least, self.most = least[rows], most[rows]
        self.entries = entries._replace(
            row=(np.cumsum(rows) - 1)[entries.row], column=(np.cumsum(columns) - 1)[entries.column]
        )
        broken = np.maximum(least, -most) > _SLACK * np.maximum(1, np.abs(sums))
        self.contradictory = bool((broken & ~rows).any() or (matrix.lower > matrix.upper).any())

    def all_values(self, values: Any) -> Floats:
        every = self._settled.copy()
        every[self.columns] = values
        return every
