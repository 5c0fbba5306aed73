"""The rules on a whole project: its budget, its internal ratio and its least time per period."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import pace_of
from app.solve.engines.greedy.pacing import deduct_booked
from app.solve.engines.greedy.sourcing import IN_HOUSE, fill
from app.solve.engines.greedy.tables import NOISE, RESOURCE, SLACK, Instance, Ledger
from app.solve.engines.greedy.timing import FEASIBLE, INFEASIBLE, RETRY


@inner
def _tally(instance: Instance, ledger: Ledger, project_index: int) -> tuple[float, float]:
    """A project's cost, and the staff work that its ratio still lacks. Sets each period's `time`."""
    project = instance.projects[project_index]
    for period in range(len(instance.periods)):
        instance.periods[period].time = 0.0
    cost = inside = outside = 0.0
    for index in range(project.first_row, project.stop_row):
        row = ledger.rows[index]
        if row.project == project_index:
            source = ledger.sources[row.source]
            time = row.work / pace_of(ledger, source, row.period)
            cost += time * ledger.pools[source.pool, row.period].rate
            if source.kind != RESOURCE:
                instance.periods[row.period].time += time
                outside += row.work * source.outsourced
                inside += row.work * (not source.outsourced)
    return cost, project.ratio * outside - inside * (1 + SLACK)


@inner
def span(instance: Instance, project: Any) -> tuple[int, int]:
    start, end = len(instance.periods), 0
    for index in range(project.first_task, project.stop_task):
        start, end = min(start, instance.tasks[index].start), max(end, instance.tasks[index].end)
    return start, end


@inner
def _add_extra(instance: Instance, ledger: Ledger, project: Any, period: int, work: float) -> float:
    """Give own staff extra work on the tasks that run in a period. Returns what nobody could take.

    Tasks with a steady pace get none, since it would make them uneven.
    """
    instance.rules[0].leeway = instance.rules[0].spare = math.inf
    for task_index in range(project.first_task, project.stop_task):
        task = instance.tasks[task_index]
        for index in range(task.first_demand, task.stop_demand):
            demand = instance.demands[index]
            if work > NOISE and demand.staffed and not task.paced and task.start <= period < task.end:
                instance.periods[period].room = demand.most
                deduct_booked(instance, ledger, task_index, demand)
                work = fill(instance, ledger, task_index, demand, period, period + 1, work, IN_HOUSE)
    project.stop_row = ledger.books[0].rows
    return work


@inner
def add_extra_work(instance: Instance, ledger: Ledger, project_index: int) -> None:
    """Meet the least time per period and the internal ratio with extra work, as far as staff are free."""
    project = instance.projects[project_index]
    start, end = span(instance, project)
    _, lacking = _tally(instance, ledger, project_index)
    for period in range(start, end):
        slot = instance.periods[period]
        for attempt in range(4):  # a unit of work can take less than a unit of time, so ask for ever more
            work = (project.min_time - slot.time) * 2**attempt
            if work <= SLACK or _add_extra(instance, ledger, project, period, work) == work:
                break
            _, lacking = _tally(instance, ledger, project_index)
    for period in range(start, end):
        lacking = _add_extra(instance, ledger, project, period, lacking * (1 + SLACK))


@inner
def check_project(instance: Instance, ledger: Ledger, project_index: int) -> int:
    """Check a placed project's rules. If a period has too little time, ask for a retry with a later start."""
    project = instance.projects[project_index]
    cost, lacking = _tally(instance, ledger, project_index)
    if cost > project.budget * (1 + SLACK) + SLACK or lacking > SLACK:
        return INFEASIBLE
    start, end = span(instance, project)
    for period in range(start, end):
        if instance.periods[period].time < project.min_time - SLACK:
            for index in range(project.first_task, project.stop_task):
                task = instance.tasks[index]
                task.start_from = max(task.start_from, start + 1)
            return RETRY
    return FEASIBLE
