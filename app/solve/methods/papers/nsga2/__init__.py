"""NSGA-II from Martínez-Vega et al., "Project portfolio selection with scheduling: an evolutionary approach".

Binary genes get one-point crossover and bit flips, real ones simulated binary crossover and polynomial
mutation. The paper gives neither its encoding nor its parameters: see `genome` for ours; the defaults are
those of Deb et al., "A fast and elitist multiobjective genetic algorithm: NSGA-II", but for a wider mutation.
The paper bars repeats from the first population; here a repeated result ranks last in every generation. An
iteration is one generation.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from app.model.base import Record
from app.model.plan import SIGN
from app.solve.arrays import Flags, Floats
from app.solve.core.search import Search
from app.solve.engines.greedy import Encoding, Outcome, warm_up
from app.solve.engines.greedy.construction import by_merit, find_decoder
from app.solve.engines.greedy.offers import Offers
from app.solve.methods.papers.genetics import breed_bits, polynomial_mutation, simulated_binary_crossover
from app.solve.methods.papers.nsga2.genome import Genome
from app.solve.methods.papers.nsga2.sorting import survivors, tournament

__all__ = ["Parameters", "run", "warm_up"]

Index = Annotated[float, Field(ge=0, le=1000)]


class Parameters(Record):
    population: int = Field(default=100, ge=2, le=2000, description="Plans in each generation.")
    crossover: float = Field(default=0.9, ge=0, le=1, description="The share of pairs that are crossed.")
    mutation: Annotated[float, Field(ge=0, le=1)] | None = Field(
        default=None, description="The chance that a gene mutates; by default 1 over the number of its kind."
    )
    crossover_index: Index = Field(default=20, description="The higher, the nearer children are to parents.")
    mutation_index: Index = Field(default=20, description="The higher, the smaller a mutation is.")


def run(search: Search, parameters: Parameters) -> None:
    search.adopt_start()
    decoder, base = find_decoder(search, lambda decoder: np.arange(len(decoder.merits)))
    offers, genome = Offers(search, decoder), Genome(decoder)
    if base:
        offers.consider(base)
    if genome.bits:
        start = by_merit(decoder, base) if base and decoder.small_teams else None
        _evolve(search, parameters, genome, offers, start)
    offers.flush()


def _evolve(
    search: Search, parameters: Parameters, genome: Genome, offers: Offers, start: Encoding | None
) -> None:
    random, size, goals = search.random, parameters.population, search.front or ("score",)
    # Each member has its own density, so that small and large portfolios are both there from the start.
    bits = random.random((size, genome.bits)) < random.random((size, 1))
    reals = random.random((size, genome.reals))
    if start:
        genome.begin_near(start, offers.consider(start).selected, bits[: size // 2], reals[: size // 2])
    members: list[tuple[Encoding, Outcome]] = []
    for _ in search.iterations():
        for index in range(len(members), len(bits)):
            encoding = genome.encoding(bits[index], reals[index])
            members.append((encoding, offers.consider(encoding)))
            if search.stop.expired:
                return
        # Rounding keeps the noise of sums from telling equal plans apart.
        points = np.array(
            [[SIGN[goal] * getattr(each, goal) for goal in goals] for _, each in members]
        ).round(6)
        chosen, numbers = survivors(points, np.array([each.violation for _, each in members]), size)
        members, bits, reals = [members[index] for index in chosen], bits[chosen], reals[chosen]
        if search.front:
            offers.consider_front(members[index] for index in np.flatnonzero(numbers == 0))
        parents = tournament(numbers, random.integers(size, size=(size, 2)))
        new_bits, new_reals = breed(bits[parents], reals[parents], parameters, random)
        bits, reals = np.vstack((bits, new_bits)), np.vstack((reals, new_reals))


def breed(
    bits: Flags, reals: Floats, parameters: Parameters, random: np.random.Generator
) -> tuple[Flags, Floats]:
    pairs, genes = len(reals) // 2, reals.shape[1]
    crossed = (random.random((pairs, 1)) < parameters.crossover) & (random.random((pairs, genes)) < 0.5)
    draws = np.where(crossed, random.random((pairs, genes)), 0.5)
    reals = simulated_binary_crossover(reals, draws, parameters.crossover_index)
    # As in Deb's own code, the two children then trade half of the crossed genes.
    pair, gene = np.nonzero(crossed & (random.random((pairs, genes)) < 0.5))
    reals[2 * pair, gene], reals[2 * pair + 1, gene] = reals[2 * pair + 1, gene], reals[2 * pair, gene]
    flip, shift = (
        1 / n if parameters.mutation is None else parameters.mutation for n in (bits.shape[1], genes)
    )
    draws = np.where(random.random(reals.shape) < shift, random.random(reals.shape), 0.5)
    return (
        breed_bits(bits, parameters.crossover, flip, random),
        polynomial_mutation(reals, draws, parameters.mutation_index),
    )
