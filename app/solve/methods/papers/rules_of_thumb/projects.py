"""The rules of thumb on whole projects, for workspaces that the thesis does not cover."""

from collections.abc import Iterator

import numpy as np

from app.model.plan import Plan
from app.model.workspace import Project
from app.solve.core.search import Search
from app.solve.engines.greedy import Decoder, Encoding
from app.solve.methods.papers.rules_of_thumb.packages import Urgency


def by_project(search: Search, projects: list[Project], urgency: Urgency) -> Iterator[Plan]:
    """One try after another. A project that found no room is left out, and heads the list in the next try."""
    workspace, decoder = search.workspace, Decoder(search.problem, small_teams=False)
    place = {name: number for number, name in enumerate(workspace.project_by_id)}
    listed = np.array([place[project.id] for project in projects], dtype=np.int64)
    needs = [[need for task in project.tasks for need in task.needs] for project in projects]
    misses = np.zeros(len(listed))
    while True:
        decoder.fix_source_order(search.random.random(len(workspace.people)))
        encoding = Encoding(listed[np.lexsort((-urgency(search, needs), -misses))])
        yield decoder.plan(encoding)
        misses += ~decoder.decode(encoding).selected[listed]
