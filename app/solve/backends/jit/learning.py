"""The learning curves of `app.model.learning`, replayed as work is booked in any order of time."""

import math
from typing import Any

import numpy as np

from app.solve.arrays import Table, columns, record
from app.solve.backends.jit.compiler import inner
from app.solve.problem import Problem

LOGISTIC, LINEAR, EXPONENTIAL = range(3)
LEAST_PACE = 1e-6  # nobody is given work at this pace, and times stay finite if a pace sinks to it
OVERDRAFT = 1e-7  # of time, beyond which a pool counts as overdrawn

# `a` and `b` are a linear curve's `low` and `high`. `pool` is the person's regular time; overtime is next.
LEARNER = record("curve pool", "a b rate weight final")
PRACTICE = record(real="score forgetting regular overtime regular_time overtime_time")


def learners_of(problem: Problem) -> tuple[Table, Table]:
    """Those who learn, and their practice by period, if they do no work."""
    supply, curves = problem.supply, problem.curves
    idle = curves.score[:, None] - np.pad(curves.forgetting.cumsum(axis=1), ((0, 0), (1, 0)))
    practice = np.zeros(curves.forgetting.shape, PRACTICE)
    practice["forgetting"], practice["score"] = curves.forgetting, idle[:, :-1]
    learners = columns(
        LEARNER,
        len(idle),
        curve=np.select([curves.linear, curves.by_work], [LINEAR, EXPONENTIAL], LOGISTIC),
        pool=2 * supply.holder,
        a=np.where(curves.linear, curves.low, curves.a),
        b=np.where(curves.linear, curves.high, curves.b),
        rate=curves.rate,
        weight=supply.growth_weight,
        final=curves.efficiency(idle[:, -1])[0],
    )
    return learners[curves.learns], practice[curves.learns]


@inner
def efficiency(learner: Any, score: float) -> float:
    if learner.curve == LINEAR:
        return float(min(max((score - learner.a) / (learner.b - learner.a), 0.0), 1.0))
    if learner.curve == LOGISTIC:
        return float(1 / (1 + learner.a * math.exp(min(-learner.b * score, 600.0))))
    return float(1 / max(learner.a * math.exp(min(-learner.rate * score, 600.0)) + learner.b, 1e-300))


@inner
def pace(learner: Any, cell: Any, more: float) -> float:
    """The work that a unit of time yields in a period, if the learner did `more` work in it."""
    if learner.curve != EXPONENTIAL:
        return max(efficiency(learner, cell.score), LEAST_PACE)
    score, gain = cell.score - cell.forgetting, learner.rate * (cell.regular + cell.overtime + more)
    mean = -math.expm1(-gain) / gain if gain > 0 else 1.0
    unit_time = learner.a * math.exp(min(-learner.rate * score, 600.0)) * mean + learner.b
    return float(max(1 / max(unit_time, 1e-300), LEAST_PACE))


@inner
def spend(pool: Any, time: float, books: Any) -> None:
    books.overdrawn -= pool.free < -OVERDRAFT
    pool.free -= time
    books.overdrawn += pool.free < -OVERDRAFT
    books.cost += time * pool.rate


@inner
def relearn(learner: Any, practice: Table, since: int, pools: Table, books: Any) -> None:
    """Follow a change of work in one period through the learner's later scores, times and costs."""
    score = practice[since].score
    for period in range(since, len(practice)):
        cell = practice[period]
        cell.score = score
        work = cell.regular + cell.overtime
        if work > 0 or period == since:
            speed = pace(learner, cell, 0.0)
            regular, overtime = cell.regular / speed, cell.overtime / speed
            spend(pools[learner.pool, period], regular - cell.regular_time, books)
            spend(pools[learner.pool + 1, period], overtime - cell.overtime_time, books)
            cell.regular_time, cell.overtime_time = regular, overtime
            score += work if learner.curve == EXPONENTIAL else learner.rate * (regular + overtime)
        score -= cell.forgetting
    final = efficiency(learner, score)
    books.growth += learner.weight * (final - learner.final)
    learner.final = final
