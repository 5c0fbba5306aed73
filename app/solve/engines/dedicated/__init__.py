"""The engine for dedicated staffing: one person does each work package, in continuous time."""

from contextlib import suppress
from functools import partial

from app.solve.backends.cpsat import solver
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines.dedicated.formulation import Formulation
from app.solve.engines.dedicated.heuristic import Heuristic
from app.solve.engines.dedicated.improvement import offer_retimed
from app.solve.engines.dedicated.learning_bounds import LearningBounds
from app.solve.engines.dedicated.tables import Layout


def prove(search: Search) -> None:
    """Solve to optimality with CP-SAT on both cores.

    Args:
        search: A search on a dedicated workspace in which nobody learns. It receives the plans and proofs.
    """
    if begin(search):
        retimed = partial(offer_retimed, search, Layout(search.problem))
        with suppress(OutOfTimeError):
            solver.run(search, Formulation(search), ("default_lp", "no_lp"), on_plan=retimed)


def improve(search: Search) -> None:
    """Run CP-SAT and annealing together until the search is done.

    Args:
        search: A search on a dedicated workspace, with or without learning. It receives the best plan or,
            if it has a `front`, the non-dominated ones.
    """
    if begin(search):
        Heuristic(search).run()


def begin(search: Search) -> bool:
    """Adopt the warm start. Returns False if an unreachable skill target proves infeasibility."""
    if missed := list(LearningBounds(search.problem).missed_targets()):
        search.prove_infeasible(*missed)
        return False
    search.adopt_start()
    return True


def warm_up() -> None:
    """Compile the loops of `improve`."""
    workspace = warmup_workspace({}, rules={"staffing": "dedicated"})
    # Ask for a front, or CP-SAT would prove the best plan before the annealing ran.
    improve(Search(workspace, Stop(iterations=1), front=("value", "cost")))
