"""The papers' formulation on HiGHS: a variable for each task, person, skill and period.

Learning is linearised at the first efficiencies, as by Gutjahr et al., and the staffing is then mended.
"""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

from app.model.plan import Plan
from app.model.workspace import Workspace
from app.solve.arrays import Floats
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.engines.shared.milp import Model, Pace, plan_of, solve
from app.solve.engines.shared.milp.proof import cleaned
from app.solve.engines.shared.milp.staffing import Staffing
from app.solve.engines.shared.milp.tangent import refine
from app.solve.problem import Problem
from benchmarks.peers import CORES

_LATEST = 4  # solutions turned into plans: that can take seconds for each


def run(workspace: Workspace, seconds: float, seed: int) -> Iterator[tuple[float, Plan]]:
    stop = Stop(seconds)
    with patch.object(Staffing, "_by_name", new=lambda *_: True):  # so that no staff time is pooled
        try:
            model = Model(Problem(workspace), stop=stop)
        except OutOfTimeError:
            return
    matrix = model.matrix(Pace.initial(model.curves))
    found: list[tuple[float, Floats]] = []
    with ThreadPoolExecutor(1) as own_thread:  # HiGHS settles its number of threads once for each thread
        outcome = own_thread.submit(
            solve,
            matrix,
            stop,
            options={"threads": CORES, "parallel": "on", "random_seed": seed},
            on_values=lambda values: found.append((stop.elapsed, values)),
        ).result()
    if outcome.values is not None:
        found.append((stop.elapsed, outcome.values))
    for second, values in found[-_LATEST:]:
        if model.learns:
            point = refine(model, values, Stop(seconds), tolerance=math.inf, radius=0.01)
            mended = point.values if point.holds else None
        else:
            mended = cleaned(matrix, values, Stop(seconds))
        if mended is not None:
            yield second, plan_of(model, mended)
