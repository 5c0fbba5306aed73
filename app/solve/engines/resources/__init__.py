"""The engine for workspaces with resources and no people: it chooses only projects and their dates."""

from contextlib import suppress

from app.solve.backends.cpsat import solver
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines.resources.formulation import Formulation
from app.solve.engines.resources.structure import is_discrete


def suits(search: Search) -> bool:
    """Whether this engine's model is exact for the workspace."""
    return is_discrete(search.problem)


def prove(search: Search) -> None:
    """Solve to optimality with CP-SAT on both cores.

    Args:
        search: A search that `suits` accepts. It receives the plans and proofs.
    """
    search.adopt_start()
    with suppress(OutOfTimeError):
        solver.run(search, Formulation(search), ("max_lp", "no_lp"))


def improve(search: Search) -> None:
    """Run CP-SAT on one core and, if one applies, an annealer on the other, until the search is done.

    Args:
        search: A search that `suits` accepts. It receives the plans and proofs.
    """
    from app.solve.engines.resources import heuristic

    search.adopt_start()
    with suppress(OutOfTimeError):
        heuristic.run(search)


def warm_up() -> None:
    """Compile the loops of `improve`."""
    from app.solve.engines.resources import heuristic

    for work in ({"work": {"R": 1}}, {"profile": {"R": [1]}}):
        workspace = warmup_workspace(work, resources=[{"id": "R", "capacity": 1}])
        heuristic.anneal_alone(Search(workspace, Stop(iterations=1)))
