"""Who survives: fronts of non-dominance, and within the last one the least crowded. Higher is better."""

import numpy as np

from app.solve.arrays import Floats, Ints


def front_numbers(points: Floats, violation: Floats) -> Ints:
    """Fast non-dominated sorting: 0 for points that none dominates, and so on. Less violation wins."""
    no_worse = np.ones((len(points), len(points)), dtype=bool)
    for figures in points.T:
        no_worse &= figures[:, None] >= figures
    dominates = np.where(
        violation[:, None] == violation, no_worse & ~no_worse.T, violation[:, None] < violation
    )
    dominators, numbers = dominates.sum(axis=0), np.full(len(points), -1)
    number = 0
    while len(front := np.flatnonzero(dominators == 0)):
        numbers[front], dominators[front] = number, -1
        dominators -= dominates[front].sum(axis=0)
        number += 1
    return numbers


def crowding_distances(points: Floats) -> Floats:
    """The sides of the box between each point's neighbours in its front, summed. The ends have no limit."""
    distances = np.zeros(len(points))
    for figures in points.T:
        if extent := np.ptp(figures):
            order = np.argsort(figures, kind="stable")
            distances[order[1:-1]] += (figures[order[2:]] - figures[order[:-2]]) / extent
            distances[order[[0, -1]]] = np.inf
    return distances


def survivors(points: Floats, violation: Floats, places: int) -> tuple[Ints, Ints]:
    """The members that fill the places, and their front numbers.

    Of equal points only the last is ranked, and the others come after all fronts: so offspring can drift
    across a plateau, and copies cannot take over.
    """
    numbers = np.full(len(points), len(points))
    _, from_last = np.unique(np.column_stack((points, violation))[::-1], axis=0, return_index=True)
    distinct = len(points) - 1 - from_last
    numbers[distinct] = front_numbers(points[distinct], violation[distinct])
    split = numbers == np.sort(numbers)[min(places, len(points)) - 1]
    room = np.zeros(len(points))
    room[split] = crowding_distances(points[split])
    chosen = np.lexsort((-room, numbers))[:places]
    return chosen, numbers[chosen]


def tournament(numbers: Ints, rivals: Ints) -> Ints:
    """Of each pair of rivals, the one in the better front. Pairs are random, so the first may win a tie."""
    first, second = rivals.T
    winners: Ints = np.where(numbers[second] < numbers[first], second, first)
    return winners
