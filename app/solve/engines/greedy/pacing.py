"""How much of the demand that is being staffed each period may still get, and must still get.

A period's `room` is what it may get. At a steady pace, only `leeway` of that room may stay unused, and the
rest is *owed*. The demand's `spare` work is owed to no period, and can go wherever there is room.
"""

import math
from typing import Any

from app.solve.backends.jit.compiler import inlined, inner
from app.solve.engines.greedy.tables import NOISE, NONE, Instance, Ledger, Style


@inlined
def owed(instance: Instance, period: int) -> float:
    room, leeway = instance.periods[period].room, instance.rules[0].leeway
    return float(room - leeway) if room > leeway else 0.0


@inlined
def use_room(instance: Instance, period: int, work: float) -> None:
    """Note work that was booked or, with a negative amount, taken back."""
    before = owed(instance, period)
    instance.periods[period].room -= work
    instance.rules[0].spare -= work - (before - owed(instance, period))


@inlined
def is_by_period(demand: Any, style: int) -> bool:
    """Whether each period's work is settled beforehand."""
    return bool(demand.profile != NONE or (style == Style.EVEN and demand.unevenness == math.inf))


@inner
def due(instance: Instance, demand: Any, offset: int, length: int) -> float:
    """The work of one period of a span, for a demand that `is_by_period`."""
    return float(
        demand.amount / length if demand.profile == NONE else instance.profiles[demand.profile + offset]
    )


@inner
def limits(demand: Any, length: int, unevenness: float) -> tuple[float, float]:
    """The least and the most work in each period of a span, for work that is spread freely."""
    if unevenness == math.inf:
        return 0.0, demand.most
    mean = demand.amount / length
    return max(1 - unevenness, 0.0) * mean, min((1 + unevenness) * mean, demand.most)


@inner
def open_demand(instance: Instance, demand: Any, start: int, end: int, style: int) -> bool:
    """Set the room of each period of a span, with nothing booked. Returns whether the span can do at all."""
    rules, length = instance.rules[0], end - start
    rules.leeway, rules.spare = math.inf, demand.most_total
    if length <= 0:
        return False
    if is_by_period(demand, style):
        fits = True
        for period in range(start, end):
            instance.periods[period].room = due(instance, demand, period - start, length)
            fits &= instance.periods[period].room <= demand.most + NOISE
        return fits
    least, most = limits(demand, length, 0.0 if style == Style.EVEN else demand.unevenness)
    for period in range(start, end):
        instance.periods[period].room = most
    if least:
        rules.leeway, rules.spare = most - least, demand.most_total - least * length
    return bool(least <= most + NOISE)


@inner
def deduct_booked(instance: Instance, ledger: Ledger, task_index: int, demand: Any) -> float:
    """Take the work that a demand has already from each period's `room`, and return its sum."""
    booked = 0.0
    for index in range(instance.tasks[task_index].first_row, ledger.books[0].rows):
        row = ledger.rows[index]
        if row.task == task_index and demand.first_source <= row.source < demand.stop_source:
            use_room(instance, row.period, row.work)
            booked += row.work
    return booked
