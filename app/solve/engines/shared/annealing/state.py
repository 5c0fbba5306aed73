"""Changing a schedule on trial: what the change is worth, and keeping or undoing it."""

import numpy as np

from app.solve.backends.jit.compiler import inner
from app.solve.engines.shared.annealing.period_flow import (
    NO,
    NOISE,
    YES,
    Market,
    estimate,
    fill,
    open_up,
    order,
    release,
    settle,
    supply,
)
from app.solve.engines.shared.annealing.tables import ANCHOR, CHOSEN, END, KEPT, NOW, START, Portfolio

_INDIFFERENCE = 1.01  # prices this close are one price, or flexible work would be placed drop by drop


@inner
def touch(folio: Portfolio, task: int) -> None:
    for copy in range(KEPT, ANCHOR + 1):
        if not folio.listed[copy, task]:
            folio.listed[copy, task] = 1
            folio.touched[copy, 0] += 1
            folio.touched[copy, folio.touched[copy, 0]] = task


@inner
def try_out(folio: Portfolio, market: Market, limit: float, afresh: bool) -> float:
    """The energy with the touched tasks staffed anew, or infinity as soon as it is sure to pass `limit`.

    Flexible work that still lies inside its task's span stays where it is, unless it is spread `afresh`.
    """
    for i in range(1, folio.touched[KEPT, 0] + 1):
        task = folio.touched[KEPT, i]
        _recount(folio, folio.tasks[task].project)
        if folio.tasks[task].flexible:
            _lift(folio, task, afresh)
        _book(folio, market, task, KEPT, -1.0)
        _book(folio, market, task, NOW, 1.0)
    most = (limit - energy(folio, 0.0, 0.0)) / folio.totals[0].per_cost
    if estimate(market) + _least_for_unplaced(folio, market) > most:
        return np.inf
    release(market)
    if not fill(market, most - _least_for_unplaced(folio, market)):
        return np.inf
    for i in range(1, folio.touched[KEPT, 0] + 1):
        row = folio.tasks[folio.touched[KEPT, i]]
        for job in range(row.first_job, row.stop_job):
            if folio.jobs[job].unplaced > NOISE:
                spare = most - market.books[0].cost - _least_for_unplaced(folio, market)
                if not _spread(folio, market, job, spare):
                    return np.inf
    return energy(folio, market.books[0].cost, market.books[0].short)


@inner
def keep(folio: Portfolio, copy: int) -> None:
    for i in range(1, folio.touched[copy, 0] + 1):
        _copy_task(folio, folio.touched[copy, i], NOW, copy)
        folio.listed[copy, folio.touched[copy, i]] = 0
    folio.touched[copy, 0] = 0


@inner
def undo(folio: Portfolio, market: Market, copy: int) -> None:
    """Go back to a copy. The market remembers only the last change, so a whole chain is booked back."""
    settle(market, NO)
    for i in range(1, folio.touched[copy, 0] + 1):
        task = folio.touched[copy, i]
        if copy == ANCHOR:
            _book(folio, market, task, NOW, -1.0)
            _book(folio, market, task, copy, 1.0)
        for later in range(copy):
            _copy_task(folio, task, copy, later)
        folio.listed[copy, task] = 0
    for i in range(1, folio.touched[copy, 0] + 1):
        _recount(folio, folio.tasks[folio.touched[copy, i]].project)
    folio.touched[copy, 0] = 0
    _clear(market)


@inner
def restaff(folio: Portfolio, market: Market) -> None:
    """Staff the whole schedule from nothing, which takes up new prices and sheds rounding errors."""
    open_up(market)
    for task in range(len(folio.tasks)):
        _book(folio, market, task, KEPT, 1.0)
    _clear(market)


@inner
def _clear(market: Market) -> None:
    release(market)
    fill(market, np.inf)
    settle(market, YES)


@inner
def energy(folio: Portfolio, cost: float, short: float) -> float:
    """The negated score, plus penalties for what is broken."""
    totals = folio.totals[0]
    score = totals.per_value * totals.value + totals.per_growth * totals.growth
    score -= totals.per_cost * cost + totals.per_duration * _duration(folio)
    return float(totals.hardness * totals.stake * excess(folio, cost - short) - score)


@inner
def excess(folio: Portfolio, cost: float) -> float:
    """How far rules on the selection and limits on measures are broken, in about a project's worth."""
    totals, count = folio.totals[0], len(folio.projects)
    if totals.flipped:
        totals.breach, totals.flipped = 0.0, 0
        for rule in folio.rules:
            totals.breach += max(rule[0] - rule[2], rule[2] - rule[1], 0.0)
    over = max(totals.least_value - totals.value, 0.0) / max(abs(totals.least_value), 1.0)
    over += max(cost - totals.most_cost, 0.0) / max(totals.most_cost, 1.0)
    over += max(totals.least_growth - totals.growth, 0.0) / max(abs(totals.least_growth), 1.0)
    return float(totals.breach + over * count / 2 + max(_duration(folio) - totals.most_duration, 0.0))


@inner
def _duration(folio: Portfolio) -> int:
    latest, totals = 0, folio.totals[0]
    if totals.per_duration or totals.most_duration < np.inf:
        for project in folio.projects:
            latest = max(latest, project.end)
    return latest


@inner
def _recount(folio: Portfolio, number: int) -> None:
    project, totals = folio.projects[number], folio.totals[0]
    chosen, end = folio.times[NOW, project.first_task, CHOSEN], 0
    for task in range(project.first_task, project.stop_task):
        end = max(end, chosen * folio.times[NOW, task, END])
    worth = chosen * folio.worth[number, end]
    totals.value += worth - project.worth
    change = chosen - project.counted
    if change:
        totals.growth += change * project.growth
        totals.flipped = 1
        for rule in range(len(folio.rules)):
            folio.rules[rule, 2] += change * folio.shares[number, rule]
    project.counted, project.end, project.worth = chosen, end, worth


@inner
def _book(folio: Portfolio, market: Market, task: int, copy: int, sign: float) -> None:
    if folio.times[copy, task, CHOSEN]:
        start, end = folio.times[copy, task, START], folio.times[copy, task, END]
        origin = 0 if folio.tasks[task].flexible else start
        for job in range(folio.tasks[task].first_job, folio.tasks[task].stop_job):
            for period in range(start, end):
                work = folio.work[copy, job, period - origin]
                if work > 0:
                    order(market, period, folio.jobs[job].need, sign * work)


@inner
def _copy_task(folio: Portfolio, task: int, source: int, target: int) -> None:
    for field in range(3):
        folio.times[target, task, field] = folio.times[source, task, field]
    if folio.tasks[task].flexible:
        for job in range(folio.tasks[task].first_job, folio.tasks[task].stop_job):
            for period in range(folio.work.shape[2]):
                folio.work[target, job, period] = folio.work[source, job, period]


@inner
def _lift(folio: Portfolio, task: int, afresh: bool) -> None:
    start, end, chosen = folio.times[NOW, task]
    for job in range(folio.tasks[task].first_job, folio.tasks[task].stop_job):
        work, unplaced = folio.work[NOW, job], folio.jobs[job].amount
        for period in range(len(work)):
            if afresh or not start <= period < end:
                work[period] = 0.0
            unplaced -= work[period]
        folio.jobs[job].unplaced = chosen * unplaced


@inner
def _least_for_unplaced(folio: Portfolio, market: Market) -> float:
    """What the flexible work that has no period yet would cost at today's lowest prices."""
    cost = 0.0
    for i in range(1, folio.touched[KEPT, 0] + 1):
        task = folio.touched[KEPT, i]
        for job in range(folio.tasks[task].first_job, folio.tasks[task].stop_job):
            if folio.jobs[job].unplaced > NOISE:
                cheapest = np.inf
                for period in range(folio.times[NOW, task, START], folio.times[NOW, task, END]):
                    cheapest = min(cheapest, market.nodes[period, folio.jobs[job].need].price)
                cost += cheapest * folio.jobs[job].unplaced
    return cost


@inner
def _spread(folio: Portfolio, market: Market, number: int, spare: float) -> bool:
    """Pour flexible work into the cheapest period until another is cheaper, and so on.

    Gives up once the rise in prices is sure to cost more than `spare`.
    """
    job, work, price = folio.jobs[number], folio.work[NOW, number], np.inf
    while job.unplaced > NOISE:
        best, cheapest, second = -1, np.inf, np.inf
        for period in range(folio.times[NOW, job.task, START], folio.times[NOW, job.task, END]):
            if work[period] < job.most - NOISE:
                offer = market.nodes[period, job.need].price
                second = min(second, max(offer, cheapest))
                if offer < cheapest:
                    best, cheapest = period, offer
        spare -= max(cheapest - price, 0.0) * job.unplaced
        if best < 0 or spare < 0:
            return False
        price, wanted = cheapest, min(job.unplaced, job.most - work[best])
        done = supply(market, best, job.need, wanted, second * _INDIFFERENCE, np.inf)
        work[best] += done
        job.unplaced -= done
    return True
