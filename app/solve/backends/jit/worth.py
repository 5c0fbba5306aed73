"""`Worth.at`, for compiled loops in continuous time."""

import math
from typing import NamedTuple

from app.model.tolerance import TOLERANCE
from app.solve.arrays import Floats
from app.solve.backends.jit.compiler import inlined
from app.solve.problem import Problem


class WorthTables(NamedTuple):
    value: Floats  # project × whole end
    nominal: Floats
    decay: float

    @classmethod
    def of(cls, problem: Problem) -> "WorthTables":
        return cls(problem.worth.value, problem.worth.nominal, problem.worth.decay)


@inlined
def worth_at(worth: WorthTables, project: int, end: float) -> float:
    whole = max(math.ceil(min(end - TOLERANCE, worth.value.shape[1] - 1)), 0)
    early = math.exp(-worth.decay * end) - math.exp(-worth.decay * whole) if worth.decay else 0.0
    return float(worth.value[project, whole] + worth.nominal[project] * early)
