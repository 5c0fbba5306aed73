"""Evaluate a tentative change to the schedule, and keep or undo it."""

import numpy as np

from app.solve.backends.jit.compiler import inner
from app.solve.engines.shared.annealing.period_flow import (
    NO,
    NOISE,
    YES,
    PeriodFlow,
    add_demand,
    end_trial,
    estimate,
    fill,
    release,
    reset,
    supply,
)
from app.solve.engines.shared.annealing.tables import CHECKPOINT, CHOSEN, END, KEPT, NOW, START, Portfolio

# Prices within this ratio count as equal, or flexible work would be placed in tiny steps.
_PRICE_TIE = 1.01


@inner
def touch(portfolio: Portfolio, task: int) -> None:
    for copy in range(KEPT, CHECKPOINT + 1):
        if not portfolio.listed[copy, task]:
            portfolio.listed[copy, task] = 1
            portfolio.touched[copy, 0] += 1
            portfolio.touched[copy, portfolio.touched[copy, 0]] = task


@inner
def evaluate(portfolio: Portfolio, flows: PeriodFlow, limit: float, afresh: bool) -> float:
    """The energy with the touched tasks staffed anew, or infinity as soon as it is sure to pass `limit`.

    Flexible work that still lies inside its task's span stays where it is, unless it is spread `afresh`.
    """
    for i in range(1, portfolio.touched[KEPT, 0] + 1):
        task = portfolio.touched[KEPT, i]
        _recount(portfolio, portfolio.tasks[task].project)
        if portfolio.tasks[task].flexible:
            _unplace(portfolio, task, afresh)
        _book(portfolio, flows, task, KEPT, -1.0)
        _book(portfolio, flows, task, NOW, 1.0)
    most = (limit - energy(portfolio, 0.0, 0.0)) / portfolio.totals[0].per_cost
    if estimate(flows) + _least_for_unplaced(portfolio, flows) > most:
        return np.inf
    release(flows)
    if not fill(flows, most - _least_for_unplaced(portfolio, flows)):
        return np.inf
    for i in range(1, portfolio.touched[KEPT, 0] + 1):
        row = portfolio.tasks[portfolio.touched[KEPT, i]]
        for job in range(row.first_job, row.stop_job):
            if portfolio.jobs[job].unplaced > NOISE:
                spare = most - flows.books[0].cost - _least_for_unplaced(portfolio, flows)
                if not _spread(portfolio, flows, job, spare):
                    return np.inf
    return energy(portfolio, flows.books[0].cost, flows.books[0].short)


@inner
def keep(portfolio: Portfolio, copy: int) -> None:
    for i in range(1, portfolio.touched[copy, 0] + 1):
        _copy_task(portfolio, portfolio.touched[copy, i], NOW, copy)
        portfolio.listed[copy, portfolio.touched[copy, i]] = 0
    portfolio.touched[copy, 0] = 0


@inner
def undo(portfolio: Portfolio, flows: PeriodFlow, copy: int) -> None:
    """Go back to a copy. The flow can roll back only the last move, so a compound move is rebooked."""
    end_trial(flows, NO)
    for i in range(1, portfolio.touched[copy, 0] + 1):
        task = portfolio.touched[copy, i]
        if copy == CHECKPOINT:
            _book(portfolio, flows, task, NOW, -1.0)
            _book(portfolio, flows, task, copy, 1.0)
        for later in range(copy):
            _copy_task(portfolio, task, copy, later)
        portfolio.listed[copy, task] = 0
    for i in range(1, portfolio.touched[copy, 0] + 1):
        _recount(portfolio, portfolio.tasks[portfolio.touched[copy, i]].project)
    portfolio.touched[copy, 0] = 0
    _clear(flows)


@inner
def restaff(portfolio: Portfolio, flows: PeriodFlow) -> None:
    """Staff the whole schedule from scratch, which applies new prices and clears rounding errors."""
    reset(flows)
    for task in range(len(portfolio.tasks)):
        _book(portfolio, flows, task, KEPT, 1.0)
    _clear(flows)


@inner
def _clear(flows: PeriodFlow) -> None:
    release(flows)
    fill(flows, np.inf)
    end_trial(flows, YES)


@inner
def energy(portfolio: Portfolio, cost: float, short: float) -> float:
    """The negated score, plus penalties for what is broken."""
    totals = portfolio.totals[0]
    score = totals.per_value * totals.value + totals.per_growth * totals.growth
    score -= totals.per_cost * cost + totals.per_duration * _duration(portfolio)
    return float(totals.penalty * totals.project_scale * excess(portfolio, cost - short) - score)


@inner
def excess(portfolio: Portfolio, cost: float) -> float:
    """The violation of selection rules and of limits on measures, in units of about one project."""
    totals, count = portfolio.totals[0], len(portfolio.projects)
    if totals.flipped:
        totals.breach, totals.flipped = 0.0, 0
        for rule in portfolio.rules:
            totals.breach += max(rule[0] - rule[2], rule[2] - rule[1], 0.0)
    over = max(totals.least_value - totals.value, 0.0) / max(abs(totals.least_value), 1.0)
    over += max(cost - totals.most_cost, 0.0) / max(totals.most_cost, 1.0)
    over += max(totals.least_growth - totals.growth, 0.0) / max(abs(totals.least_growth), 1.0)
    return float(totals.breach + over * count / 2 + max(_duration(portfolio) - totals.most_duration, 0.0))


@inner
def _duration(portfolio: Portfolio) -> int:
    latest, totals = 0, portfolio.totals[0]
    if totals.per_duration or totals.most_duration < np.inf:
        for project in portfolio.projects:
            latest = max(latest, project.end)
    return latest


@inner
def _recount(portfolio: Portfolio, number: int) -> None:
    project, totals = portfolio.projects[number], portfolio.totals[0]
    chosen, end = portfolio.times[NOW, project.first_task, CHOSEN], 0
    for task in range(project.first_task, project.stop_task):
        end = max(end, chosen * portfolio.times[NOW, task, END])
    worth = chosen * portfolio.worth[number, end]
    totals.value += worth - project.worth
    change = chosen - project.counted
    if change:
        totals.growth += change * project.growth
        totals.flipped = 1
        for rule in range(len(portfolio.rules)):
            portfolio.rules[rule, 2] += change * portfolio.shares[number, rule]
    project.counted, project.end, project.worth = chosen, end, worth


@inner
def _book(portfolio: Portfolio, flows: PeriodFlow, task: int, copy: int, sign: float) -> None:
    if portfolio.times[copy, task, CHOSEN]:
        start, end = portfolio.times[copy, task, START], portfolio.times[copy, task, END]
        origin = 0 if portfolio.tasks[task].flexible else start
        for job in range(portfolio.tasks[task].first_job, portfolio.tasks[task].stop_job):
            for period in range(start, end):
                work = portfolio.work[copy, job, period - origin]
                if work > 0:
                    add_demand(flows, period, portfolio.jobs[job].need, sign * work)


@inner
def _copy_task(portfolio: Portfolio, task: int, source: int, target: int) -> None:
    for field in range(3):
        portfolio.times[target, task, field] = portfolio.times[source, task, field]
    if portfolio.tasks[task].flexible:
        for job in range(portfolio.tasks[task].first_job, portfolio.tasks[task].stop_job):
            for period in range(portfolio.work.shape[2]):
                portfolio.work[target, job, period] = portfolio.work[source, job, period]


@inner
def _unplace(portfolio: Portfolio, task: int, afresh: bool) -> None:
    start, end, chosen = portfolio.times[NOW, task]
    for job in range(portfolio.tasks[task].first_job, portfolio.tasks[task].stop_job):
        work, unplaced = portfolio.work[NOW, job], portfolio.jobs[job].amount
        for period in range(len(work)):
            if afresh or not start <= period < end:
                work[period] = 0.0
            unplaced -= work[period]
        portfolio.jobs[job].unplaced = chosen * unplaced


@inner
def _least_for_unplaced(portfolio: Portfolio, flows: PeriodFlow) -> float:
    """What the flexible work that has no period yet would cost at today's lowest prices."""
    cost = 0.0
    for i in range(1, portfolio.touched[KEPT, 0] + 1):
        task = portfolio.touched[KEPT, i]
        for job in range(portfolio.tasks[task].first_job, portfolio.tasks[task].stop_job):
            if portfolio.jobs[job].unplaced > NOISE:
                cheapest = np.inf
                for period in range(portfolio.times[NOW, task, START], portfolio.times[NOW, task, END]):
                    cheapest = min(cheapest, flows.nodes[period, portfolio.jobs[job].need].price)
                cost += cheapest * portfolio.jobs[job].unplaced
    return cost


@inner
def _spread(portfolio: Portfolio, flows: PeriodFlow, number: int, spare: float) -> bool:
    """Assign flexible work to the cheapest period until another is cheaper, and so on.

    Gives up once the rise in prices is sure to cost more than `spare`.
    """
    job, work, price = portfolio.jobs[number], portfolio.work[NOW, number], np.inf
    while job.unplaced > NOISE:
        best, cheapest, second = -1, np.inf, np.inf
        for period in range(portfolio.times[NOW, job.task, START], portfolio.times[NOW, job.task, END]):
            if work[period] < job.most - NOISE:
                offer = flows.nodes[period, job.need].price
                second = min(second, max(offer, cheapest))
                if offer < cheapest:
                    best, cheapest = period, offer
        spare -= max(cheapest - price, 0.0) * job.unplaced
        if best < 0 or spare < 0:
            return False
        price, wanted = cheapest, min(job.unplaced, job.most - work[best])
        done = supply(flows, best, job.need, wanted, second * _PRICE_TIE, np.inf)
        work[best] += done
        job.unplaced -= done
    return True
