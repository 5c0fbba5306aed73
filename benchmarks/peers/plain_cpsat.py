"""CP-SAT alone, with its default settings, on the model of a discrete workspace that `auto` gives it."""

from collections.abc import Iterator

from ortools.sat.python import cp_model

from app.model.plan import Plan
from app.model.workspace import Workspace
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.resources.formulation import Formulation
from app.solve.engines.resources.work import with_work
from app.solve.problem import Problem
from benchmarks.peers import CORES


def run(workspace: Workspace, seconds: float, seed: int) -> Iterator[tuple[float, Plan]]:
    stop, found = Stop(seconds), []
    variables = Formulation(Search(workspace, stop)).variables

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found.append((stop.elapsed, variables.read(self)))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = stop.remaining
    solver.parameters.num_workers, solver.parameters.random_seed = CORES, seed
    solver.solve(variables.model, Listener())
    for second, schedule in found:
        yield second, with_work(Problem(workspace), schedule)
