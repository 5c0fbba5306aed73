"""The limits on what a plan may cost."""

import math

import numpy as np

from app.model.workspace import Workspace
from app.solve.arrays import Floats
from app.solve.problem.supply import Supply


class Spending:
    """An absent limit is infinite."""

    def __init__(self, workspace: Workspace, supply: Supply) -> None:
        projects = workspace.projects
        self.total = _limit(workspace.rules.budget)
        self.by_project: Floats = np.array([_limit(project.budget) for project in projects], dtype=float)
        rates = {name: supply.bought_rate[supply.need_index[name], 0] for name in workspace.resource_by_id}
        needs = ((need for task in project.tasks for need in task.needs.items()) for project in projects)
        # By project: what it pays for resources, where their rates do not vary.
        self.on_resources: Floats = np.array(
            [sum(work * rates.get(need, 0) for need, work in each) for each in needs], dtype=float
        )


def _limit(budget: float | None) -> float:
    return math.inf if budget is None else float(budget)
