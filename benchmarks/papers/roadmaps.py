"""The experiment of Etgar and Cohen's section 7: CLONALG's four mutations, and the mixed one's α.

As there, the minor mutation runs until 20 generations bring nothing, and every other gets the same time. A
figure is the mean share of the best score: the proven one for 20 projects, else the best that any run found.
"""

import itertools
import math
import time
from collections.abc import Iterable

import numpy as np

from app.model.workspace import Workspace
from app.solve.core.stop import Stop
from app.solve.methods.papers import clonalg
from app.solve.methods.papers.roadmap.problem import Roadmap, roadmap_of
from app.solve.problem import Problem
from benchmarks.generators import roadmap as generated_roadmap
from benchmarks.papers.tables import Table
from benchmarks.papers.trials import trial

SIZES = (20, 40, 60, 80)
CONNECTIVITIES = {"low": 0.5, "medium": 1.0, "high": 2.0}  # the mean number of predecessors
RESOURCES = (1, 2, 3)
SEEDS = (1, 2)
PATIENCE = 20
PROOF_SECONDS = 3
RIVALS = {
    "major": clonalg.Parameters(mutation="major"),
    "oriented": clonalg.Parameters(mutation="oriented"),
    **{f"mixed, α = {alpha:g}": clonalg.Parameters(alpha=alpha) for alpha in (0.1, 0.25, 0.5, 0.75, 1)},
}


def case(size: int, connectivity: float, resources: int, seed: int) -> Workspace:
    """A generated roadmap that keeps only its first resources."""
    whole = generated_roadmap(size, connectivity, seed=seed)
    kept = whole.resources[:resources]
    projects = [
        project.replace(
            tasks=[task.replace(work={r.id: task.work[r.id] for r in kept}) for task in project.tasks]
        )
        for project in whole.projects
    ]
    return whole.replace(resources=kept, projects=projects)


def evolve(
    roadmap: Roadmap, parameters: clonalg.Parameters, seed: int, *, seconds: float, patience: float
) -> tuple[float, float]:
    """The best score, and the processor time taken: unlike the clock, it is fair on a busy machine."""
    began = time.process_time()
    colony, best, idle = clonalg.Colony(roadmap, parameters, np.random.default_rng(seed)), 0.0, 0
    while idle < patience and time.process_time() - began < seconds:
        colony.breed(Stop())
        idle = 0 if colony.scores[0] > best + 1e-9 else idle + 1
        best = float(colony.scores[0])
    return best, time.process_time() - began


def shares(workspace: Workspace, seed: int) -> list[float]:
    """Of the best score: for the minor mutation, and then for each rival."""
    roadmap, minor = roadmap_of(Problem(workspace)), clonalg.Parameters(mutation="minor")
    first, seconds = evolve(roadmap, minor, seed, seconds=math.inf, patience=PATIENCE)
    rivals = [evolve(roadmap, each, seed, seconds=seconds, patience=math.inf)[0] for each in RIVALS.values()]
    best = max(first, *rivals)
    if len(workspace.projects) == SIZES[0]:
        best = max(best, trial(workspace, "branch-and-bound", math.inf).score)
    return [score / best for score in (first, *rivals)]


def _means(results: Iterable[list[float]]) -> list[str]:
    return [f"{share:.3f}" for share in np.mean(list(results), axis=0)]


def mutations() -> Table:
    clonalg.warm_up()
    table = Table(
        "Etgar and Cohen, Tables 3 and 4 and Figure 9: the mutations of `clonalg`",
        "The mean share of the best score, over cases with one, two and three resources.",
        ["Projects", "Connectivity", "minor", *RIVALS],
    )
    everything = []
    for size, (name, connectivity) in itertools.product(SIZES, CONNECTIVITIES.items()):
        results = [
            shares(case(size, connectivity, resources, seed), seed)
            for resources, seed in itertools.product(RESOURCES, SEEDS)
        ]
        everything += results
        table.add(size, name, *_means(results))
    table.add("all", "all", *_means(everything))
    return table


def proofs() -> Table:
    table = Table(
        "Etgar and Cohen, section 7.2: the reach of `branch-and-bound`",
        f"A case of each connectivity, with three resources and {PROOF_SECONDS} s.",
        ["Projects", "Proven", "Most seconds"],
    )
    for size in (20, 30, 40):
        runs = [
            trial(generated_roadmap(size, each), "branch-and-bound", PROOF_SECONDS)
            for each in CONNECTIVITIES.values()
        ]
        proven = sum(run.status == "optimal" for run in runs)
        table.add(size, f"{proven} of {len(runs)}", f"{max(run.seconds for run in runs):.2f}")
    return table
