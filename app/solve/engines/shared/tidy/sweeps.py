"""The compiled search for swaps of work between two tasks."""

import math
from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.core.shares import NOISE
from app.solve.engines.shared.tidy.complexity import SLIVER


class Sheet(NamedTuple):
    """One skill's work, by staff or by named contractors. A cell is a person in a period, in time order."""

    work: Floats  # task × cell
    by_person: Floats  # task × person
    by_period: Floats  # task × period
    limit: Floats  # task × period: the most work, and nil where the amount may not change
    closed: Flags  # by task: it takes on nobody new
    person: Ints  # by cell
    period: Ints
    full: Floats  # by cell: the work of the person's whole regular time


@inner
def _piece(work: float, full: float) -> float:
    """The clutter of one assignment. The root rewards every step toward merging two."""
    if work <= NOISE:
        return 0.0
    return 1 + math.sqrt(work / full) + (1.0 if work < SLIVER * full else 0.0)


@inner
def _member(work: float, full: float) -> float:
    """The clutter of one member of a task's team."""
    return 1 + math.sqrt(work / full) if work > NOISE else 0.0


@inner
def _change(sheet: Sheet, task: int, gives: int, gets: int, work: float, usual: float) -> float:
    """The clutter that a task gains by moving work from one cell to another: infinite if it may not."""
    leaves, joins = sheet.period[gives], sheet.period[gets]
    if leaves != joins and (
        sheet.by_period[task, joins] + work > sheet.limit[task, joins]
        or sheet.by_period[task, leaves] - work <= NOISE  # it would leave a gap, or change the dates
    ):
        return math.inf
    had, has = sheet.work[task, gives], sheet.work[task, gets]
    change = _piece(had - work, sheet.full[gives]) - _piece(had, sheet.full[gives])
    change += _piece(has + work, sheet.full[gets]) - _piece(has, sheet.full[gets])
    if sheet.person[gives] != sheet.person[gets]:
        had, has = sheet.by_person[task, sheet.person[gives]], sheet.by_person[task, sheet.person[gets]]
        if sheet.closed[task] and has <= NOISE:
            return math.inf
        change += _member(had - work, usual) - _member(had, usual)
        change += _member(has + work, usual) - _member(has, usual)
    return change


@inner
def _move(sheet: Sheet, task: int, gives: int, gets: int, work: float) -> None:
    for cell, amount in ((gives, -work), (gets, work)):
        sheet.work[task, cell] += amount
        sheet.by_person[task, sheet.person[cell]] += amount
        sheet.by_period[task, sheet.period[cell]] += amount


@compiled
def sweep(sheet: Sheet, lenience: float) -> None:
    """Give each assignment its best swap with another in a period where its task has work."""
    cells, tasks = np.nonzero(sheet.work.T > NOISE)
    begins = np.searchsorted(sheet.period[cells], np.arange(sheet.limit.shape[1] + 1))
    usual = sheet.full.mean()
    for own in range(len(cells)):
        task, cell = tasks[own], cells[own]
        best, least = -1, lenience - 1e-9
        for period in range(sheet.limit.shape[1]):
            if sheet.work[task, cell] <= NOISE or (
                period != sheet.period[cell] and sheet.limit[task, period] <= 0
            ):
                continue
            for other in range(begins[period], begins[period + 1]):
                work = min(sheet.work[task, cell], sheet.work[tasks[other], cells[other]])
                if work <= NOISE or tasks[other] == task or cells[other] == cell:
                    continue
                change = _change(sheet, task, cell, cells[other], work, usual)
                change += _change(sheet, tasks[other], cells[other], cell, work, usual)
                if change < least:
                    best, least = other, change
        if best >= 0:
            work = min(sheet.work[task, cell], sheet.work[tasks[best], cells[best]])
            _move(sheet, task, cell, cells[best], work)
            _move(sheet, tasks[best], cells[best], cell, work)


@compiled
def clutter_of(sheet: Sheet) -> float:
    figure, usual = 0.0, sheet.full.mean()
    for task in range(len(sheet.work)):
        for cell in range(len(sheet.full)):
            figure += _piece(sheet.work[task, cell], sheet.full[cell])
        for work in sheet.by_person[task]:
            figure += _member(work, usual)
    return figure
