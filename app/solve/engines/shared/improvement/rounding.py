"""Round a relaxation, by penalising each fractional column ever more for its distance from 0 or 1.

No column is fixed, so the rest of the solution keeps adapting, and a rounding that stays infeasible is
reversed. After Geißler et al., "Penalty alternating direction methods for mixed-integer optimization".
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Floats
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.milp import Matrix, Model


class Tuning(NamedTuple):
    """Parameters of the penalty rounding."""

    rounds: int = 300  # penalty updates, at most
    steps: int = 100  # of the relaxation between updates
    first_penalty: float = 1e-3  # relative to what a project adds to the objective
    selection_factor: int = 5  # multiplies it on the columns that select projects
    penalty_rise: float = 1.2  # factor on the penalty of a column that stays fractional
    integrality: float = 0.01  # distance from 0 or 1 within which a column counts as integral
    few_fractional: float = 0.02  # share of the columns that may be left to branching
    patience: int = 15  # rounds without progress, after which they are


TUNING = Tuning()


def rounded(model: Model, matrix: Matrix, stop: Stop, random: Generator) -> Floats:
    """Values for the binary columns that became integral. All other columns are NaN."""
    relaxation = Relaxation(matrix)
    relaxation.converge(1e-3, 4000, stop.within(stop.remaining / 4))
    columns = np.flatnonzero(matrix.whole & (matrix.lower == 0) & (matrix.upper == 1))
    scale = np.abs(matrix.objective * relaxation.values)[matrix.lower < matrix.upper].sum() or 1.0
    first = TUNING.first_penalty * scale / len(model.timing.projects) * random.uniform(0.5, 1.5, len(columns))
    first[np.isin(columns, list(model.timing.selected.values()))] *= TUNING.selection_factor
    down, up, penalty = first, first.copy(), np.zeros(len(matrix.lower))
    decisions, fewest, fewest_at = np.full(len(matrix.lower), np.nan), len(columns), 0
    for count in range(TUNING.rounds):
        values = relaxation.values[columns]
        yes = up * (1 - values) < down * values
        fractional = np.abs(yes - values) > TUNING.integrality
        if fractional.sum() < fewest:
            decisions[columns] = np.where(fractional, np.nan, yes)
            fewest, fewest_at = fractional.sum(), count
        # The last few fractional columns can cycle, and branching decides them sooner.
        cycling = fewest <= TUNING.few_fractional * len(columns) and count > fewest_at + TUNING.patience
        if not fewest or cycling or stop.expired:
            break
        up[fractional & yes] *= TUNING.penalty_rise
        down[fractional & ~yes] *= TUNING.penalty_rise
        penalty[columns] = np.where(yes, up, -down)
        relaxation.step_with_penalty(penalty, TUNING.steps)
    return decisions
