"""Staff all the work of one task within a given span."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import unbook
from app.solve.engines.greedy.sourcing import ANYONE, IN_HOUSE, SUPPLIER, TEAM, USUAL, fill, rerank
from app.solve.engines.greedy.tables import EXTERNAL, NOISE, NONE, REGULAR, Instance, Ledger, Style


@inner
def _due(instance: Instance, demand: Any, offset: int, length: int, style: int) -> float:
    """The work that one period of a span must get or, where work is spread freely, may get."""
    if demand.profile != NONE:
        return float(instance.profiles[demand.profile + offset])
    return float(demand.amount / length if style == Style.EVEN else demand.most)


@inner
def deduct_booked(instance: Instance, ledger: Ledger, task_index: int, demand: Any) -> float:
    """Take the work that a demand has already from each period's `room`, and return its sum."""
    booked = 0.0
    for index in range(instance.tasks[task_index].first_row, ledger.books[0].rows):
        row = ledger.rows[index]
        if row.task == task_index and demand.first_source <= row.source < demand.stop_source:
            instance.periods[row.period].room -= row.work
            booked += row.work
    return booked


@inner
def _take_back(instance: Instance, ledger: Ledger, keep: int) -> float:
    """Undo the last rows of a demand, and return how much of their work was outsourced."""
    bought = 0.0
    for index in range(keep, ledger.books[0].rows):
        row = ledger.rows[index]
        instance.periods[row.period].room += row.work
        if ledger.sources[row.source].kind == EXTERNAL:
            bought += row.work
    unbook(ledger, keep)
    return bought


@inner
def _book_expert_work(
    instance: Instance, ledger: Ledger, task: int, demand: Any, start: int, end: int
) -> bool:
    keep = ledger.books[0].rows
    for place in range(demand.first_source, demand.stop_source):
        source = ledger.sources[ledger.ranking[place]]
        if source.kind == REGULAR:
            if fill(instance, ledger, task, demand, start, end, demand.expert, source.person) == 0:
                return True
            _take_back(instance, ledger, keep)
    return False


@inner
def _cover(
    instance: Instance,
    ledger: Ledger,
    task: int,
    demand: Any,
    start: int,
    end: int,
    amount: float,
    style: int,
) -> bool:
    """Book an amount of work between two times. If lots leave a remainder, buy more and staff the rest."""
    keep, left = ledger.books[0].rows, amount
    step = 1 if style == Style.PROMPT or style == Style.RUSHED else end - start
    first = USUAL if style == Style.PROMPT else IN_HOUSE if style == Style.RUSHED else TEAM
    if style != Style.STEADY and style != Style.EVEN:
        for period in range(start, end, step):
            left = fill(instance, ledger, task, demand, period, period + step, left, first)
            if left and style == Style.RUSHED:
                left = fill(instance, ledger, task, demand, period, period + step, left, ANYONE)
            if not left:
                return True
    left = fill(instance, ledger, task, demand, start, end, left, ANYONE)
    if left <= NOISE * amount or not demand.lot:
        return left <= NOISE * amount
    order = _take_back(instance, ledger, keep) + math.ceil(left / demand.lot) * demand.lot
    if order > amount + NOISE and not instance.rules[0].extra_work:
        return False
    if fill(instance, ledger, task, demand, start, end, order, SUPPLIER):
        return False
    left = amount - order
    return left <= NOISE or not fill(instance, ledger, task, demand, start, end, left, ANYONE)


@inner
def _book_demand(
    instance: Instance, ledger: Ledger, task: int, demand: Any, start: int, end: int, style: int
) -> bool:
    left = demand.amount - (deduct_booked(instance, ledger, task, demand) if demand.expert else 0.0)
    if demand.profile == NONE and style != Style.EVEN:
        return left <= NOISE or _cover(instance, ledger, task, demand, start, end, left, style)
    for period in range(start, end):
        slot = instance.periods[period]
        left = slot.room
        slot.room += demand.most - _due(instance, demand, period - start, end - start, style)
        if left > NOISE and not _cover(instance, ledger, task, demand, period, period + 1, left, style):
            return False
    return True


@inner
def staff(instance: Instance, ledger: Ledger, task_index: int, start: int, end: int, style: int) -> bool:
    """Book all of a task's work between two times, or none. Experts go first, before the team fills up."""
    task = instance.tasks[task_index]
    task.first_row = ledger.books[0].rows
    for experts in (True, False):
        for index in range(task.first_demand, task.stop_demand):
            demand = instance.demands[index]
            if experts and not demand.expert:
                continue
            fits = start < end
            for period in range(start, end):
                instance.periods[period].room = _due(instance, demand, period - start, end - start, style)
                fits &= instance.periods[period].room <= demand.most + NOISE
            if fits and demand.reranked:
                rerank(ledger, demand, start)
            if fits and experts:
                fits = _book_expert_work(instance, ledger, task_index, demand, start, end)
            elif fits:
                fits = _book_demand(instance, ledger, task_index, demand, start, end, style)
            if not fits:
                unbook(ledger, task.first_row)
                return False
    return True
