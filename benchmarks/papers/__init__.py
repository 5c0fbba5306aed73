"""Experiments from the papers, repeated on Muster's own methods. All times are processor time."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from app.solve.core.registry import METHODS
from benchmarks.papers import marks, phases, portfolios, qualification, roadmaps, stages, thumb
from benchmarks.papers.tables import Table

_CLAIMS: list[Callable[[], Table]] = [
    portfolios.searches,
    portfolios.greedy_staffing,
    portfolios.split_projects,
    roadmaps.proofs,
    roadmaps.mutations,
    stages.nsga2_beside_exact,
    thumb.beside_the_optimum,
    phases.simplex_beside_highs,
    phases.hybrid_beside_exact,
    phases.valid_inequalities,
    qualification.small_instances,
    qualification.large_instances,
]
_ON_MARKED_CASES = [marks.targets, marks.searches, marks.simplex, marks.rules_of_thumb]


def main(folder: Path | None = None) -> bool:
    """Print a Markdown table for each experiment, two at a time, and say whether every target is met.

    `folder` holds further cases and their `marks.csv`.
    """
    experiments = _CLAIMS + ([partial(each, folder) for each in _ON_MARKED_CASES] if folder else [])
    for method in METHODS.values():
        method.warm_up()  # here, so that the workers find the compiled loops on disk
    met = True
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as workers:
        for running in [workers.submit(experiment) for experiment in experiments]:
            table = running.result()
            print(table.markdown(), flush=True)
            met &= table.met
    return met
