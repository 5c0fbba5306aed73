"""Who gets a piece of work: the sources of its need, best first, as far as the team rules admit them."""

import math
from typing import Any, cast

import numpy as np

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import book, most_work, pace_of
from app.solve.engines.greedy.tables import NOISE, NONE, Agenda, Ledger

# Whom `fill` may ask; a number from 0 up is that one person. numba would compile it anew for each plain int.
ANYONE, USUAL, IN_HOUSE, TEAM, SUPPLIER = cast(list[int], np.arange(-1, -6, -1, dtype=np.int64))
BARRED, NEWCOMER, MEMBER = range(3)


@inner
def rerank(ledger: Ledger, demand: Any, period: int) -> None:
    """Sort a need's sources by the cost of a unit of work in a period, and then by falling efficiency."""
    sources, ranking = ledger.sources, ledger.ranking
    for place in range(demand.first_source, demand.stop_source):
        index = ranking[place]
        source = sources[index]
        # Rounded, or the traces of undone bookings would decide between equal people.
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
def standing(ledger: Ledger, task: Any, task_index: int, source: Any, roles_since: int) -> int:
    """Whether a person is on a task, may join it, or may not. Roles bind from the row `roles_since`."""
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
def _asked(source: Any, whom: int) -> bool:
    if whom >= 0:
        return bool(source.person == whom)
    if whom == USUAL:
        return not source.premium
    if whom == IN_HOUSE:
        return not source.outsourced
    return bool(whom == ANYONE or (source.person == NONE) == (whom == SUPPLIER))


@inner
def fill(
    agenda: Agenda, ledger: Ledger, task_index: int, demand: Any, start: int, end: int, left: float, whom: int
) -> float:
    """Give each source in turn all that it can take, earliest first, within each period's `room`.

    Returns the work that is left.
    """
    task = agenda.tasks[task_index]
    roles_since = agenda.projects[task.project].first_row if agenda.rules[0].one_role else NONE
    for place in range(demand.first_source, demand.stop_source):
        index = ledger.ranking[place]
        source = ledger.sources[index]
        if not (
            _asked(source, whom) and agenda.admitted[demand.first_admitted + index - demand.first_source]
        ):
            continue
        joins = False
        if source.person != NONE and (task.max_people != NONE or roles_since != NONE):
            status = standing(ledger, task, task_index, source, roles_since)
            joins = status == NEWCOMER
            if status == BARRED or (joins and whom == TEAM):
                continue
        for period in range(start, end):
            slot = agenda.periods[period]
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
