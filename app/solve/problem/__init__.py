"""A workspace, compiled once to the tables that every engine reads.

An engine takes time, worth, eligibility, windows, links, selection rules and budgets from here, never from
the workspace's fields. So a new field that only changes one of these tables needs no change to any engine.
The checker reads the workspace itself, and shares no mistake with this step.
"""

from copy import copy
from functools import cached_property

import numpy as np

from app.model.workspace import Goal, Workspace
from app.solve.arrays import Ints, boundaries
from app.solve.problem.curves import Curves
from app.solve.problem.demands import Demand, Sources, demands_of
from app.solve.problem.links import Event, Gap, Link
from app.solve.problem.rule import Rule
from app.solve.problem.selection import Selection
from app.solve.problem.spending import Spending
from app.solve.problem.supply import Supply
from app.solve.problem.timing import Timing, Window
from app.solve.problem.worth import Worth

__all__ = ["Demand", "Event", "Gap", "Link", "Problem", "Rule", "Sources", "Supply", "Window"]


class Problem:
    """Projects and tasks are numbered as the workspace lists them. Each table is made when first read."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.periods = workspace.periods
        self.projects = workspace.projects
        self.tasks = list(workspace.task_by_id.values())
        self.project_index = {project.id: i for i, project in enumerate(self.projects)}
        self.task_index = {task.id: i for i, task in enumerate(self.tasks)}
        sizes = [len(project.tasks) for project in self.projects]
        self.owner: Ints = np.repeat(np.arange(len(sizes)), sizes)  # by task: its project
        self.first_task = boundaries(self.owner, len(sizes))  # by project, and one more

    @cached_property
    def supply(self) -> Supply:
        return Supply.of(self.workspace)

    @cached_property
    def curves(self) -> Curves:
        return Curves(self.workspace)

    @cached_property
    def demands(self) -> dict[str, list[Demand]]:
        """By the task's id."""
        return demands_of(self.workspace, self.supply)

    @cached_property
    def timing(self) -> Timing:
        return Timing(self.workspace)

    @cached_property
    def selection(self) -> Selection:
        return Selection(self.workspace, self.timing)

    @cached_property
    def worth(self) -> Worth:
        return Worth(self.workspace)

    @cached_property
    def spending(self) -> Spending:
        return Spending(self.workspace, self.supply)

    def demand(self, task: str, need: str) -> Demand:
        return next(demand for demand in self.demands[task] if demand.need == need)

    def task_range(self, event: Event) -> tuple[int, int]:
        """The number of an event's first task, and that after its last."""
        first = self.task_index[event.tasks[0]]
        return first, first + len(event.tasks)

    def with_goal(self, goal: Goal) -> "Problem":
        """No table depends on the goal, so those that have been made are shared."""
        other = copy(self)
        other.workspace = self.workspace.replace(goal=goal)
        return other
