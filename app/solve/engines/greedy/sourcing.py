"""Assign work to the sources of its need, in the order of their ranking, as far as the team rules allow."""

import math
from typing import Any, cast

import numpy as np

from app.solve.backends.jit.compiler import inlined, inner
from app.solve.engines.greedy.booking import book, most_work
from app.solve.engines.greedy.lines import least_work
from app.solve.engines.greedy.pacing import owed, use_room
from app.solve.engines.greedy.tables import NOISE, NONE, Instance, Ledger

# The sources that `fill` may use; a number from 0 up means that one person. They are array scalars, because
# numba would compile `fill` again for each plain int.
ANYONE, USUAL, IN_HOUSE, TEAM, SUPPLIER = cast(list[int], np.arange(-1, -6, -1, dtype=np.int64))
# BARRED from a task, or else on neither it nor its project, on the project alone, or on the task.
BARRED, NEWCOMER, COLLEAGUE, MEMBER = range(4)
# The passes of `give` over the periods: what they are owed, then full lines, and then one short last line.
_OWED, _FULL_LINES, _LAST_LINE = range(3)


@inner
def _team_size(ledger: Ledger, task: Any, task_index: int) -> int:
    size = 0
    for index in range(task.first_row, ledger.books[0].rows):
        size += ledger.rows[index].joins and ledger.rows[index].task == task_index
    return size


@inner
def team_status(instance: Instance, ledger: Ledger, task_index: int, source: Any) -> int:
    """Where a source stands with a task. One that is no person takes no place, and counts as a member."""
    if source.person == NONE:
        return MEMBER
    task, status, index = instance.tasks[task_index], NEWCOMER, ledger.latest_row[source.person]
    while index >= ledger.books[0].bundle_row:
        row = ledger.rows[index]
        if row.project == task.project:
            if instance.rules[0].one_role and ledger.sources[row.source].need != source.need:
                return BARRED
            status = max(status, MEMBER if row.task == task_index else COLLEAGUE)
        index = row.previous
    if status == MEMBER or task.max_people == NONE or _team_size(ledger, task, task_index) < task.max_people:
        return status
    return BARRED


@inlined
def is_admitted(instance: Instance, demand: Any, source_index: int) -> bool:
    return bool(instance.admitted[demand.first_admitted + source_index - demand.first_source])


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
def give(
    instance: Instance,
    ledger: Ledger,
    task_index: int,
    source_index: int,
    start: int,
    end: int,
    left: float,
    joins: bool,
) -> float:
    """Give one source all that it can take, earliest first. Returns the work that is left."""
    project, source, rules = (
        instance.tasks[task_index].project,
        ledger.sources[source_index],
        instance.rules[0],
    )
    first = _OWED if rules.leeway < math.inf else _FULL_LINES
    last = _LAST_LINE if ledger.books[0].min_allocation else _FULL_LINES
    for stage in range(first, last + 1):
        for period in range(start, end):
            room, debt = instance.periods[period].room, owed(instance, period)
            if (debt if stage == _OWED else room) <= NOISE or ledger.pools[source.pool, period].free <= NOISE:
                continue
            least = least_work(ledger, source, project, period, stage == _LAST_LINE)
            work = min(left, room, debt + max(rules.spare, 0.0), most_work(ledger, source, period))
            if stage == _OWED:
                work = min(
                    work,
                    math.ceil(debt / source.lot - NOISE) * source.lot if source.lot else max(debt, least),
                )
            if source.outsourced:
                work = min(work, ledger.allowance[project])
            if source.lot:
                work = math.floor(work / source.lot + NOISE) * source.lot
            if work > NOISE and work >= least * (1 - NOISE):
                book(ledger, project, task_index, source_index, period, work, joins)
                joins = False
                use_room(instance, period, work)
                left -= work
                if left <= NOISE:
                    return 0.0
    return left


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
    """Give each source in turn all that it can take. Returns the work that is left."""
    limited = instance.tasks[task_index].max_people != NONE or instance.rules[0].one_role
    for place in range(demand.first_source, demand.stop_source):
        index = ledger.ranking[place]
        source = ledger.sources[index]
        if not (_is_eligible(source, whom) and is_admitted(instance, demand, index)):
            continue
        status = team_status(instance, ledger, task_index, source) if limited else MEMBER
        if status == MEMBER or (status != BARRED and whom != TEAM):
            left = give(instance, ledger, task_index, index, start, end, left, status != MEMBER)
            if not left:
                break
    return left
