"""Filter and rank a front by a user's limits and weights. Nothing is solved again."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from app.advise.variants import with_budget, with_projects
from app.model.plan import SIGN, Measure, Measures, Plan
from app.model.tolerance import at_least, at_most
from app.model.workspace import Project, Workspace
from app.solve.pareto.ranking import closeness


class Ranked(NamedTuple):
    place: int  # in the front
    closeness: float


def ranking(
    front: Sequence[Plan], weights: Mapping[Measure, float], limits: Mapping[Measure, float]
) -> list[Ranked]:
    """The plans within the limits, best first. A limit is the worst figure that is still acceptable.

    Closeness is measured over the whole front, so that moving a limit never reorders the plans that stay.
    """
    nearness = closeness([plan.measures for plan in front], weights)
    within = (
        Ranked(place, float(nearness[place]))
        for place, plan in enumerate(front)
        if all(_no_worse(name, plan.measures[name], limit) for name, limit in limits.items())
    )
    return sorted(within, key=lambda each: -each.closeness)


def appearances(plans: Sequence[Plan]) -> Counter[str]:
    """In how many of the plans each project is."""
    return Counter(project for plan in plans for project in plan.selected)


def beats(one: Measures, other: Measures, traded: Sequence[Measure]) -> bool:
    """Whether one is better than the other on some of these measures, and worse on none."""
    holds = all(_no_worse(name, one[name], other[name]) for name in traded)
    return holds and not all(_no_worse(name, other[name], one[name]) for name in traded)


def most_alike(front: Sequence[Plan], projects: set[str]) -> int:
    """The place of the plan whose portfolio differs least from these projects."""
    return min(range(len(front)), key=lambda place: len(projects.symmetric_difference(front[place].selected)))


def held_to(workspace: Workspace, measures: Measures, traded: Sequence[Measure]) -> Workspace:
    """Limit a workspace to the cost and end of a plan picked from a front, for planning again from it.

    No rule of a workspace can hold value, growth or bookings, so those are left to the goal.
    """
    if "cost" in traded:
        workspace = with_budget(workspace, _spending_limit(workspace, measures.cost))
    if "duration" in traded:
        last = math.ceil(measures.duration - 1e-6)
        workspace = with_projects(workspace, lambda project: _ending_by(workspace, project, last))
    return workspace


def _spending_limit(workspace: Workspace, cost: float) -> float:
    """Rounded up to a cent, but never past the budget."""
    budget = workspace.rules.budget
    return min(math.ceil(round(100 * cost, 4)) / 100, math.inf if budget is None else budget)


def _ending_by(workspace: Workspace, project: Project, last: int) -> Project:
    if any(task.earliest - (task.length == 0) > last for task in project.tasks):
        return project.replace(decision="out")  # a deadline before the earliest start would be refused
    tasks = [
        task.replace(deadline=last) if workspace.deadline(task) > last else task for task in project.tasks
    ]
    return project.replace(tasks=tasks)


def _no_worse(name: str, figure: float, limit: float) -> bool:
    return at_least(figure, limit) if SIGN[name] > 0 else at_most(figure, limit)
