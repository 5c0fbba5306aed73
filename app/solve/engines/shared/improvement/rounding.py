"""Whole decisions from a relaxation, by pulling each fractional column ever harder toward 0 or 1.

Nothing is fixed on the way, so the rest of the plan keeps adapting, and a decision that will not give way is
reversed. After Geißler et al., "Penalty alternating direction methods for mixed-integer optimization".
"""

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Floats
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.milp import Matrix, Model

_ROUNDS, _STEPS = 300, 100
_FIRST_PULL = 1e-3  # of what a project adds to the objective
_SELECTION_PULL = 5  # times that
_INSISTENCE = 1.2
_DOUBT = 0.01
_FEW_DOUBTS, _PATIENCE = 0.02, 15  # a share of the columns, and rounds


def rounded(model: Model, matrix: Matrix, stop: Stop, random: Generator) -> Floats:
    """The yes-or-no columns, as far as they came to rest. All others are NaN."""
    relaxation = Relaxation(matrix)
    relaxation.settle(1e-3, 4000, stop.within(stop.remaining / 4))
    columns = np.flatnonzero(matrix.whole & (matrix.lower == 0) & (matrix.upper == 1))
    stake = np.abs(matrix.objective * relaxation.values)[matrix.lower < matrix.upper].sum() or 1.0
    first = _FIRST_PULL * stake / len(model.timing.projects) * random.uniform(0.5, 1.5, len(columns))
    first[np.isin(columns, list(model.timing.selected.values()))] *= _SELECTION_PULL
    down, up, pull = first, first.copy(), np.zeros(len(matrix.lower))
    decisions, fewest, fewest_at = np.full(len(matrix.lower), np.nan), len(columns), 0
    for count in range(_ROUNDS):
        values = relaxation.values[columns]
        yes = up * (1 - values) < down * values
        doubtful = np.abs(yes - values) > _DOUBT
        if doubtful.sum() < fewest:
            decisions[columns] = np.where(doubtful, np.nan, yes)
            fewest, fewest_at = doubtful.sum(), count
        # The last few doubts can go round and round, and branching settles them sooner.
        circling = fewest <= _FEW_DOUBTS * len(columns) and count > fewest_at + _PATIENCE
        if not fewest or circling or stop.expired:
            break
        up[doubtful & yes] *= _INSISTENCE
        down[doubtful & ~yes] *= _INSISTENCE
        pull[columns] = np.where(yes, up, -down)
        relaxation.lean(pull, _STEPS)
    return decisions
