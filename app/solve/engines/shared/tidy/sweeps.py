"""The compiled search for swaps of work between two tasks."""

import math
from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.core.shares import NOISE
from app.solve.engines.shared.tidy.complexity import SLIVER


class WorkTable(NamedTuple):
    """One skill's work, by staff or by named contractors. A cell is a person in a period, in time order."""

    work: Floats  # task × cell
    by_person: Floats  # task × person
    by_period: Floats  # task × period
    limit: Floats  # task × period: the most work, and 0 where the amount may not change
    closed: Flags  # by task: it takes on nobody new
    person: Ints  # by cell
    period: Ints
    full: Floats  # by cell: the work of the person's whole regular time


@inner
def _piece(work: float, full: float) -> float:
    """The fragmentation of one assignment. The square root rewards every step toward merging two."""
    if work <= NOISE:
        return 0.0
    return 1 + math.sqrt(work / full) + (1.0 if work < SLIVER * full else 0.0)


@inner
def _member(work: float, full: float) -> float:
    """The fragmentation of one member of a task's team."""
    return 1 + math.sqrt(work / full) if work > NOISE else 0.0


@inner
def _change(table: WorkTable, task: int, gives: int, gets: int, work: float, usual: float) -> float:
    """The fragmentation that a task gains by moving work from one cell to another: infinite if it may not."""
    leaves, joins = table.period[gives], table.period[gets]
    if leaves != joins and (
        table.by_period[task, joins] + work > table.limit[task, joins]
        or table.by_period[task, leaves] - work <= NOISE  # it would leave a gap, or change the dates
    ):
        return math.inf
    had, has = table.work[task, gives], table.work[task, gets]
    change = _piece(had - work, table.full[gives]) - _piece(had, table.full[gives])
    change += _piece(has + work, table.full[gets]) - _piece(has, table.full[gets])
    if table.person[gives] != table.person[gets]:
        had, has = table.by_person[task, table.person[gives]], table.by_person[task, table.person[gets]]
        if table.closed[task] and has <= NOISE:
            return math.inf
        change += _member(had - work, usual) - _member(had, usual)
        change += _member(has + work, usual) - _member(has, usual)
    return change


@inner
def _move(table: WorkTable, task: int, gives: int, gets: int, work: float) -> None:
    for cell, amount in ((gives, -work), (gets, work)):
        table.work[task, cell] += amount
        table.by_person[task, table.person[cell]] += amount
        table.by_period[task, table.period[cell]] += amount


@compiled
def sweep(table: WorkTable, threshold: float) -> None:
    """Give each assignment its best swap with another in a period where its task has work."""
    cells, tasks = np.nonzero(table.work.T > NOISE)
    begins = np.searchsorted(table.period[cells], np.arange(table.limit.shape[1] + 1))
    usual = table.full.mean()
    for own in range(len(cells)):
        task, cell = tasks[own], cells[own]
        best, least = -1, threshold - 1e-9
        for period in range(table.limit.shape[1]):
            if table.work[task, cell] <= NOISE or (
                period != table.period[cell] and table.limit[task, period] <= 0
            ):
                continue
            for other in range(begins[period], begins[period + 1]):
                work = min(table.work[task, cell], table.work[tasks[other], cells[other]])
                if work <= NOISE or tasks[other] == task or cells[other] == cell:
                    continue
                change = _change(table, task, cell, cells[other], work, usual)
                change += _change(table, tasks[other], cells[other], cell, work, usual)
                if change < least:
                    best, least = other, change
        if best >= 0:
            work = min(table.work[task, cell], table.work[tasks[best], cells[best]])
            _move(table, task, cell, cells[best], work)
            _move(table, tasks[best], cells[best], cell, work)


@compiled
def fragmentation_of(table: WorkTable) -> float:
    figure, usual = 0.0, table.full.mean()
    for task in range(len(table.work)):
        for cell in range(len(table.full)):
            figure += _piece(table.work[task, cell], table.full[cell])
        for work in table.by_person[task]:
            figure += _member(work, usual)
    return figure
