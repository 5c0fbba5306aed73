"""A demand's work in a given span, dealt out to as few and as fitting people as can be found."""

import math
from typing import Any

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inlined, inner
from app.solve.engines.teams.candidates import (
    admitted,
    cost_of_rest,
    estimate,
    list_candidates,
    next_candidate,
)
from app.solve.engines.teams.offers import (
    DISPLACING,
    FREE,
    OVERTIME,
    Request,
    free_time,
    may_join,
    purchase_offer,
    staff_offer,
)
from app.solve.engines.teams.rows import add_row
from app.solve.engines.teams.state import NOISE, NONE, NOW, State

_DONE = 1e-7  # work that may be left undone, well within the checker's tolerance
_NOBODY = -2  # beside a holding, and NONE for a purchase


@inner
def staff(state: State, number: int, start: int, end: int) -> bool:
    """Staff a demand in a span. On failure, the caller removes the rows that were added."""
    demand, totals = state.demands[number], state.totals[0]
    state.needs[demand.need].pending = 0.0
    if not _write_period_limits(state, demand, start, end):
        return False
    seats, left = _free_seats(state, demand.task), _deduct_rows(state, number)
    if state.needs[demand.need].total_left < left - _DONE:
        return False
    if totals.follow != NONE and left == demand.work:
        due = min(_newly_named(state, number), left)
        left, seats = _follow(state, number, start, end, left - due, seats)
        left += due
    for index in range(demand.first_named, demand.stop_named):
        left, seats = _book_named(state, number, index, start, end, left, seats)
        if left < 0:
            return False
    expert = (
        demand.expert_work
        if demand.expert_work and _largest_part(state, number) < demand.expert_work - _DONE
        else 0.0
    )
    done = _DONE + 1e-12 * demand.work
    if (
        left > done
        and list_candidates(state, demand, start, end) + _purchasable(state, demand, start, end) < left - done
    ):
        return False
    turn = 0 if totals.least_lines or np.random.random() < 0.7 else below(end - start)
    while left > done:
        request = Request(start, end, turn, _slack(state, start, end, left), left)
        holding, reach = _choose(state, demand, request, seats, expert)
        if holding == _NOBODY:
            return False
        work = _offer(state, demand, holding, reach, request)[0]
        seats -= _seat(state, holding)
        if not _book(state, number, holding, reach, start, end):
            return False
        if holding != NONE:
            chosen = state.holdings[holding]
            chosen.free, chosen.reachable = max(chosen.free - work, 0.0), chosen.reachable - work
        left, expert = left - work, 0.0
    return expert == 0 and seats >= 0


@inner
def _purchasable(state: State, demand: Any, start: int, end: int) -> float:
    """The most of a demand that could be bought in a span."""
    total = 0.0
    for period in range(start, end if demand.for_sale else start):
        pool = state.pools[2 * len(state.people) + demand.need, period]
        total += min(
            state.periods[period].room, pool.capacity if state.totals[0].premium else max(pool.free, 0.0)
        )
    return total


@inner
def _write_period_limits(state: State, demand: Any, start: int, end: int) -> bool:
    """Write down what each period must and may get. False if no staffing could give the demand that."""
    mean, room = demand.work / max(end - start, 1), 0.0
    steady = state.projects[state.totals[0].focus].min_time > 0 and demand.unevenness > 0.5
    share = 0.5 if steady else demand.unevenness
    for period in range(start, end):
        slot = state.periods[period]
        if demand.profile == NONE:
            slot.lacking, slot.room = (
                max(1 - share, 0.0) * mean,
                min(demand.most, (1 + min(share, 1e9)) * mean),
            )
        else:
            slot.lacking = state.profiles[demand.profile + period - start]
            slot.room = min(demand.most, slot.lacking)
        if slot.lacking > slot.room + NOISE:
            return False
        room += slot.room
    return bool(room >= demand.work * (1 - NOISE))


@inner
def _deduct_rows(state: State, number: int) -> float:
    """Allow for the rows that a demand has already, and give the work that is left."""
    project, left = state.totals[0].focus, state.demands[number].work
    first = state.projects[project].first_row
    for index in range(
        first, first + (state.statuses[NOW, project].rows if state.demands[number].unstaffed else 0)
    ):
        row = state.rows[NOW, index]
        if row.demand == number:
            slot, left = state.periods[row.period], left - row.work
            slot.lacking, slot.room = max(slot.lacking - row.work, 0.0), max(slot.room - row.work, 0.0)
    return float(left)


@inlined
def _slack(state: State, start: int, end: int, left: float) -> float:
    for period in range(start, end):
        left -= state.periods[period].lacking
    return max(left, 0.0)


@inner
def _free_seats(state: State, task: int) -> int:
    """Mark those who are on a task, and give the number who may still join it."""
    totals, seats = state.totals[0], state.tasks[task].max_people
    totals.stamp += 1
    if seats == NONE:
        return len(state.people)
    first = state.projects[totals.focus].first_row
    for index in range(first, first + state.statuses[NOW, totals.focus].rows):
        if state.demands[state.rows[NOW, index].demand].task == task:
            seats -= _seat(state, state.rows[NOW, index].holding)
    return int(seats)


@inlined
def _seat(state: State, holding: int) -> int:
    """Put a holding's person on the task. Gives the number of seats that this takes."""
    if holding == NONE:
        return 0
    person, stamp = state.people[state.holdings[holding].person], state.totals[0].stamp
    new, person.seat = person.seat != stamp, stamp
    return int(new)


@inner
def _follow(state: State, number: int, start: int, end: int, left: float, seats: int) -> tuple[float, int]:
    """Take up a demand's rows from another copy of the plan, as far as they fit. Gives what is left."""
    totals = state.totals[0]
    first, slack = state.projects[totals.focus].first_row, _slack(state, start, end, left)
    for index in range(first, first + state.statuses[totals.follow, totals.focus].rows):
        row = state.rows[totals.follow, index]
        if row.demand != number or not start <= row.period < end:
            continue
        slot, free = state.periods[row.period], state.pools[row.pool, row.period].free + _DONE / 2
        if row.holding != NONE:
            if not (admitted(state, row.holding, seats) and may_join(state, row.pool // 2, row.period)):
                continue
            free /= state.unit_time[row.holding, row.period]
        work = min(row.work, slot.room, slot.lacking + slack, free, left)
        lot = state.needs[state.demands[number].need].lot
        if lot and row.holding == NONE:
            work = math.floor(work / lot + NOISE) * lot
        if work > min(row.work / 2, 10 * _DONE) and add_row(
            state, number, row.holding, row.pool, row.period, work
        ):
            slack, left = slack - max(work - slot.lacking, 0.0), left - work
            slot.lacking, slot.room = max(slot.lacking - work, 0.0), slot.room - work
            seats -= _seat(state, row.holding)
    return max(left, 0.0), seats


@inner
def _newly_named(state: State, number: int) -> float:
    """The work that named people must do beyond what the copy being followed gives them."""
    demand, due = state.demands[number], 0.0
    for named in state.named[demand.first_named : demand.stop_named]:
        due += max(named.work - _part(state, number, named.holding, state.totals[0].follow), 0.0)
    return due


@inner
def _part(state: State, number: int, holding: int, copy: int) -> float:
    project, work = state.totals[0].focus, 0.0
    first = state.projects[project].first_row
    for index in range(first, first + state.statuses[copy, project].rows):
        row = state.rows[copy, index]
        work += row.work * (row.demand == number and row.holding == holding)
    return work


@inner
def _largest_part(state: State, number: int) -> float:
    demand, largest = state.demands[number], 0.0
    for index in range(demand.first_holding, demand.stop_holding):
        if state.people[state.holdings[state.indices[index]].person].rows:
            largest = max(largest, _part(state, number, state.indices[index], NOW))
    return largest


@inner
def _book_named(
    state: State, number: int, index: int, start: int, end: int, left: float, seats: int
) -> tuple[float, int]:
    """Give a named person their work, or more. Gives the work and seats left; the work is -1 on failure."""
    demand, named = state.demands[number], state.named[index]
    due, spare = named.work - _part(state, number, named.holding, NOW), left
    if due <= _DONE:
        return left, seats
    for later in range(index + 1, demand.stop_named):
        spare -= state.named[later].work
    most = min(left, due if np.random.random() < 0.2 else max(due, spare))
    request = Request(start, end, 0, _slack(state, start, end, left), most)
    for reach in range(DISPLACING + (state.totals[0].premium > 0)):
        work = staff_offer(state, named.holding, reach, request)[0]
        if work >= due - _DONE and admitted(state, named.holding, seats):
            booked = _book(state, number, named.holding, reach, start, end)
            return max(left - work, 0.0) if booked else -1.0, seats - _seat(state, named.holding)
    return -1.0, seats


@inner
def _offer(state: State, demand: Any, holding: int, reach: int, request: Request) -> tuple[float, float]:
    totals, most = state.totals[0], request.most
    project = state.projects[totals.focus]
    if project.ratio and demand.skilled and (holding == NONE or state.holdings[holding].contracted):
        most = min(most, project.allowance - outsourced(state))
    request = Request(request.start, request.end, request.turn, request.slack, most)
    if holding == NONE:
        return purchase_offer(state, demand.need, reach, request)
    return staff_offer(state, holding, reach, request)


@inner
def outsourced(state: State) -> float:
    """The work that the project in focus has bought, or given to named contractors."""
    project, work = state.totals[0].focus, 0.0
    first = state.projects[project].first_row
    for index in range(first, first + state.statuses[NOW, project].rows):
        row = state.rows[NOW, index]
        if state.demands[row.demand].skilled and (
            row.holding == NONE or state.holdings[row.holding].contracted
        ):
            work += row.work
    return work


@inner
def _choose(state: State, demand: Any, request: Request, seats: int, least: float) -> tuple[int, int]:
    """The offer that leaves the whole demand cheapest, if the rest is done at the usual price and pace.

    `least` is what one person must do. Only a few of the candidates are asked, the likeliest first.
    """
    totals, best, best_reach, lowest, asked = state.totals[0], _NOBODY, FREE, math.inf, 0
    estimate(state, demand, request.start, request.end, request.most, seats, least)
    buying = demand.for_sale and not least
    while asked < state.tuning.offers or best == _NOBODY:
        holding = NONE if buying else next_candidate(state)
        if holding == NONE and not buying:
            break
        asked, work = asked + (not buying), 0.0
        bias = totals.noise * np.random.random() if buying else state.holdings[holding].bias
        for reach in range(DISPLACING + (totals.premium > 0)):
            if work >= request.most - _DONE:
                break
            if reach == OVERTIME and (buying or not state.people[state.holdings[holding].person].overtime):
                continue
            work, price = _offer(state, demand, holding, reach, request)
            if work <= NOISE or work < least - _DONE:
                continue
            if request.most - work > _DONE:
                price += cost_of_rest(state, demand, request.most - work, request.end - request.start)
            if price + bias < lowest:
                best, best_reach, lowest = holding, reach, price + bias
        if not (buying or totals.least_lines):
            state.holdings[holding].reachable = min(
                state.holdings[holding].reachable, work if work < request.most - _DONE else math.inf
            )
        buying = False
    return best, best_reach


@inner
def _book(state: State, number: int, holding: int, reach: int, start: int, end: int) -> bool:
    """Turn the offer in `periods` into rows: regular time first, then overtime."""
    pool = 2 * (len(state.people) if holding == NONE else state.holdings[holding].person)
    pool += state.demands[number].need if holding == NONE else 0
    for period in range(start, end):
        slot = state.periods[period]
        regular = work = slot.taken
        if work <= 0:
            continue
        if reach == OVERTIME:
            regular = min(work, free_time(state, pool, period) / state.unit_time[holding, period])
        for overtime, part in enumerate((regular, work - regular)):
            if part > NOISE / 10 and not add_row(state, number, holding, pool + overtime, period, part):
                return False
        slot.lacking, slot.room = max(slot.lacking - work, 0.0), slot.room - work
    return True
