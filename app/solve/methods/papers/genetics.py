"""Genetic operators that several methods share. A population is an array with a row for each member."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from app.solve.arrays import Flags, Floats, Ints

Gene = TypeVar("Gene", bound=np.generic)


def roulette(fitness: Floats, spins: Floats) -> Ints:
    """The members on which spins from 0 to 1 land, if each has a share of the wheel by its fitness."""
    edges = np.cumsum(fitness if fitness.any() else np.ones(len(fitness)))
    members: Ints = np.searchsorted(edges, spins * edges[-1], side="right")
    return members


def one_point_crossover(parents: NDArray[Gene], cuts: Ints) -> NDArray[Gene]:
    """Rows 0 and 1, 2 and 3 and so on swap their genes from their cut onward. An odd last row stays."""
    mothers, fathers = parents[0 : 2 * len(cuts) : 2], parents[1 : 2 * len(cuts) : 2]
    tails = np.arange(parents.shape[1]) >= cuts[:, None]
    children = parents.copy()
    children[0 : 2 * len(cuts) : 2] = np.where(tails, fathers, mothers)
    children[1 : 2 * len(cuts) : 2] = np.where(tails, mothers, fathers)
    return children


def breed_bits(parents: Flags, crossover: float, mutation: float, random: np.random.Generator) -> Flags:
    """Cross a share of the pairs at a random point, and then flip each bit with a small chance."""
    pairs, length = len(parents) // 2, parents.shape[1]
    cuts = np.where(random.random(pairs) < crossover, random.integers(1, max(length, 2), pairs), length)
    return one_point_crossover(parents, cuts) ^ (random.random(parents.shape) < mutation)


def simulated_binary_crossover(parents: Floats, draws: Floats, index: float) -> Floats:
    """Each pair of rows spreads or closes about its mean, gene by gene. A draw of 0.5 changes nothing."""
    spread = np.where(draws <= 0.5, 2 * draws, 1 / (2 * (1 - draws))) ** (1 / (index + 1))
    mothers, fathers = parents[0 : 2 * len(draws) : 2], parents[1 : 2 * len(draws) : 2]
    mean, half = (mothers + fathers) / 2, spread * (mothers - fathers) / 2
    children = parents.copy()
    children[0 : 2 * len(draws) : 2], children[1 : 2 * len(draws) : 2] = mean + half, mean - half
    return children.clip(0, 1)


def polynomial_mutation(genes: Floats, draws: Floats, index: float) -> Floats:
    """Shift genes from 0 to 1: down for a draw below 0.5, up for one above, and mostly by little."""
    shift = 1 - (2 * np.minimum(draws, 1 - draws)) ** (1 / (index + 1))
    shifted: Floats = genes + np.sign(draws - 0.5) * shift
    return shifted.clip(0, 1)
