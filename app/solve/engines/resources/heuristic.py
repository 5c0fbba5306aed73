"""CP-SAT and annealing together. They share the best plan, and CP-SAT may end the search with a proof."""

from collections.abc import Callable
from functools import partial

from app.solve.backends.cpsat import solver
from app.solve.backends.jit.annealing import Annealer, anneal_in_rounds
from app.solve.core.parallel import run_in_parallel
from app.solve.core.search import Search
from app.solve.engines.resources.bit_flip.annealing import BitFlipAnnealer
from app.solve.engines.resources.bit_flip.tables import binary_program_of
from app.solve.engines.resources.formulation import Formulation
from app.solve.engines.resources.sequencing.annealing import SequenceAnnealer
from app.solve.engines.resources.sequencing.tables import Tables, tables_of

_MOST_STEPS = 100_000  # pairs of a project and an end period, beyond which CP-SAT is too slow to help


def run(search: Search) -> None:
    if tables := tables_of(search):
        first, second = (
            SequenceAnnealer(search.problem, tables, random) for random in search.random.spawn(2)
        )
        if _steps(tables) > _MOST_STEPS:
            _anneal_in_parallel(search, first, partial(anneal_in_rounds, search, second, lambda: False))
        else:
            _anneal_in_parallel(search, first, lambda: _run_cpsat(search, Formulation(search)))
    elif annealer := _bit_flip_annealer(search, formulation := Formulation(search)):
        _anneal_in_parallel(search, annealer, partial(_run_cpsat, search, formulation))
    else:
        solver.run(search, formulation, ["max_lp", solver.NEIGHBOURHOODS])


def anneal_alone(search: Search) -> None:
    tables = tables_of(search)
    annealer = (
        SequenceAnnealer(search.problem, tables, search.random)
        if tables
        else _bit_flip_annealer(search, Formulation(search))
    )
    if annealer:
        anneal_in_rounds(search, annealer, lambda: False)


def _bit_flip_annealer(search: Search, formulation: Formulation) -> Annealer | None:
    program = binary_program_of(formulation.variables.model)
    undecided = program is not None and (program.lowest < program.highest).any()
    return BitFlipAnnealer(formulation, program, search.random) if program and undecided else None


def _steps(tables: Tables) -> int:
    """The model needs a variable for each end of a project only where that changes its value."""
    return tables.worth.size if tables.justifying < 1 else 0


def _anneal_in_parallel(search: Search, annealer: Annealer, leader: Callable[[], object]) -> None:
    run_in_parallel(search, partial(anneal_in_rounds, search, annealer), leader)


def _run_cpsat(search: Search, formulation: Formulation) -> None:
    # The linear relaxation is tight when the score is a sum over projects, but only slows down a makespan
    # goal.
    solver.run_with_restarts(search, formulation, "no_lp" if formulation.objective.is_duration else "max_lp")
