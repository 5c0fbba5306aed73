"""CP-SAT and annealing together. They share the best plan, and CP-SAT may end the search with a proof."""

from collections.abc import Callable
from functools import partial

from app.solve.backends.cpsat import solver
from app.solve.backends.jit.annealing import Annealer, anneal_in_rounds
from app.solve.core.parallel import side_by_side
from app.solve.core.search import Search
from app.solve.engines.resources.bit_flip.annealing import Switching
from app.solve.engines.resources.bit_flip.tables import board_of
from app.solve.engines.resources.formulation import Formulation
from app.solve.engines.resources.sequencing.annealing import Sequencing
from app.solve.engines.resources.sequencing.tables import Tables, tables_of

_MOST_STEPS = 100_000  # pairs of a project and a period in which it may end, beyond which CP-SAT only crawls


def run(search: Search) -> None:
    if tables := tables_of(search):
        first, second = (Sequencing(search.problem, tables, random) for random in search.random.spawn(2))
        if _steps(tables) > _MOST_STEPS:
            _beside(search, first, partial(anneal_in_rounds, search, second, lambda: False))
        else:
            _beside(search, first, lambda: _accompany(search, Formulation(search)))
    elif walk := _switching(search, formulation := Formulation(search)):
        _beside(search, walk, partial(_accompany, search, formulation))
    else:
        solver.run(search, formulation, ["max_lp", solver.NEIGHBOURHOODS])


def anneal_alone(search: Search) -> None:
    tables = tables_of(search)
    walk = (
        Sequencing(search.problem, tables, search.random)
        if tables
        else _switching(search, Formulation(search))
    )
    if walk:
        anneal_in_rounds(search, walk, lambda: False)


def _switching(search: Search, formulation: Formulation) -> Annealer | None:
    board = board_of(formulation.variables.model)
    undecided = board is not None and (board.lowest < board.highest).any()
    return Switching(formulation, board, search.random) if board and undecided else None


def _steps(tables: Tables) -> int:
    """The model needs a variable for each end of a project only where that changes its value."""
    return tables.worth.size if tables.justifying < 1 else 0


def _beside(search: Search, walk: Annealer, leader: Callable[[], object]) -> None:
    side_by_side(search, partial(anneal_in_rounds, search, walk), leader)


def _accompany(search: Search, formulation: Formulation) -> None:
    # A linear relaxation is tight where the score is a sum over projects, and only slows a race to the end.
    solver.accompany(search, formulation, "no_lp" if formulation.objective.is_duration else "max_lp")
