"""Workspaces whose decisions are all discrete: which projects, and when, on anonymous resources."""

from contextlib import suppress

from app.solve.backends.cpsat import solver
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.core.warmup_cases import tiny_workspace
from app.solve.engines.resources.formulation import Formulation
from app.solve.engines.resources.structure import is_discrete


def suits(search: Search) -> bool:
    """Whether this engine's model is exact for the workspace."""
    return is_discrete(search.problem)


def prove(search: Search) -> None:
    """CP-SAT on both cores."""
    search.adopt_start()
    with suppress(OutOfTimeError):
        solver.run(search, Formulation(search), ("max_lp", "no_lp"))


def improve(search: Search) -> None:
    """CP-SAT on one core, and on the other the annealing that suits the workspace, if any does."""
    from app.solve.engines.resources import heuristic

    search.adopt_start()
    with suppress(OutOfTimeError):
        heuristic.run(search)


def warm_up() -> None:
    """Compile the loops of `improve`."""
    from app.solve.engines.resources import heuristic

    for work in ({"work": {"R": 1}}, {"profile": {"R": [1]}}):
        workspace = tiny_workspace(work, resources=[{"id": "R", "capacity": 1}])
        heuristic.anneal_alone(Search(workspace, Stop(iterations=1)))
