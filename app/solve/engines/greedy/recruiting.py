"""Cover a demand with few people: the greedy rule for set covering, with a price on each new booking."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import most_work
from app.solve.engines.greedy.lines import least_work
from app.solve.engines.greedy.pacing import owed
from app.solve.engines.greedy.sourcing import BARRED, MEMBER, NEWCOMER, give, is_admitted, team_status
from app.solve.engines.greedy.tables import NOISE, Instance, Ledger, Style


@inner
def booking_price(instance: Instance, style: int) -> float:
    """Never 0, so that fewer bookings break ties."""
    rules = instance.rules[0]
    return float(
        rules.top_price if style == Style.FEWEST else max(rules.bookings_weight, 1e-9 * rules.top_price)
    )


@inner
def _could_take(instance: Instance, ledger: Ledger, project: int, source: Any, start: int, end: int) -> float:
    """About how much `give` would hand to a source."""
    on_owed = beyond = 0.0
    for period in range(start, end):
        room = instance.periods[period].room
        if room > NOISE and ledger.pools[source.pool, period].free > NOISE:
            work = min(room, most_work(ledger, source, period))
            if work >= least_work(ledger, source, project, period, period == end - 1):
                part = min(work, owed(instance, period))
                on_owed, beyond = on_owed + part, beyond + work - part
    return on_owed + min(beyond, max(instance.rules[0].spare, 0.0))


@inner
def recruit(
    instance: Instance,
    ledger: Ledger,
    task_index: int,
    demand: Any,
    start: int,
    end: int,
    left: float,
    style: int,
) -> float:
    """Ask next whoever costs least for a unit of the work that they could take. Returns what is left.

    That cost is their pay, the shadow price of their time and, for a newcomer to the project, a share of the
    price of a booking. Those whom `rerank` puts first for a skill target stay first.
    """
    task, rules, price = instance.tasks[task_index], instance.rules[0], booking_price(instance, style)
    for index in range(demand.first_source, demand.stop_source):
        ledger.sources[index].askable = is_admitted(instance, demand, index)
    while left > NOISE * max(demand.amount, 1.0):
        best, best_cost, joins = -1, (math.inf, math.inf), False
        for place in range(demand.first_source, demand.stop_source):
            index = ledger.ranking[place]
            source = ledger.sources[index]
            if not source.askable:
                continue
            unit_cost = rules.cost_weight * max(source.price, 0.0) + source.shadow_price / source.speed
            urgency = min(source.price, 0.0)
            if (urgency, unit_cost) >= best_cost:
                continue
            status = team_status(instance, ledger, task_index, source)
            work = (
                0.0 if status == BARRED else _could_take(instance, ledger, task.project, source, start, end)
            )
            if work <= NOISE:
                source.askable = False
                continue
            cost = (urgency, unit_cost + (status == NEWCOMER) * price / min(work, left))
            if cost < best_cost:
                best, best_cost, joins = index, cost, status != MEMBER
        if best < 0:
            return left
        ledger.sources[best].askable = False
        left = give(instance, ledger, task_index, best, start, end, left, joins)
    return 0.0
