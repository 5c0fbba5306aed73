"""From an order of the projects to their end years: the paper's "genotype to phenotype" of section 5.1."""

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.compiler import compiled
from app.solve.methods.papers.roadmap.problem import Roadmap

_WAITING = -1


@compiled
def schedule(roadmap: Roadmap, order: Ints, years: Ints) -> float:
    """Give each project in turn, after its missing predecessors, the first year that has room for it.

    Fills `years` and returns the score. The last year keeps room for the commitments that are still to come.
    """
    needs, first_link, predecessors = roadmap.needs, roadmap.first_link, roadmap.predecessors
    slack, path, score = roadmap.limits.copy(), np.empty(len(order), dtype=np.int64), 0.0
    for project in range(len(order)):
        years[project] = _WAITING
        if roadmap.committed[project]:
            for resource in range(needs.shape[1]):
                slack[-1, resource] -= needs[project, resource]
    for wanted in order:
        path[0], depth = wanted, 0
        while years[wanted] == _WAITING:
            project, earliest = path[depth], 0
            for link in range(first_link[project], first_link[project + 1]):
                if years[predecessors[link]] == _WAITING:
                    depth += 1
                    path[depth] = predecessors[link]
                    break
                earliest = max(earliest, years[predecessors[link]])
            else:
                years[project] = _take_room(slack, needs, project, earliest, roadmap.committed[project])
                score += roadmap.values[project] * roadmap.worth[years[project]]
                depth -= 1
    return score


@compiled
def _take_room(slack: Floats, needs: Floats, project: int, earliest: int, reserved: bool) -> int:
    """A project counts against the year of its end and every later one, so all of those must have room."""
    year = last = len(slack) - reserved
    fits = True
    while fits and year > earliest:
        for resource in range(needs.shape[1]):
            fits &= needs[project, resource] <= slack[year - 1, resource]
        year -= fits
    for later in range(year, last):
        for resource in range(needs.shape[1]):
            slack[later, resource] -= needs[project, resource]
    return year
