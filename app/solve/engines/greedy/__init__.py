"""The shared decoder: projects in a priority order become a schedule and a staffing that keep every rule.

It grows out of the scheduling and staff assignment procedure of Gutjahr et al., "Competence-driven project
portfolio selection, scheduling and staff assignment". Each project in turn is placed as early as it fits;
its needs are met largest first, by the cheapest and then the most efficient source. Learning is replayed
exactly. It is a heuristic: a project that it leaves out may well fit.
"""

import numpy as np

from app.solve.core.warmup_cases import tiny_workspace
from app.solve.engines.greedy.construction import first_plan
from app.solve.engines.greedy.decoder import Decoder, Outcome, Recipe
from app.solve.engines.greedy.tables import Style
from app.solve.problem import Problem

__all__ = ["Decoder", "Outcome", "Recipe", "Style", "first_plan", "warm_up"]


def warm_up() -> None:
    Decoder(Problem(tiny_workspace({}))).decode(Recipe(np.zeros(0, dtype=np.int64)))
