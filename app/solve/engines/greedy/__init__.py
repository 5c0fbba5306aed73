"""The greedy decoder: turns a priority order of projects into a feasible schedule and staffing.

It extends the scheduling and staff assignment procedure of Gutjahr et al., "Competence-driven project
portfolio selection, scheduling and staff assignment". Each project in turn is placed as early as it fits; its
needs are met largest first, by the cheapest and then the most efficient source. Learning is replayed exactly.
It is a heuristic: a project that it leaves out may well fit.
"""

import numpy as np

from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines.greedy.construction import first_plan
from app.solve.engines.greedy.decoder import Decoder, Encoding, Outcome
from app.solve.engines.greedy.tables import Style
from app.solve.problem import Problem

__all__ = ["Decoder", "Encoding", "Outcome", "Style", "first_plan", "warm_up"]


def warm_up() -> None:
    Decoder(Problem(warmup_workspace({}))).decode(Encoding(np.zeros(0, dtype=np.int64)))
