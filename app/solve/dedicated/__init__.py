"""Dedicated staffing: one person for each package of work, in continuous time."""

from contextlib import suppress
from functools import partial

from app.solve.cpsat import solver
from app.solve.dedicated.formulation import Formulation
from app.solve.dedicated.heuristic import Heuristic
from app.solve.dedicated.improvement import offer_retimed
from app.solve.dedicated.prospects import Prospects
from app.solve.dedicated.tables import Layout
from app.solve.search import Search
from app.solve.stop import OutOfTimeError, Stop
from app.solve.tiny import tiny_workspace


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
