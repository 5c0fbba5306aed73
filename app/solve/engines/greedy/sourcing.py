"""Assign work to the sources of its need, cheapest first, as far as the team rules allow."""

import math
from typing import Any, cast

import numpy as np

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import book, most_work, pace_of
from app.solve.engines.greedy.tables import NOISE, NONE, Instance, Ledger

# The sources that `fill` may use; a number from 0 up means that one person. They are array scalars, because
# numba would compile `fill` again for each plain int.
ANYONE, USUAL, IN_HOUSE, TEAM, SUPPLIER = cast(list[int], np.arange(-1, -6, -1, dtype=np.int64))
BARRED, NEWCOMER, MEMBER = range(3)


@inner
def rerank(ledger: Ledger, demand: Any, period: int) -> None:
    """Sort a need's sources by the cost of a unit of work in a period, and then by falling efficiency."""
    sources, ranking = ledger.sources, ledger.ranking
    for place in range(demand.first_source, demand.stop_source):
        index = ranking[place]
        source = sources[index]
        # Rounded, so that rounding errors from undone bookings do not break ties between people.
        source.speed = math.floor(pace_of(ledger, source, period) / NOISE + 0.5) * NOISE
        source.price = ledger.pools[source.pool, period].rate / source.speed
        while place > demand.first_source:
            other = sources[ranking[place - 1]]
            ahead = (other.price, other.kind, -other.speed, ranking[place - 1])
            if ahead < (source.price, source.kind, -source.speed, index):
                break
            ranking[place] = ranking[place - 1]
            place -= 1
        ranking[place] = index


@inner
def team_status(ledger: Ledger, task: Any, task_index: int, source: Any, roles_since: int) -> int:
    """Whether a person is on a task, may join it, or may not. Roles are checked from row `roles_since`."""
    size, member = 0, False
    for index in range(task.first_row if roles_since == NONE else roles_since, ledger.books[0].rows):
        row = ledger.rows[index]
        other = ledger.sources[row.source]
        size += row.joins and row.task == task_index
        if other.person == source.person and row.project == task.project:
            if roles_since != NONE and other.need != source.need:
                return BARRED
            member |= row.task == task_index
    if member:
        return MEMBER
    return NEWCOMER if task.max_people == NONE or size < task.max_people else BARRED


@inner
def _is_eligible(source: Any, whom: int) -> bool:
    if whom >= 0:
        return bool(source.person == whom)
    if whom == USUAL:
        return not source.premium
    if whom == IN_HOUSE:
        return not source.outsourced
    return bool(whom == ANYONE or (source.person == NONE) == (whom == SUPPLIER))


@inner
def fill(
    instance: Instance,
    ledger: Ledger,
    task_index: int,
    demand: Any,
    start: int,
    end: int,
    left: float,
    whom: int,
) -> float:
    """Give each source in turn all that it can take, earliest first, within each period's `room`.

    Returns the work that is left.
    """
    task = instance.tasks[task_index]
    roles_since = instance.projects[task.project].first_row if instance.rules[0].one_role else NONE
    for place in range(demand.first_source, demand.stop_source):
        index = ledger.ranking[place]
        source = ledger.sources[index]
        if not (
            _is_eligible(source, whom)
            and instance.admitted[demand.first_admitted + index - demand.first_source]
        ):
            continue
        joins = False
        if source.person != NONE and (task.max_people != NONE or roles_since != NONE):
            status = team_status(ledger, task, task_index, source, roles_since)
            joins = status == NEWCOMER
            if status == BARRED or (joins and whom == TEAM):
                continue
        for period in range(start, end):
            slot = instance.periods[period]
            if slot.room <= NOISE or ledger.pools[source.pool, period].free <= NOISE:
                continue
            work = min(left, slot.room, most_work(ledger, source, period))
            if source.outsourced:
                work = min(work, ledger.allowance[task.project])
            if source.lot:
                work = math.floor(work / source.lot + NOISE) * source.lot
            if work > NOISE:
                book(ledger, task.project, task_index, index, period, work, joins)
                joins = False
                slot.room -= work
                left -= work
                if left <= NOISE:
                    return 0.0
    return left
