"""Staff all the work of one task within a given span."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import unbook
from app.solve.engines.greedy.pacing import deduct_booked, due, is_by_period, open_demand, use_room
from app.solve.engines.greedy.ranking import rerank
from app.solve.engines.greedy.recruiting import recruit
from app.solve.engines.greedy.sourcing import ANYONE, IN_HOUSE, SUPPLIER, TEAM, USUAL, fill
from app.solve.engines.greedy.tables import EXTERNAL, NOISE, REGULAR, Instance, Ledger, Style


@inner
def _take_back(instance: Instance, ledger: Ledger, keep: int) -> float:
    """Undo the last rows of a demand, and return how much of their work was outsourced."""
    bought = 0.0
    for index in range(keep, ledger.books[0].rows):
        row = ledger.rows[index]
        use_room(instance, row.period, -row.work)
        if ledger.sources[row.source].kind == EXTERNAL:
            bought += row.work
    unbook(ledger, keep)
    return bought


@inner
def _book_individuals(
    instance: Instance, ledger: Ledger, task: int, demand: Any, start: int, end: int
) -> bool:
    """Book the work of named people, and then the expert work, toward which their named work counts."""
    for index in range(demand.first_named, demand.stop_named):
        named = instance.named_work[index]
        if fill(instance, ledger, task, demand, start, end, named.work, named.person):
            return False
    if not demand.expert:
        return True
    keep = ledger.books[0].rows
    for place in range(demand.first_source, demand.stop_source):
        source, work = ledger.sources[ledger.ranking[place]], demand.expert
        if source.kind == REGULAR:
            for index in range(demand.first_named, demand.stop_named):
                work -= instance.named_work[index].work * (instance.named_work[index].person == source.person)
            if fill(instance, ledger, task, demand, start, end, work, source.person) == 0:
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
def _has_individuals(demand: Any) -> bool:
    return bool(demand.expert or demand.first_named < demand.stop_named)


@inner
def _book_demand(
    instance: Instance, ledger: Ledger, task: int, demand: Any, start: int, end: int, style: int
) -> bool:
    left = demand.amount - (
        deduct_booked(instance, ledger, task, demand) if _has_individuals(demand) else 0.0
    )
    if style >= Style.BALANCED:
        keep = ledger.books[0].rows
        if not recruit(instance, ledger, task, demand, start, end, left, style):
            return True
        if not demand.lot:
            return False
        _take_back(instance, ledger, keep)
    if not is_by_period(demand, style):
        return left <= NOISE or _cover(instance, ledger, task, demand, start, end, left, style)
    for period in range(start, end):
        slot = instance.periods[period]
        left = slot.room
        slot.room += demand.most - due(instance, demand, period - start, end - start)
        if demand.target > 0 and demand.reranked:
            rerank(ledger, demand, period)
        if left > NOISE and not _cover(instance, ledger, task, demand, period, period + 1, left, style):
            return False
    return True


@inner
def staff(instance: Instance, ledger: Ledger, task_index: int, start: int, end: int, style: int) -> bool:
    """Book all of a task's work between two times, or none. Named people and experts go first."""
    task = instance.tasks[task_index]
    task.first_row = ledger.books[0].rows
    for individuals in (True, False):
        for index in range(task.first_demand, task.stop_demand):
            demand = instance.demands[index]
            if individuals and not _has_individuals(demand):
                continue
            fits = open_demand(instance, demand, start, end, style)
            if fits and demand.reranked:
                rerank(ledger, demand, start)
            if fits and individuals:
                fits = _book_individuals(instance, ledger, task_index, demand, start, end)
            elif fits:
                fits = _book_demand(instance, ledger, task_index, demand, start, end, style)
            if not fits:
                unbook(ledger, task.first_row)
                return False
    return True
