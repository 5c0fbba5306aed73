"""Who could take on the demand that is being staffed. A quick estimate for each picks the few to ask."""

import math
from typing import Any

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inlined, inner
from app.solve.engines.teams.offers import free_time, may_join
from app.solve.engines.teams.state import CANDIDATES, NOISE, NONE, State

_MOST_OUTSIDERS = 64  # candidates who are not on the project yet


@inlined
def admitted(state: State, holding: int, seats: int) -> bool:
    totals, person = state.totals[0], state.people[state.holdings[holding].person]
    other_role = totals.one_role and person.rows > 0 and person.role != state.holdings[holding].need
    return bool((seats > 0 or person.seat == totals.stamp) and not other_role)


@inner
def list_candidates(state: State, demand: Any, start: int, end: int) -> float:
    """List those who have time in the span, and give the most work that they could do together."""
    candidates, count, size = state.lists[CANDIDATES], 0, demand.stop_holding - demand.first_holding
    outsiders, turn, total, displacing = 0, below(size), 0.0, state.totals[0].premium > 0
    for step in range(size):
        number = state.indices[demand.first_holding + step + turn - size * (step + turn >= size)]
        holding = state.holdings[number]
        who, person = holding.person, state.people[holding.person]
        known = person.rows > 0 or person.in_baseline
        if not known and outsiders == _MOST_OUTSIDERS:
            total = math.inf
            continue
        spare = free = reachable = 0.0
        for period in range(start, end):
            time = free_time(state, 2 * who, period)
            if person.overtime:
                time += free_time(state, 2 * who + 1, period)
            if time and may_join(state, who, period):
                work = time / state.unit_time[number, period]
                spare, free = spare + work, free + min(work, state.periods[period].room)
            if displacing:
                time = max(time, state.pools[2 * who, period].capacity)
                reachable += min(time / state.unit_time[number, period], state.periods[period].room)
        holding.spare, holding.free, holding.reachable = spare, free, max(free, reachable)
        if holding.reachable > NOISE:
            count, outsiders, total = count + 1, outsiders + (not known), total + holding.reachable
            candidates[count] = number
            holding.versatility = 0.0 if known else _versatility(state, person, end - start)
    candidates[0] = count
    state.totals[0].effort += size * (end - start) // 24
    return total


@inlined
def _versatility(state: State, person: Any, periods: int) -> float:
    """About how many of the project's other needs a person could meet too."""
    needs = 0.0
    for holding in state.holdings[person.first_holding : person.stop_holding]:
        if state.needs[holding.need].pending:
            needs += min(holding.usual_work * periods / state.needs[holding.need].pending, 1.0)
    return needs


@inlined
def cost_of_rest(state: State, demand: Any, rest: float, periods: int) -> float:
    """What the part of a demand that an offer leaves is expected to cost, at the usual price and pace."""
    seats = state.tuning.remainder + rest / (demand.usual_pace * periods)
    return float(rest * state.needs[demand.need].price + seats * state.totals[0].booking_price)


@inner
def estimate(state: State, demand: Any, start: int, end: int, left: float, seats: int, least: float) -> None:
    """Give each candidate what the whole demand would cost if they did all that they can of it."""
    totals, candidates, middle = state.totals[0], state.lists[CANDIDATES], (start + end) // 2
    price = state.needs[demand.need].price
    for place in range(1, candidates[0] + 1):
        number = candidates[place]
        holding = state.holdings[number]
        work, person = min(holding.reachable, left), state.people[holding.person]
        holding.estimate = math.inf
        if work <= NOISE or work < least - 1e-7 or not admitted(state, number, seats):
            continue
        rate = state.pools[2 * holding.person, middle].price * state.unit_time[number, middle]
        cost = work * (rate - holding.gain) + totals.premium * max(work - holding.free, 0.0) * price
        cost += totals.premium * totals.booking_price / 2 * (work > holding.free + NOISE)
        if not person.rows:
            cost += totals.booking_price - person.in_baseline * totals.booking_likeness
        if left - work > NOISE:
            cost += cost_of_rest(state, demand, left - work, end - start)
        holding.bias = (
            totals.noise * np.random.random() + totals.leftover_price * max(holding.spare - work, 0.0) * price
        )
        unused = max(1 - work / max(holding.spare, NOISE), 0.0)
        holding.bias -= state.tuning.versatility * totals.booking_price * holding.versatility * (0.5 + unused)
        holding.estimate = cost + holding.bias
    totals.effort += candidates[0] // 8


@inner
def next_candidate(state: State) -> int:
    """The holding with the lowest estimate that has not been asked yet, or NONE."""
    candidates, best, lowest = state.lists[CANDIDATES], NONE, math.inf
    for place in range(1, candidates[0] + 1):
        if state.holdings[candidates[place]].estimate < lowest:
            best, lowest = candidates[place], state.holdings[candidates[place]].estimate
    if best != NONE:
        state.holdings[best].estimate = math.inf
    return best
