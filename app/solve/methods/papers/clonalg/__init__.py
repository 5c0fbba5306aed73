"""The clonal selection of Etgar and Cohen, "Roadmap optimization: multi-annual project portfolio selection
method" (sections 5 and 6), with its four mutations.

An antibody is an order of the projects. The paper gives no sizes, rates or similarity weights, so the
generation follows de Castro and Von Zuben, "Learning and optimization using the clonal selection principle":
better antibodies get more clones and fewer mutations, each gives way to its best clone, and the worst are
replaced by random ones. A clone also wins a tie, as most mutations leave the roadmap as it is. Equation (12)
is read as the Jaccard index of predecessors. An iteration is one generation.
"""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from app.model.base import Record
from app.solve.arrays import Ints
from app.solve.backends.jit.compiler import compiled
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.methods.papers.clonalg.mutations import KINDS, mutate
from app.solve.methods.papers.clonalg.similarity import Similarity, similarity_of
from app.solve.methods.papers.roadmap.ordering import schedule
from app.solve.methods.papers.roadmap.problem import Roadmap, feasible_roadmap, plan_of, warmup_roadmap

_MOST_MUTATIONS = 3  # of a clone of the worst antibody; one of the best gets a single mutation


class Parameters(Record):
    mutation: Literal["minor", "major", "oriented", "mixed"] = Field(
        default="mixed",
        description="Swap neighbours, swap any two, move similar projects together, or a mix.",
    )
    alpha: float = Field(default=0.5, ge=0, le=1, description="How much a mixed mutation follows similarity.")
    population: int = Field(default=20, ge=1, le=1000, description="Orders in each generation.")
    clones: int = Field(default=100, ge=1, le=1000, description="Clones of the best; the nth gets an nth.")
    renewal: float = Field(default=0.1, ge=0, lt=1, description="The share replaced by random orders.")
    dependants_weight: float = Field(
        default=0.45, ge=0, le=1, description="Similarity from shared dependants."
    )
    predecessors_weight: float = Field(
        default=0.45, ge=0, le=1, description="Similarity from shared predecessors."
    )
    resources_weight: float = Field(default=0.1, ge=0, le=1, description="Similarity from not competing.")

    @property
    def weights(self) -> tuple[float, float, float]:
        return self.dependants_weight, self.predecessors_weight, self.resources_weight

    @model_validator(mode="after")
    def _some_weight(self) -> Self:
        if not any(self.weights):
            raise ValueError("one of the three weights must be above 0")
        return self


def run(search: Search, parameters: Parameters) -> None:
    if (roadmap := feasible_roadmap(search)) is None:
        return
    search.adopt_start()
    colony, offered = Colony(roadmap, parameters, search.random), -np.inf
    for _ in search.iterations():
        colony.breed(search.stop)
        if colony.scores[0] > offered + 1e-9 * abs(colony.scores[0]):
            offered = colony.scores[0]
            search.offer(plan_of(search.problem, roadmap, colony.best_years()))
        if len(roadmap.values) < 2:  # there is only one order
            return


class Colony:
    """The antibodies and their scores, best first."""

    def __init__(self, roadmap: Roadmap, parameters: Parameters, random: np.random.Generator) -> None:
        self._roadmap, self._parameters, self._random = roadmap, parameters, random
        self._similarity = similarity_of(roadmap, *parameters.weights)
        self._years = np.empty(len(roadmap.values), dtype=np.int64)
        self.orders = np.empty((parameters.population, len(roadmap.values)), dtype=np.int64)
        self.scores = np.empty(parameters.population)
        self._renew(0)

    def breed(self, stop: Stop) -> None:
        parameters, size = self._parameters, len(self.orders)
        kind = KINDS.index(parameters.mutation)
        for rank, order in enumerate(self.orders):
            if stop.expired or len(order) < 2:
                break
            clones, mutations = max(parameters.clones // (rank + 1), 1), 1 + _MOST_MUTATIONS * rank // size
            self.scores[rank] = _mature(
                self._roadmap,
                self._similarity,
                order,
                clones,
                mutations,
                kind,
                parameters.alpha,
                self._random,
            )
        self._sort()
        self._renew(size - int(parameters.renewal * size))

    def best_years(self) -> Ints:
        schedule(self._roadmap, self.orders[0], self._years)
        return self._years.copy()

    def _renew(self, first: int) -> None:
        for rank in range(first, len(self.orders)):
            self.orders[rank] = self._random.permutation(len(self._years))
            self.scores[rank] = schedule(self._roadmap, self.orders[rank], self._years)
        self._sort()

    def _sort(self) -> None:
        ranking = np.argsort(-self.scores, kind="stable")
        self.orders, self.scores = self.orders[ranking], self.scores[ranking]


@compiled
def _mature(
    roadmap: Roadmap,
    similarity: Similarity,
    order: Ints,
    clones: int,
    mutations: int,
    kind: int,
    alpha: float,
    random: np.random.Generator,
) -> float:
    """Replace an order by the best of its mutated clones, unless all are worse. Returns its score."""
    years, parent = order.copy(), order.copy()
    best = schedule(roadmap, parent, years)
    for _ in range(clones):
        clone = parent.copy()
        for _ in range(mutations):
            mutate(clone, kind, alpha, similarity, random)
        score = schedule(roadmap, clone, years)
        if score >= best * (1 - 1e-12):
            best = score
            for place in range(len(order)):
                order[place] = clone[place]
    return best


def warm_up() -> None:
    run(Search(warmup_roadmap(), Stop(iterations=1)), Parameters(population=1))
