"""The rules on which projects are done together."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.model.workspace import Workspace
from app.solve.arrays import Flags, Floats, Ints
from app.solve.problem.bundles import Bundle, bundles_of
from app.solve.problem.timing import Timing


class Group(NamedTuple):
    id: str
    members: list[int]
    least: int
    most: float


class Selection:
    """Arrays are by project.

    `must_do` and `wont_do` are the decisions as given. `committed` adds all that the former need. `barred`
    adds the projects whose dates cannot be kept, and all that need a barred one. A project that is both
    committed and barred leaves no plan.
    """

    def __init__(self, workspace: Workspace, timing: Timing) -> None:
        self._workspace, projects = workspace, workspace.projects
        index = {project.id: i for i, project in enumerate(projects)}
        self.prerequisites = [[index[other] for other in workspace.prerequisites(each)] for each in projects]
        pairs = [(project, other) for project, others in enumerate(self.prerequisites) for other in others]
        self.requirements: Ints = np.array(pairs, dtype=np.int64).reshape(-1, 2)  # a project, one it needs
        self.groups = [
            Group(
                group.id,
                [index[name] for name in dict.fromkeys(group.projects)],
                group.min,
                math.inf if group.max is None else group.max,
            )
            for group in workspace.groups
        ]
        self.must_do: Flags = np.array([project.decision == "in" for project in projects], dtype=bool)
        self.wont_do: Flags = np.array([project.decision == "out" for project in projects], dtype=bool)
        late = [any(timing.windows[task.id].empty for task in project.tasks) for project in projects]
        self.committed = self.with_prerequisites(self.must_do)
        self.barred = self.with_dependents(self.wont_do | np.array(late, dtype=bool))

    @cached_property
    def bundles(self) -> list[Bundle]:
        return bundles_of(self.prerequisites)

    def with_prerequisites(self, projects: Flags) -> Flags:
        return _closure(projects, *self.requirements.T)

    def with_dependents(self, projects: Flags) -> Flags:
        return _closure(projects, *self.requirements.T[::-1])

    def work_in(self, need: str) -> Floats:
        """By project: all the work that it takes of a need."""
        projects = self._workspace.projects
        return np.array([sum(task.needs.get(need, 0) for task in each.tasks) for each in projects], float)

    def linear_rules(self) -> list[tuple[Floats, float, float]]:
        """Groups and resources' totals: what each project counts for, and the least and most of the sum."""
        numbers = np.arange(len(self.barred))
        rules = [(np.isin(numbers, g.members).astype(float), float(g.least), g.most) for g in self.groups]
        limited = (each for each in self._workspace.resources if each.total is not None)
        return rules + [(self.work_in(each.id), 0.0, each.total or 0.0) for each in limited]


def _closure(marked: Flags, sources: Ints, targets: Ints) -> Flags:
    marked = marked.copy()
    while (reached := marked[sources] & ~marked[targets]).any():
        marked[targets[reached]] = True
    return marked
