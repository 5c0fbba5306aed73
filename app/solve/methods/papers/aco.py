"""The MAX-MIN ant system of Gutjahr et al., "Competence-driven project portfolio selection, scheduling and
staff assignment".

An ant walks the chain of projects and takes or leaves each, in proportion to the pheromone on the two arcs;
where a project does not fit, it is forced to leave it. The iteration's best walk is reinforced. The paper
gives no pheromone limits, so they follow Stützle and Hoos, "MAX-MIN Ant System". It also leaves out groups
with a minimum: here an ant takes the members that it lacks. An iteration is one walk of every ant.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from app.model.base import Record
from app.solve.arrays import Flags
from app.solve.core.search import Search
from app.solve.engines.greedy import warm_up
from app.solve.engines.greedy.portfolios import portfolios_of

__all__ = ["Parameters", "run", "warm_up"]


class Parameters(Record):
    ants: Annotated[int, Field(ge=1, le=100_000)] | None = Field(
        default=None, description="Walks in each iteration; by default one for each open project."
    )
    evaporation: float = Field(
        default=0.02, gt=0, lt=1, description="The share of pheromone lost in an iteration."
    )
    convergence: float = Field(
        default=0.05,
        gt=0,
        lt=1,
        description="The chance that an ant of a settled colony repeats the best walk.",
    )


class Trails:
    """The pheromone on the arcs that leave (column 0) and take (column 1) each project. The most is 1."""

    def __init__(self, projects: int, parameters: Parameters) -> None:
        self.pheromone = np.ones((projects, 2))
        self._evaporation = parameters.evaporation
        settled_step = parameters.convergence ** (1 / projects)
        self.least = min((1 - settled_step) / settled_step, 1)

    def walk(self, random: np.random.Generator) -> Flags:
        takes: Flags = random.random(len(self.pheromone)) * self.pheromone.sum(axis=1) < self.pheromone[:, 1]
        return takes

    def reinforce(self, walk: Flags, quality: float) -> None:
        """`quality` is the walk's fitness as a share of the best so far, whose arcs would thus stay at 1."""
        self.pheromone *= 1 - self._evaporation
        self.pheromone[np.arange(len(walk)), walk.astype(int)] += self._evaporation * quality
        self.pheromone.clip(self.least, 1, out=self.pheromone)


def run(search: Search, parameters: Parameters) -> None:
    with portfolios_of(search, climbs=True) as portfolios:
        if not (count := len(portfolios.candidates)):
            return
        trails, best_fitness, random = Trails(count, parameters), 0.0, search.random
        start = portfolios.head_start
        for number in search.iterations():
            outcomes = [] if number or start is None else [portfolios.staff(start)]
            for _ant in range(parameters.ants or count):
                preferred = portfolios.with_quotas(trails.walk(random), random.permutation(count))
                outcomes.append(portfolios.staff(preferred))
                if search.stop.expired:
                    break
            best = max(outcomes, key=portfolios.fitness)
            best_fitness = max(best_fitness, fitness := portfolios.fitness(best))
            trails.reinforce(portfolios.done_in(best), fitness / best_fitness if best_fitness else 0)
