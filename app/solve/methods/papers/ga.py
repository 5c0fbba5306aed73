"""The genetic algorithm of Gutjahr et al., "Competence-driven project portfolio selection, scheduling and
staff assignment".

A chromosome has a bit for each open project. Parents are drawn by roulette wheel, crossed at one point and
mutated bit by bit, and their offspring replace them. A portfolio that does not fit loses random projects
until it does. Among many projects the paper's wheel is almost even, and repairs undo more than selection
gains. So by default the wheel counts fitness from the worst member, and the best one lives on. The paper
leaves out groups with a minimum: here a portfolio gets the members that it lacks. An iteration is one
generation.
"""

import numpy as np
from pydantic import Field

from app.model.base import Record
from app.solve.arrays import Flags, Floats
from app.solve.core.search import Search
from app.solve.engines.greedy import warm_up
from app.solve.engines.greedy.portfolios import Portfolios, portfolios_of
from app.solve.methods.papers.genetics import breed_bits, roulette

__all__ = ["Parameters", "run", "warm_up"]


class Parameters(Record):
    population: int = Field(default=20, ge=2, le=10_000, description="Portfolios in each generation.")
    mutation: float = Field(default=0.01, ge=0, le=1, description="The chance that a bit is flipped.")
    crossover: float = Field(default=0.9, ge=0, le=1, description="The share of pairs that are crossed.")
    elitism: bool = Field(
        default=True,
        description="Keep the best portfolio, and count fitness from the worst. The paper does neither.",
    )


def run(search: Search, parameters: Parameters) -> None:
    with portfolios_of(search, climbs=True) as portfolios:
        if not (count := len(portfolios.candidates)):
            return
        random, size = search.random, parameters.population
        population, fitness = random.random((size, count)) < 0.5, np.zeros(size)
        if portfolios.head_start is not None:
            population[0] = portfolios.head_start
        for _ in search.iterations():
            for member, portfolio in enumerate(population):
                repaired = repair(search, portfolios, portfolio)
                outcome = portfolios.staff(portfolios.with_quotas(repaired, random.permutation(count)))
                population[member], fitness[member] = portfolios.done_in(outcome), portfolios.fitness(outcome)
                if search.stop.expired:
                    return
            population = next_generation(population, fitness, parameters, random)


def next_generation(
    population: Flags, fitness: Floats, parameters: Parameters, random: np.random.Generator
) -> Flags:
    shares = fitness - fitness.min() if parameters.elitism else fitness
    parents = population[roulette(shares, random.random(len(population)))]
    children = breed_bits(parents, parameters.crossover, parameters.mutation, random)
    if parameters.elitism:
        children[0] = population[fitness.argmax()]
    return children


def repair(search: Search, portfolios: Portfolios, portfolio: Flags) -> Flags:
    """Remove projects at random until the rest fit."""
    repaired = portfolio.copy()
    for place in search.random.permutation(np.flatnonzero(portfolio)):
        if portfolios.fits(repaired) or search.stop.expired:
            break
        repaired[place] = False
    return repaired
