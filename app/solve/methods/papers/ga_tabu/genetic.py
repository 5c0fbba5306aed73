"""The genetic algorithm of section 3.4.1. An individual is the lag of each task from its predecessor."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Ints
from app.solve.methods.papers.ga_tabu.pricing import Price
from app.solve.methods.papers.ga_tabu.schedules import Schedules

_DRAWS = 20  # for each place in the first population; a small problem has few different individuals


def first_population(schedules: Schedules, size: int, random: Generator) -> list[Ints]:
    """Different individuals: half wholly random, and half with projects spread as wide as lags allow."""
    found: dict[bytes, Ints] = {}
    for draw in range(_DRAWS * size):
        genes = random.integers(schedules.least, schedules.most, endpoint=True)
        if draw % 2:
            genes = np.where(schedules.leads, genes, schedules.most)
        found[schedules.from_genes(genes).tobytes()] = genes
        if len(found) == size:
            break
    return list(found.values())


def cross(mother: Ints, father: Ints, point: int) -> tuple[Ints, Ints]:
    return np.concatenate((mother[:point], father[point:])), np.concatenate((father[:point], mother[point:]))


def mutate(genes: Ints, schedules: Schedules, chance: float, random: Generator) -> Ints:
    drawn = random.integers(schedules.least, schedules.most, endpoint=True)
    return np.where(random.random(len(genes)) < chance, drawn, genes)


def spin(ranked: list[Ints], count: int, random: Generator) -> list[Ints]:
    """A roulette wheel on linear ranks: of n, the first has n slots and the last one. None is drawn twice."""
    slots = np.arange(len(ranked), 0, -1)
    drawn = random.choice(len(ranked), min(count, len(ranked)), replace=False, p=slots / slots.sum())
    return [ranked[place] for place in drawn]


def evolve(
    schedules: Schedules,
    price: Callable[[Ints], Price],
    population: list[Ints],
    random: Generator,
    *,
    size: int,
    survivors: int,
    mutation: float,
) -> Iterator[list[Ints]]:
    """Each generation, best first. The best parents survive, and the wheel fills up with children."""

    def ranked(individuals: list[Ints]) -> list[Ints]:
        return sorted(individuals, key=lambda genes: price(schedules.from_genes(genes)))

    while True:
        yield (population := ranked(population))
        children: list[Ints] = []
        while len(children) < size:
            parents = spin(population, 2, random)
            point = int(random.integers(1, max(len(schedules.tasks), 2)))
            children += [
                mutate(each, schedules, mutation, random) for each in cross(parents[0], parents[-1], point)
            ]
        population = population[:survivors] + spin(ranked(children), size - survivors, random)
