"""What one source could do of the demand that is being staffed, and at what price.

`periods` holds what each period of the span still lacks and what it has room for. *Slack* is the work that is
left beyond what the periods lack, and so may go to any of them. An offer is `taken` in `periods`.
"""

import math
from typing import Any, NamedTuple, cast

import numpy as np

from app.solve.backends.jit.compiler import inlined, inner
from app.solve.engines.teams.state import NOISE, NONE, State

# What an offer may draw on: free regular time, that and overtime, or regular time that other projects have.
FREE, OVERTIME, DISPLACING = cast(list[int], list(np.arange(3)))
_NEGLIGIBLE = 0.01  # of a person's time in a period: less than this is not worth a row
_LEARNING_MARGIN = 1.15  # on the least line of someone who learns, since practice will shorten it


class Request(NamedTuple):
    start: int
    end: int
    turn: int  # the period of the span, counted from 0, from which slack is placed
    slack: float
    most: float  # that one source may take


@inlined
def may_join(state: State, person: int, period: int) -> bool:
    line = state.lines[person, period]
    return bool(line.rows > 0 or line.projects < state.people[person].most_projects)


@inlined
def free_time(state: State, pool: int, period: int) -> float:
    cell = state.pools[pool, period]
    return float(cell.free if cell.free > _NEGLIGIBLE * cell.capacity else 0.0)


@inner
def staff_offer(state: State, number: int, reach: int, request: Request) -> tuple[float, float]:
    """The work that a holding's person can do, and its price."""
    totals, holding = state.totals[0], state.holdings[number]
    who, pool, last_line, end, available = holding.person, 2 * holding.person, -1, request.end, 0.0
    if totals.least_lines and state.people[who].rows:
        last_line = state.lines.shape[1] - 1
        while not state.lines[who, last_line].rows:
            last_line -= 1
        if state.lines[who, last_line].time < state.lines[who, last_line].least - NOISE:
            end = min(end, last_line + 1)  # a small line must stay the booking's last
    margin = 1.0 if holding.learner == NONE else _LEARNING_MARGIN
    for period in range(request.start, request.end):
        slot, line = state.periods[period], state.lines[who, period]
        slot.available = slot.reachable = slot.taken = slot.least = 0.0
        if period >= end:
            continue
        pace = 1 / state.unit_time[number, period]
        if may_join(state, who, period):
            time = free_time(state, pool, period) + (
                free_time(state, pool + 1, period) if reach == OVERTIME else 0.0
            )
            slot.available = slot.reachable = min(slot.room, time * pace)
        if reach == DISPLACING and state.people[who].most_projects:
            slot.reachable = max(
                min(slot.room, (state.pools[pool, period].capacity - line.time) * pace), slot.available
            )
        if line.least > line.time:
            slot.least = (margin * line.least - line.time) * pace
        available += slot.reachable
    totals.effort += 1
    if available <= NOISE:
        return 0.0, 0.0
    work = _take(state, number, pool + (reach == OVERTIME), request, last_line)
    price = 0.0
    for period in range(request.start, request.end):
        taken = state.periods[period].taken
        if taken > 0:
            time, line = taken * state.unit_time[number, period], state.lines[who, period]
            regular = time if reach == DISPLACING else min(time, free_time(state, pool, period))
            price += _surcharge(state, period, state.needs[holding.need].price)
            price += (
                regular * state.pools[pool, period].price
                + (time - regular) * state.pools[pool + 1, period].price
            )
            price -= (line.in_baseline and not line.rows) * totals.line_likeness
    if not state.people[who].rows:
        price += totals.booking_price - state.people[who].in_baseline * totals.booking_likeness
    return work, price - work * holding.gain


@inner
def purchase_offer(state: State, need: int, reach: int, request: Request) -> tuple[float, float]:
    """The work that can be outsourced, or had from a resource, and its price."""
    pool, lot = 2 * len(state.people) + need, state.needs[need].lot
    for period in range(request.start, request.end):
        slot = state.periods[period]
        slot.available, slot.taken, slot.least = (
            min(slot.room, max(state.pools[pool, period].free, 0.0)),
            0.0,
            0.0,
        )
        slot.reachable = (
            min(slot.room, state.pools[pool, period].capacity) if reach == DISPLACING else slot.available
        )
        if lot:
            slot.available = slot.reachable = math.floor(slot.available / lot + NOISE) * lot
    _take(state, NONE, pool, request, NONE)
    work = price = 0.0
    for period in range(request.start, request.end):
        slot = state.periods[period]
        if lot:
            slot.taken = math.floor(slot.taken / lot + NOISE) * lot
        work, price = work + slot.taken, price + slot.taken * state.pools[pool, period].price
        price += _surcharge(state, period, state.needs[need].price)
    return work, price


@inlined
def _surcharge(state: State, period: int, price: float) -> float:
    """What displacing others' work in a period is expected to cost them."""
    totals, displaced = state.totals[0], state.periods[period].taken - state.periods[period].available
    return (
        float(totals.premium * (displaced * price + totals.booking_price / 2)) if displaced > NOISE else 0.0
    )


@inner
def _take(state: State, holding: int, pool: int, request: Request, last_line: int) -> float:
    """Fill `taken`: first what each period lacks, then slack.

    Only a booking's last line may be below the least size. `last_line` is the period of its last so far.
    """
    start, end, turn, slack, most = request
    project, total = state.projects[state.totals[0].focus], 0.0
    budgeted, displacing = project.first_share < project.stop_share, False
    for index in range(project.first_share, project.stop_share):
        state.limits[state.shares[index].limit].pending = 0.0
    last_lack = end - 1
    while last_lack > start and state.periods[last_lack].lacking <= NOISE:
        last_lack -= 1
    for period in range(start, end):
        slot = state.periods[period]
        displacing |= slot.reachable > slot.available
        work = min(slot.reachable, slot.lacking, most - total)
        if work <= NOISE:
            continue
        if work < slot.least - NOISE and (period < end - 1 or period < last_line):
            if slot.least <= min(slot.reachable, slot.lacking + slack, most - total) + NOISE:
                work = slot.least
            elif period < max(last_lack, last_line):
                continue
            else:
                end = period + 1
        slot.taken = _afford(state, project, holding, pool, period, work) if budgeted else work
        slack, total = slack - max(slot.taken - slot.lacking, 0.0), total + slot.taken
        last_line = max(last_line, period)
    for count in range((end - start) * (2 if displacing else 1)):
        step = count - (end - start) * (count >= end - start)
        left = min(slack, most - total)
        if left <= NOISE:
            break
        period = start + step + turn - (end - start) * (step + turn >= end - start)
        slot = state.periods[period]
        work = min((slot.available if count == step else slot.reachable) - slot.taken, left)
        small = slot.taken + work < slot.least - NOISE
        if work <= NOISE or (small and (period < last_line or (work < left and period < end - 1))):
            continue
        work = _afford(state, project, holding, pool, period, work) if budgeted else work
        slack += max(slot.taken - slot.lacking, 0.0) - max(slot.taken + work - slot.lacking, 0.0)
        slot.taken, total, last_line = slot.taken + work, total + work, max(last_line, period)
    return total


@inner
def _afford(state: State, project: Any, holding: int, pool: int, period: int, work: float) -> float:
    """As much of some work as the hard limits on spend leave room for, which is then pending on them."""
    rate = state.pools[pool, period].rate * (1.0 if holding == NONE else state.unit_time[holding, period])
    for reserving in range(2 if rate else 0):
        for index in range(project.first_share, project.stop_share):
            limit, cost = state.limits[state.shares[index].limit], state.shares[index].weight * rate
            if limit.hard and limit.first_period <= period < limit.stop_period:
                if reserving:
                    limit.pending += work * cost
                else:
                    work = max(min(work, (limit.most - limit.spent - limit.pending) / cost), 0.0)
    return work
