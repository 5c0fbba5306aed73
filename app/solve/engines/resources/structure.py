"""Recognise workspaces with shared staffing that have no continuous decisions."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from app.model.tolerance import at_most
from app.model.workspace import Task
from app.solve.core import coverage
from app.solve.core.features import features_in
from app.solve.problem import Demand, Problem, Window

_MOST_TERMS = 2_000_000  # of running totals, which grow with the square of the distinct earliest starts


def is_discrete(problem: Problem) -> bool:
    """Whether the task spans alone determine a plan's cost and feasibility.

    That holds if only resources work, at constant rates, and each one with a capacity serves either only
    profiles, or only flexible work with a known release time and no limit on its pace.
    """
    if (
        not features_in(problem.workspace).keys() <= coverage.RESOURCES_ONLY
        or np.ptp(problem.supply.bought_rate, axis=1).any()
    ):
        return False
    timing, terms = problem.timing, 0
    for uses in users(problem).values():
        if all(demand.profile for _, demand in uses):
            continue
        for task, demand in uses:
            paced = min(demand.most, demand.unevenness) < math.inf
            if task.length is not None or paced or (task.id, False) in timing.pushed_later:
                return False
        terms += len(uses) * len({timing.given[task.id].earliest_start for task, _ in uses}) * problem.periods
    return terms <= _MOST_TERMS


def capacity_of(problem: Problem, need: str) -> list[float]:
    capacity: list[float] = problem.supply.bought_capacity[problem.supply.need_index[need]].tolist()
    return capacity


def users(problem: Problem) -> dict[str, list[tuple[Task, Demand]]]:
    """The tasks that may use each resource that has a capacity."""
    limited = {need for need in problem.workspace.resource_by_id if capacity_of(problem, need)[0] < math.inf}
    found = defaultdict(list)
    for task, wont_do in zip(problem.tasks, problem.selection.wont_do[problem.owner], strict=True):
        for demand in () if wont_do else problem.demands[task.id]:
            if demand.work and demand.need in limited:
                found[demand.need].append((task, demand))
    return dict(found)


def narrow_windows(problem: Problem) -> dict[str, Window]:
    """The tasks' windows, without the times that the earliest time dominates."""
    pushed = problem.timing.pushed_later
    windows = {name: replace(window) for name, window in problem.timing.windows.items()}
    competing = {task.id for uses in users(problem).values() for task, _ in uses}
    for task in problem.tasks:
        name, window = task.id, windows[task.id]
        if not all(_keeps_pace(task, demand) for demand in problem.demands[name]):
            window.latest_start = window.earliest_start - 1
        if window.empty:
            continue
        free_end = (name, True) not in pushed and name not in competing and not problem.worth.later_pays
        if (name, False) not in pushed and (task.length is None or free_end):
            window.latest_start = window.earliest_start
            if free_end:
                window.latest_end = window.earliest_end
    return windows


def _keeps_pace(task: Task, demand: Demand) -> bool:
    if demand.profile:
        return at_most(max(demand.profile), demand.most)
    return (
        at_most(demand.work / task.length, demand.most) if task.length else demand.most > 0 or not demand.work
    )
