"""One generation after another: steps 2 to 4 of the paper's section 3.4."""

from typing import NamedTuple

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.compiler import compiled
from app.solve.backends.jit.selection import propagate
from app.solve.core.search import Search
from app.solve.engines.dedicated.evaluation import EXCESS, Schedule, evaluate
from app.solve.engines.dedicated.genes import genes_of
from app.solve.engines.dedicated.pool import Pool, admit
from app.solve.engines.dedicated.tables import Layout, Tables
from app.solve.methods.papers.genetics import one_point_crossover
from app.solve.methods.papers.pareto_aco.trails import Trails, deposits


class Rates(NamedTuple):
    crossover: float
    mutation: float
    alpha: float
    evaporation: float


class Colony:
    """Infeasible ants stay out of the archive. While it is empty, the least infeasible ant lays pheromone."""

    def __init__(self, search: Search, layout: Layout, size: int, rates: Rates) -> None:
        self._tables, self._size, self._rates, self._random = layout.tables, size, rates, search.random
        self._genes = genes_of(layout, Plan())  # the order is the projects' own, as far as links allow
        self._trails = Trails.of(layout.tables, self._genes[: len(layout.jobs)])
        self._schedule = Schedule.blank(layout.tables)
        self._leaders = np.empty((0, len(self._trails.places)), dtype=np.int64)
        self._least_violation = np.inf
        self.archive = Pool.empty(search, len(self._genes))

    def breed(self) -> None:
        trails, archive = self._trails, self.archive
        ants = trails.walk(self._random.random((self._size, len(trails.places))), self._rates.alpha)
        if len(trails.places):
            parents = np.vstack([ants, self._leaders])
            ants = np.vstack([ants, self._crossed(parents), self._mutated(parents)])
        genes, violations = np.tile(self._genes, (len(ants), 1)), np.empty(len(ants))
        genes[:, trails.places] = trails.alleles[ants]
        _evaluate_ants(self._tables, genes, self._schedule, archive, violations)
        archive.make_room()
        if archive.size:
            self._leaders = trails.ants_of(archive.genes[: archive.size])
            amounts = deposits(archive.points[: archive.size])
        else:
            if violations.min() <= self._least_violation:
                self._leaders, self._least_violation = ants[[violations.argmin()]], violations.min()
            amounts = np.ones(len(self._leaders))
        trails.lay(self._leaders, amounts, self._rates.evaporation)

    def _crossed(self, parents: Ints) -> Ints:
        pairs = self._random.binomial(self._size, self._rates.crossover)
        cuts = self._random.integers(1, max(parents.shape[1], 2), pairs)
        return one_point_crossover(self._random.choice(parents, 2 * pairs), cuts)

    def _mutated(self, parents: Ints) -> Ints:
        random = self._random
        count = random.binomial(self._size, self._rates.mutation)
        steps = random.integers(parents.shape[1], size=count)
        return self._trails.mutate(random.choice(parents, count), steps, random.random(count))


@compiled
def _evaluate_ants(
    tables: Tables, genes: Ints, schedule: Schedule, archive: Pool, violations: Floats
) -> None:
    for ant in range(len(genes)):
        propagate(tables.selection.requirements, genes[ant, 2 * len(tables.jobs) :], 0)
        evaluate(tables, genes[ant], schedule)
        violations[ant] = schedule.outcome[EXCESS]
        if violations[ant] == 0:
            admit(archive, genes[ant], schedule.outcome)
