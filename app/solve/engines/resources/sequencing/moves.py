"""Random changes to genes. Any order is valid, because decoding places a task's predecessors first."""

import numpy as np

from app.solve.arrays import Ints
from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.backends.jit.selection import propagate, toggle
from app.solve.engines.resources.sequencing.tables import Tables

_REACH = 0.15  # half the width of a crossover segment, as a share of the order; more loses diversity


@inner
def change(tables: Tables, genes: Ints, spare: Ints) -> None:
    """`spare` has room for two orders."""
    tasks, selection = tables.forward.tasks, tables.selection
    order, chosen = genes[: len(tasks)], genes[len(tasks) :]
    place, draw = _chosen_place(tables, genes), np.random.random()
    project = tasks[order[place]].project
    if draw < 0.25 and len(selection.open):
        newcomer = toggle(selection, chosen)
        _gather(tables, order, newcomer, project, spare)
        if chosen[newcomer] and not selection.committed[project] and below(2):
            chosen[project] = 0
            propagate(selection.requirements, chosen, 0)
    elif draw < 0.7 and len(chosen) > 1:
        other = tasks[order[_chosen_place(tables, genes)]].project
        _gather(tables, order, other, project, spare)
        if below(2):
            _gather(tables, order, project, tasks[order[_chosen_place(tables, genes)]].project, spare)
    else:
        reach = 1 + int(len(order) * np.random.random() ** 2)
        _shift(order, place, min(max(place + reach * (2 * below(2) - 1), 0), len(order) - 1))


@inner
def crossover(tables: Tables, genes: Ints, donor: Ints, spare: Ints) -> None:
    """Copy a segment of the donor's order. The other tasks keep their relative order."""
    count = len(tables.forward.tasks)
    middle, reach = below(count), 1 + below(int(_REACH * count))
    first, stop = max(middle - reach, 0), min(middle + reach, count)
    for place in range(count):
        spare[donor[place]] = place
    ahead = 0
    for place in range(count):  # compact the tasks before the segment, and queue those after it
        task = genes[place]
        if spare[task] < first:
            genes[ahead] = task
            ahead += 1
        elif spare[task] >= stop:
            spare[count + place - ahead] = task
        else:
            spare[count + place - ahead] = -1
    behind = stop
    for task in spare[count : 2 * count - first]:
        if task >= 0:
            genes[behind] = task
            behind += 1
    for place in range(first, stop):
        genes[place] = donor[place]
        project = count + tables.forward.tasks[donor[place]].project
        genes[project] = donor[project]
    propagate(tables.selection.requirements, genes[count:], 1)


@inner
def _chosen_place(tables: Tables, genes: Ints) -> int:
    """The place of a task that is done, if a few tries find one."""
    count = len(tables.forward.tasks)
    for _ in range(8):
        place = below(count)
        if genes[count + tables.forward.tasks[genes[place]].project]:
            break
    return place


@inner
def _shift(order: Ints, place: int, goal: int) -> None:
    task, step = order[place], 1 if goal > place else -1
    for each in range(place, goal, step):
        order[each] = order[each + step]
    order[goal] = task


@inner
def _gather(tables: Tables, order: Ints, project: int, anchor: int, spare: Ints) -> None:
    """Put a project's tasks together, just before the first of another's, or last if it is the same."""
    tasks, count = tables.forward.tasks, len(order)
    others, own, at = 0, count, count
    for task in order:
        if tasks[task].project == project:
            spare[own] = task
            own += 1
        else:
            at = min(at, others) if tasks[task].project == anchor else at
            spare[others] = task
            others += 1
    at, size = min(at, others), own - count
    for place in range(count):
        order[place] = spare[
            place if place < at else count + place - at if place < at + size else place - size
        ]
