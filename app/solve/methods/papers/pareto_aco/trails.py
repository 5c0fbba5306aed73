"""The paths that ants can take, and the pheromone on them.

A path has a step for each gene that is a choice. Pheromone lies between the stations of consecutive steps: a
station is a person, or the taking or leaving of one project.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.compiler import compiled
from app.solve.engines.dedicated.tables import Tables

_NEST = 0  # the station from which every ant sets out
_TRACE = 1e-12  # of pheromone that never evaporates, so that an ant always has a way on


class Trails(NamedTuple):
    """Options are numbered through all steps, and an ant is a row with one option for each step."""

    places: Ints  # by step: the gene that it sets
    firsts: Ints  # by step, and one more: where its options begin
    alleles: Ints  # by option: what the gene becomes, in rising order within a step
    stations: Ints  # by option
    pheromone: Floats  # station × station

    @classmethod
    def of(cls, tables: Tables, order: Ints) -> "Trails":
        count, steps = len(tables.jobs), {}
        for job in order[tables.jobs["choices"][order] > 0]:
            held = tables.candidates[tables.jobs[job]["first"] :][: tables.jobs[job]["choices"]]
            steps[count + job] = list(zip(held, 1 + tables.holdings["person"][held], strict=True))
        size = 1 + tables.people
        for project in tables.selection.open:
            steps[2 * count + project] = [(0, size), (1, size + 1)]
            size += 2
        options = np.array([each for step in steps.values() for each in step], np.int64).reshape(-1, 2)
        return cls(
            places=np.array(list(steps), dtype=np.int64),
            firsts=np.cumsum([0, *map(len, steps.values())], dtype=np.int64),
            alleles=options[:, 0].copy(),
            stations=options[:, 1].copy(),
            pheromone=np.ones((size, size)),
        )

    def walk(self, draws: Floats, alpha: float) -> Ints:
        """An ant for each row of draws from 0 to 1, by equation (18)."""
        ants = np.empty(draws.shape, dtype=np.int64)
        _walk(self.firsts, self.stations, self.pheromone**alpha, draws, ants)
        return ants

    def ants_of(self, genes: Ints) -> Ints:
        """The ant that each row of genes stands for."""
        ants = np.empty((len(genes), len(self.places)), dtype=np.int64)
        for step, (first, stop) in enumerate(pairwise(self.firsts)):
            ants[:, step] = first + self.alleles[first:stop].searchsorted(genes[:, self.places[step]])
        return ants

    def mutate(self, ants: Ints, steps: Ints, draws: Floats) -> Ints:
        """Copies of the ants, each with another option at one step, if that step has another."""
        mutants, rows = ants.copy(), np.arange(len(ants))
        first, count = self.firsts[steps], np.diff(self.firsts)[steps]
        onward = 1 + (draws * (count - 1)).astype(np.int64)
        mutants[rows, steps] = first + (ants[rows, steps] - first + onward) % count
        return mutants

    def lay(self, ants: Ints, amounts: Floats, evaporation: float) -> None:
        """Equation (19)."""
        path = np.column_stack([np.full(len(ants), _NEST), self.stations[ants]])
        np.maximum(self.pheromone * (1 - evaporation), _TRACE, out=self.pheromone)
        np.add.at(self.pheromone, (path[:, :-1], path[:, 1:]), amounts[:, None])


def deposits(points: Floats) -> Floats:
    """Equation (20), for points on which higher is better: 1 over the sum of their ratios to the best.

    A measure that is 0 somewhere, or changes its sign, has no such ratio and is rescaled to 1…2 first.
    """
    best, spread = points.max(axis=0), np.maximum(np.ptp(points, axis=0), 1e-12)
    ratios = 1 + (best - points) / spread
    gains, costs = (points > 0).all(axis=0), (points < 0).all(axis=0)
    ratios[:, gains] = best[gains] / points[:, gains]
    ratios[:, costs] = points[:, costs] / best[costs]
    amounts: Floats = 1 / ratios.sum(axis=1)
    return amounts


@compiled
def _walk(firsts: Ints, stations: Ints, attraction: Floats, draws: Floats, ants: Ints) -> None:
    for ant in range(len(ants)):
        station = _NEST
        for step in range(ants.shape[1]):
            total = 0.0
            for option in range(firsts[step], firsts[step + 1]):
                total += attraction[station, stations[option]]
            left = draws[ant, step] * total
            for option in range(firsts[step], firsts[step + 1]):
                left -= attraction[station, stations[option]]
                if left < 0:
                    break
            ants[ant, step], station = option, stations[option]
