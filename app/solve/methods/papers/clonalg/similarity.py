"""How likely two projects are to gain from moving together: equations (11) to (15)."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.compiler import compiled
from app.solve.methods.papers.roadmap.problem import Roadmap


class Similarity(NamedTuple):
    """Links are listed both ways: row 0 holds the predecessors of each project, and row 1 its dependants."""

    first_link: Ints
    linked: Ints
    loads: Floats  # by project: its shares of all resources, summed
    most_ease: float  # of any two projects: 1 less their loads
    weights: Floats  # of shared predecessors, shared dependants and ease


def similarity_of(roadmap: Roadmap, dependants: float, predecessors: float, resources: float) -> Similarity:
    count = len(roadmap.values)
    owners = np.repeat(np.arange(count), np.diff(roadmap.first_link))
    order = np.argsort(roadmap.predecessors, kind="stable")
    first_dependant = np.searchsorted(roadmap.predecessors[order], np.arange(count + 1))
    loads = (roadmap.needs / np.maximum(roadmap.limits[-1], 1e-9)).sum(axis=1)
    weights = np.array([predecessors, dependants, resources], dtype=np.float64)
    return Similarity(
        first_link=np.array([roadmap.first_link, first_dependant]),
        linked=np.array([roadmap.predecessors, owners[order]]),
        loads=loads,
        most_ease=max(1 - float(np.sort(loads)[:2].sum()), 1e-9),
        weights=weights / weights.sum(),
    )


@compiled
def similarities(similarity: Similarity, project: int) -> Floats:
    """The similarity of each project to one. A whole matrix would not fit the largest roadmaps."""
    first, linked, loads = similarity.first_link, similarity.linked, similarity.loads
    similar, shared = np.empty(len(loads)), np.empty(len(loads))
    for other in range(len(loads)):
        similar[other] = (
            similarity.weights[2] * max(1 - loads[project] - loads[other], 0.0) / similarity.most_ease
        )
    for way in range(2):
        shared.fill(0)
        for link in range(first[way, project], first[way, project + 1]):
            between = linked[way, link]
            for back in range(first[1 - way, between], first[1 - way, between + 1]):
                shared[linked[1 - way, back]] += 1
        own = first[way, project + 1] - first[way, project]
        for other in range(len(loads)):
            if shared[other]:
                either = own + first[way, other + 1] - first[way, other] - shared[other]
                similar[other] += similarity.weights[way] * shared[other] / either
    return similar
