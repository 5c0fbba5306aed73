"""How building the mixed-integer model grows with the company."""

import time
import tracemalloc

from app.solve.engines.shared.milp import Model
from app.solve.problem import Problem
from benchmarks import generators
from benchmarks.markdown import table


def growth() -> str:
    rows = []
    for projects in (40, 400):
        workspace, began = generators.company(projects), time.process_time()
        columns = len(Model(Problem(workspace)).matrix().lower)
        seconds = time.process_time() - began
        tracemalloc.start()  # it slows the building down, so that is timed apart
        Model(Problem(workspace)).matrix()
        megabytes = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        rows.append(
            [f"generated {workspace.name}", f"{columns:,}", f"{seconds:.2f} s", f"{megabytes:.0f} MB"]
        )
    return table(["Case", "Columns", "Time to build the model", "Its peak memory"], rows)
