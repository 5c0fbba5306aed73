"""When a task runs: a span is drawn within what its window and links allow, and then staffed."""

import math

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.engines.teams.rows import remove_rows
from app.solve.engines.teams.staffing import staff
from app.solve.engines.teams.state import NONE, NOW, State


@inner
def _range(state: State, number: int, side: int) -> tuple[int, int]:
    """The earliest and latest time for a task's start or end, beside the tasks that are placed."""
    task = state.tasks[number]
    earliest, latest = (
        (task.earliest_end, task.latest_end) if side else (task.earliest_start, task.latest_start)
    )
    for index in range(task.first_gap, task.stop_gap):
        gap = state.gaps[index]
        other = state.spans[NOW, gap.other]
        if gap.side == side and other.placed:
            time = (other.end if gap.other_side else other.start) + gap.sign * gap.lag
            earliest, latest = (
                (max(earliest, time), latest) if gap.sign > 0 else (earliest, min(latest, time))
            )
    return earliest, latest


@inner
def _window(state: State, number: int) -> tuple[int, int, int, int]:
    first_start = last_start = first_end = last_end = 0
    for side in range(2):
        first_start, last_start = first_end, last_end
        first_end, last_end = _range(state, number, side)
    return first_start, last_start, first_end, last_end


@inner
def place_task(state: State, number: int, delay: int) -> bool:
    """Time and staff a task that has no rows. It starts no earlier than `delay`, if it can wait that long."""
    task, totals, span = state.tasks[number], state.totals[0], state.spans[NOW, number]
    first_start, last_start, first_end, last_end = _window(state, number)
    last_start = min(last_start, last_end - task.least_length)
    start, length = _first_try(state, number, max(first_start, delay))
    for _ in range(int(state.tuning.task_tries) * (1 if task.length == NONE else 3)):
        if task.length != NONE:
            start = max(start, first_end - length)
        start = max(min(start, last_start), first_start)
        end = min(max(start + length, first_end), last_end)
        if start > last_start or end < first_end or end - start < task.least_length:
            return False
        if task.length != NONE and end - start != length:
            return False
        span.start, span.end = start, end
        if _staff_all(state, number):
            span.placed = True
            _trim(state, number, last_start, first_end)
            return True
        if start == last_start and end == last_end:
            break
        stride = 1 + below(1 + max(length, state.lines.shape[1] // 6) // 2)
        if task.length == NONE and end < last_end and (task.free_pace or below(2)):
            length += stride
        elif task.free_pace:
            break
        else:
            start += stride
    totals.effort += 1
    return False


@inner
def _first_try(state: State, number: int, earliest: int) -> tuple[int, int]:
    """A start and a length: near those that the task has had, or drawn afresh."""
    task, totals = state.tasks[number], state.totals[0]
    if totals.recall != NONE and state.spans[totals.recall, number].start != NONE:
        last = state.spans[totals.recall, number]
        start, length = last.start + totals.shift, last.end - last.start
        if totals.follow == NONE and np.random.random() < 0.35:
            length += (2 * below(2) - 1) * (1 + below(1 + length // 6))
    else:
        shortest, longest = (
            max(task.least_length, 1) - 0.5,
            max(1.3 * task.usual_length, task.least_length) + 1.5,
        )
        share = min(max(totals.stretch + 0.5 * (np.random.random() - 0.5), 0.0), 1.0)
        start, length = earliest, math.floor(shortest * (longest / shortest) ** share + 0.5)
    return start, max(length, task.least_length) if task.length == NONE else task.length


@inner
def _staff_all(state: State, number: int) -> bool:
    task, span = state.tasks[number], state.spans[NOW, number]
    size = task.stop_demand - task.first_demand
    turn, project = 0 if below(2) else below(size), state.projects[task.project]
    demands, staffed = state.demands[project.first_demand : project.stop_demand], True
    for demand in demands:
        state.needs[demand.need].pending += demand.work * (not state.spans[NOW, demand.task].placed)
    for step in range(size):
        if not staff(state, task.first_demand + (step + turn) % size, span.start, span.end):
            remove_rows(state, task.first_demand, task.stop_demand)
            staffed = False
            break
    for demand in demands:
        state.needs[demand.need].pending = 0.0
    return staffed


@inner
def restaff_task(state: State, number: int) -> bool:
    """Staff a task's unstaffed demands, in all the time that it can have without moving anything else."""
    task, span = state.tasks[number], state.spans[NOW, number]
    first_start, last_start, first_end, last_end = _window(state, number)
    if task.free_pace:
        end = state.statuses[NOW, task.project].end if state.projects[task.project].dated else last_end
        span.start, span.end = min(span.start, first_start), max(span.end, min(last_end, end))
    for demand in range(task.first_demand, task.stop_demand):
        if state.demands[demand].unstaffed:
            if np.random.random() > state.tuning.topping_up:
                remove_rows(state, demand, demand + 1)
            if not staff(state, demand, span.start, span.end):
                return False
            state.demands[demand].unstaffed = False
    _trim(state, number, last_start, first_end)
    return True


@inner
def _trim(state: State, number: int, last_start: int, first_end: int) -> None:
    """Take idle periods off both ends of a span, as far as the rules allow."""
    task, span = state.tasks[number], state.spans[NOW, number]
    if not task.free_pace:
        return
    start, end, first = span.end, span.start, state.projects[task.project].first_row
    for index in range(first, first + state.statuses[NOW, task.project].rows):
        row = state.rows[NOW, index]
        if task.first_demand <= row.demand < task.stop_demand:
            start, end = min(start, row.period), max(end, row.period + 1)
    worth = state.worth[task.project]
    end = max(end, first_end, span.start + task.least_length)
    if not (state.totals[0].later_pays and worth[end] < worth[span.end]):
        span.end = end
    span.start = max(min(start, last_start, span.end - task.least_length), span.start)
