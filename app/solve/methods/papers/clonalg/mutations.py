"""The mutations of section 6. Each changes an order of the projects in place."""

import numpy as np

from app.solve.arrays import Flags, Ints
from app.solve.backends.jit.compiler import compiled
from app.solve.methods.papers.clonalg.similarity import Similarity, similarities

KINDS = ("minor", "major", "oriented", "mixed")
_MINOR, _MAJOR, _ORIENTED, _MIXED = range(4)


@compiled
def swap(order: Ints, first: int, second: int) -> None:
    order[first], order[second] = order[second], order[first]


@compiled
def move_together(order: Ints, moving: Flags, place: int) -> None:
    """Put the moving projects, in their order, after `place` of the others or at the end."""
    before, count = order.copy(), 0
    for project in before:
        count += moving[project]
    place = min(place, len(order) - count)
    moved = stayed = 0
    for project in before:
        if moving[project]:
            order[place + moved] = project
            moved += 1
        else:
            order[stayed + count * (stayed >= place)] = project
            stayed += 1


@compiled
def mutate(order: Ints, kind: int, alpha: float, similarity: Similarity, random: np.random.Generator) -> None:
    count = len(order)
    if kind == _MINOR:
        place = int(random.random() * (count - 1))
        swap(order, place, place + 1)
        return
    place, target = int(random.random() * count), int(random.random() * count)
    if kind != _MAJOR:
        project, companions = order[place], 0
        similar, moving = similarities(similarity, project), np.empty(count, dtype=np.bool_)
        for other in range(count):
            moving[other] = (
                other == project or similar[other] * (alpha if kind == _MIXED else 1) > random.random()
            )
            companions += moving[other] and other != project
        # A mixed mutation without companions is a major one, as the paper says of α = 0.
        if companions or kind == _ORIENTED:
            move_together(order, moving, target)
            return
    swap(order, place, target)
