"""Decode genes into a schedule. Genes are the order of the tasks, then whether each project is chosen."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Ints
from app.solve.backends.jit.annealing import copy
from app.solve.backends.jit.compiler import inlined, inner
from app.solve.backends.jit.selection import excess, propagate, selection_excess
from app.solve.engines.resources.sequencing.tables import Network, Tables

_UNPLACED = -1
_NONE = -1


class Schedule(NamedTuple):
    starts: Ints  # by task
    used: Ints  # word × time; all 0 between passes
    placed_order: Ints  # the tasks, as they were placed
    waiting: Ints  # tasks whose predecessors are being placed
    tally: Ints  # by time, for sorting

    @classmethod
    def blank(cls, network: Network) -> "Schedule":
        starts, placed_order, waiting = np.zeros((3, len(network.tasks)), dtype=np.int64)
        tally = np.zeros(network.capacity.shape[1] + 2, dtype=np.int64)
        return cls(starts, np.zeros_like(network.capacity), placed_order, waiting, tally)


@inner
def evaluate(tables: Tables, genes: Ints, schedule: Schedule, justify: bool) -> tuple[float, float]:
    """The score and the amount of violation. Open projects that do not fit are deselected in the genes."""
    count = len(tables.forward.tasks)
    order, chosen = genes[:count], genes[count:]
    passes, end = 3 if justify else 1, 0
    for each in range(passes):
        backward = each == 1
        network, origin = (tables.mirror, end) if backward else (tables.forward, 0)
        while True:
            end, late_project = _place(
                network, tables.selection.committed, order, chosen, schedule, origin, backward
            )
            if late_project == _NONE:
                break
            chosen[late_project] = 0
            propagate(tables.selection.requirements, chosen, 0)
        if each + 1 < passes:
            _latest_end_first(network, schedule, order, end)
    copy(schedule.placed_order, order)
    return _score(tables, chosen, schedule.starts, end)


@inner
def _place(
    network: Network,
    committed: Flags,
    order: Ints,
    chosen: Ints,
    schedule: Schedule,
    origin: int,
    backward: bool,
) -> tuple[int, int]:
    """Start each task in turn, after its predecessors, as soon as it fits.

    Returns the last end, and the first open project that would be late, at which point it stops.
    """
    tasks, starts, waiting = network.tasks, schedule.starts, schedule.waiting
    base = network.capacity.shape[1] - origin if backward else 0
    for index in range(len(tasks)):
        starts[index] = _UNPLACED
    end, late_project, placed = 0, _NONE, 0
    for wanted in order:
        waiting[0], depth = wanted, 0
        while starts[wanted] == _UNPLACED and late_project == _NONE:
            index = waiting[depth]
            task, start, blocked = tasks[index], 0, False
            if chosen[task.project]:
                start = max(origin + task.earliest, 0)
                for each in range(task.first_arc, task.stop_arc):
                    arc = network.arcs[each]
                    if chosen[tasks[arc.source].project]:
                        start = max(start, starts[arc.source] + arc.lag)
                        if starts[arc.source] == _UNPLACED:
                            waiting[depth + 1], blocked = arc.source, True
                if blocked:
                    depth += 1
                    continue
                start = _book(network, index, start, base, schedule.used)
                end = max(end, start + task.length)
                if not backward and start > task.latest and not committed[task.project]:
                    late_project = task.project
            starts[index], schedule.placed_order[placed] = start, index
            depth, placed = depth - 1, placed + 1
    end = min(end, network.capacity.shape[1])
    for word in range(len(schedule.used)):
        for time in range(end):
            schedule.used[word, time] = 0
    return end, late_project


@inlined
def _book(network: Network, index: int, start: int, base: int, used: Ints) -> int:
    """Book a task's demand at the first start that has room. Capacity is unlimited past the tables' end."""
    task, capacity = network.tasks[index], network.capacity
    times, count = capacity.shape[1] - base, task.stop_run - task.first_run
    each, fitting = task.first_run, 0
    while fitting < count and start + task.length <= times:
        run = network.runs[each]
        supply, taken = capacity[run.word, base + start + run.offset :], used[run.word, start + run.offset :]
        guard, demand, length, streak = network.guards[run.word], run.demand, run.length, 0
        for time in range(len(supply)):  # only one branch, because which periods fit is unpredictable
            streak = (streak + 1) * ((supply[time] - taken[time] - demand) & guard == guard)
            if streak == length:
                break
        delay = time + 1 - streak
        start, fitting = start + delay, 1 if delay else fitting + 1
        each = each + 1 if each + 1 < task.stop_run else task.first_run
    for each in range(task.first_run, task.stop_run if start + task.length <= times else 0):
        run = network.runs[each]
        taken, demand = used[run.word, start + run.offset :], run.demand
        for time in range(run.length):
            taken[time] += demand
    return start


@inner
def _latest_end_first(network: Network, schedule: Schedule, order: Ints, end: int) -> None:
    """Counting sort by falling end time, for the pass in the other direction."""
    tally, keys = schedule.tally, schedule.waiting
    for time in range(end + 2):
        tally[time] = 0
    for index in range(len(order)):
        keys[index] = max(end - schedule.starts[index] - network.tasks[index].length, 0)
        tally[keys[index] + 1] += 1
    for time in range(end):
        tally[time + 1] += tally[time]
    for place in range(len(order) - 1, -1, -1):
        index = schedule.placed_order[place]
        order[tally[keys[index]]] = index
        tally[keys[index]] += 1


@inner
def _score(tables: Tables, chosen: Ints, starts: Ints, duration: int) -> tuple[float, float]:
    value, charge, lateness = 0.0, 0.0, 0
    for index in range(len(chosen)):
        if chosen[index]:
            project, end = tables.projects[index], 0
            for each in range(project.first_task, project.stop_task):
                task = tables.forward.tasks[each]
                end = max(end, starts[each] + task.length)
                lateness += max(starts[each] - task.latest, 0)
            value += tables.worth[index, min(end, tables.worth.shape[1] - 1)]
            charge += project.charge
    violation = lateness + selection_excess(tables.selection, chosen) + excess(-value, -tables.least_value)
    return tables.value_weight * value - charge - tables.duration_weight * duration, violation
