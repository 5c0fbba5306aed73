"""When a task runs: as early as its links and the free capacity allow."""

from typing import Any

from app.solve.arrays import Table
from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.spans import staff_best_span
from app.solve.engines.greedy.staffing import staff
from app.solve.engines.greedy.tables import NOISE, NONE, Instance, Ledger, Style

FEASIBLE, RETRY, INFEASIBLE = range(3)  # outcomes of an attempt; RETRY means that tasks were postponed


@inner
def hull(tasks: Table, first: int, last: int, side: int) -> int:
    """The first start or the last end of some tasks, or `NONE` while one of them is not placed."""
    time: int = tasks[first].end if side else tasks[first].start
    for index in range(first, last):
        task = tasks[index]
        if task.start == NONE:
            return NONE
        time = max(time, task.end) if side else min(time, task.start)
    return time


@inner
def _postpone(task: Any, side: int, time: int) -> None:
    if side:
        task.end_from = max(task.end_from, time)
    else:
        task.start_from = max(task.start_from, time)


@inner
def _resources_allow(instance: Instance, ledger: Ledger, task: Any, start: int) -> bool:
    """A cheap test that rules out most starts at which a profile's resources are already taken."""
    for index in range(task.first_demand, task.stop_demand):
        demand = instance.demands[index]
        if demand.profile != NONE and not demand.staffed:
            pool = ledger.sources[demand.first_source].pool
            for offset in range(task.length):
                asked = instance.profiles[demand.profile + offset]
                if asked * (1 - NOISE) > ledger.pools[pool, start + offset].free + NOISE:
                    return False
    return True


@inner
def _follow_links(instance: Instance, task_index: int) -> None:
    task = instance.tasks[task_index]
    for index in range(task.first_gap, task.stop_gap):
        gap = instance.gaps[index]
        if gap.first_later == task_index and gap.stop_later == task_index + 1:
            time = hull(instance.tasks, gap.first_earlier, gap.stop_earlier, gap.earlier_side)
            if time != NONE:
                _postpone(task, gap.later_side, time + gap.lag)


@inner
def _stretches(task: Any, style: int) -> bool:
    """Whether a task's work may go anywhere in a window, and its end then follows from the work."""
    return bool(task.length == NONE and style != Style.EVEN and not task.paced)


@inner
def _staff_first_span(instance: Instance, ledger: Ledger, task_index: int, style: int) -> tuple[int, int]:
    """Staff the span with the earliest start that fits. With none, its start is `NONE`."""
    task = instance.tasks[task_index]
    fixed, stretches = task.length != NONE, _stretches(task, style)
    first = max(task.start_from, task.end_from - task.length) if fixed else task.start_from
    for start in range(first, task.latest_start + 1):
        last = start + task.length if fixed else task.latest_end
        end = (
            last
            if fixed or stretches
            else min(max(start + 1, start + task.least_length, task.end_from), last)
        )
        if last > task.latest_end or not _resources_allow(instance, ledger, task, start):
            continue
        while end <= last:
            if staff(instance, ledger, task_index, start, end, style):
                return start, end
            end += max(1, min((end - start) // 4, last - end))
        if stretches:  # a later start would only narrow the window
            break
    return NONE, NONE


@inner
def place_task(instance: Instance, ledger: Ledger, task_index: int, style: int) -> bool:
    task = instance.tasks[task_index]
    _follow_links(instance, task_index)
    if task.end_from > task.latest_end:
        return False
    if style >= Style.BALANCED:
        start, end = staff_best_span(instance, ledger, task_index, style)
    else:
        start, end = _staff_first_span(instance, ledger, task_index, style)
    if start == NONE:
        return False
    task.start = start
    task.end = max(start + task.least_length, task.end_from) if _stretches(task, style) else end
    for index in range(task.first_row, ledger.books[0].rows):
        task.end = max(task.end, ledger.rows[index].period + 1)
    return True


@inner
def repair_links(instance: Instance, bundle_index: int) -> int:
    """Postpone tasks that violate a link, for the next attempt. Other bundles' tasks cannot move."""
    tasks, bundle, verdict = instance.tasks, instance.bundles[bundle_index], FEASIBLE
    for place in range(bundle.first_task, bundle.stop_task):
        task = tasks[instance.task_order[place]]
        for index in range(task.first_gap, task.stop_gap):
            gap = instance.gaps[index]
            due = hull(tasks, gap.first_earlier, gap.stop_earlier, gap.earlier_side) + gap.lag
            time = hull(tasks, gap.first_later, gap.stop_later, gap.later_side)
            if time >= due:
                continue
            if instance.projects[tasks[gap.first_later].project].bundle != bundle_index:
                return INFEASIBLE
            verdict = RETRY
            _postpone_hull(tasks, gap, due)
    return verdict


@inner
def _postpone_hull(tasks: Table, gap: Any, time: int) -> None:
    """Postpone a range of tasks: all of them for a start, and for an end the last one that has room."""
    chosen = gap.first_later
    for index in range(gap.first_later, gap.stop_later):
        task, best = tasks[index], tasks[chosen]
        if not gap.later_side:
            _postpone(task, gap.later_side, time)
        elif (task.latest_end >= time, task.end) > (best.latest_end >= time, best.end):
            chosen = index
    _postpone(tasks[chosen], gap.later_side, time)
