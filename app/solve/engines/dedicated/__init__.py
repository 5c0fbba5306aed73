"""Dedicated staffing: one person for each package of work, in continuous time."""

from contextlib import suppress
from functools import partial

from app.solve.backends.cpsat import solver
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.core.warmup_cases import tiny_workspace
from app.solve.engines.dedicated.formulation import Formulation
from app.solve.engines.dedicated.heuristic import Heuristic
from app.solve.engines.dedicated.improvement import offer_retimed
from app.solve.engines.dedicated.learning_bounds import Prospects
from app.solve.engines.dedicated.tables import Layout


def prove(search: Search) -> None:
    """CP-SAT on both cores, for a workspace in which nobody learns."""
    if begin(search):
        retimed = partial(offer_retimed, search, Layout(search.problem))
        with suppress(OutOfTimeError):
            solver.run(search, Formulation(search), ("default_lp", "no_lp"), on_plan=retimed)


def improve(search: Search) -> None:
    """The best plan in the time given, or the front if the search has one, with or without learning."""
    if begin(search):
        Heuristic(search).run()


def begin(search: Search) -> bool:
    """Take up the starting plan. Gives False if a skill's target already rules out every plan."""
    if missed := list(Prospects(search.problem).missed_targets()):
        search.prove_infeasible(*missed)
        return False
    search.adopt_start()
    return True


def warm_up() -> None:
    """Compile the loops of `improve`."""
    workspace = tiny_workspace({}, rules={"staffing": "dedicated"})
    # CP-SAT would prove the best plan before the annealing had its turn. A front is never proven.
    improve(Search(workspace, Stop(iterations=1), front=("value", "cost")))
