"""The first roadmap, from section 4.2.1."""

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.methods.papers.roadmap.ordering import schedule
from app.solve.methods.papers.roadmap.problem import Roadmap


def yields(values: Floats, needs: Floats) -> Floats:
    """Project × resource: the value that a unit of the resource brings."""
    return values[:, None] / np.maximum(needs, 1e-12)


def impacts(roadmap: Roadmap) -> Floats:
    """Project × resource: the yields of a project and of all that follow it, directly or not."""
    own = yields(roadmap.values, roadmap.needs)
    leads_to = np.eye(len(own), dtype=bool)
    for project in reversed(range(len(own))):
        leads_to[roadmap.predecessors[slice(*roadmap.first_link[project : project + 2])]] |= leads_to[project]
    return np.array([own[followers].sum(axis=0) for followers in leads_to]).reshape(own.shape)


def initial_years(roadmap: Roadmap) -> tuple[float, Ints]:
    """The best score and end years among the orders by falling impact on each resource."""
    found = []
    for impact in list(impacts(roadmap).T) or [roadmap.values]:
        years = np.empty(len(impact), dtype=np.int64)
        found.append((schedule(roadmap, np.argsort(-impact, kind="stable"), years), years))
    return max(found, key=lambda each: each[0])
