"""The order in which a need's sources are asked, where rates or efficiencies change over time."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.backends.jit.learning import EXPONENTIAL, efficiency
from app.solve.engines.greedy.booking import pace_of
from app.solve.engines.greedy.tables import NOISE, Ledger


@inner
def _rounded(figure: float) -> float:
    """So that rounding errors from undone bookings do not break ties between people."""
    return math.floor(figure / NOISE + 0.5) * NOISE


@inner
def _misses_target(ledger: Ledger, demand: Any) -> bool:
    reached = 0.0
    for index in range(demand.first_source, demand.stop_source):
        if ledger.sources[index].trainee:
            reached += ledger.learners[ledger.sources[index].learner].final
    return bool(reached < demand.target - NOISE)


@inner
def _gain(ledger: Ledger, source: Any, period: int) -> float:
    """The final efficiency that a learner gains from a unit of work, if it fills their time in a period."""
    learner, practice = ledger.learners[source.learner], ledger.practice[source.learner]
    last, time = practice[len(practice) - 1], max(ledger.pools[source.pool, period].free, 1e-3)
    if learner.curve == EXPONENTIAL:
        more = last.regular + last.overtime + time * source.speed
    else:
        more = learner.rate * (last.regular_time + last.overtime_time + time)
    gained = efficiency(learner, last.score - last.forgetting + more) - learner.final
    return float(gained / (time * source.speed))


@inner
def rerank(ledger: Ledger, demand: Any, period: int) -> None:
    """Sort a need's sources by the cost of a unit of work in a period, and then by falling efficiency.

    While the skill's target is missed, those who would learn most come first, at minus their gain.
    """
    sources, ranking = ledger.sources, ledger.ranking
    training = demand.target > 0 and _misses_target(ledger, demand)
    for place in range(demand.first_source, demand.stop_source):
        index = ranking[place]
        source = sources[index]
        source.speed = _rounded(pace_of(ledger, source, period))
        source.price = ledger.pools[source.pool, period].rate / source.speed
        gain = _rounded(_gain(ledger, source, period)) if training and source.trainee else 0.0
        if gain > 0:
            source.price = -gain
        while place > demand.first_source:
            other = sources[ranking[place - 1]]
            ahead = (other.price, other.kind, -other.speed, ranking[place - 1])
            if ahead < (source.price, source.kind, -source.speed, index):
                break
            ranking[place] = ranking[place - 1]
            place -= 1
        ranking[place] = index
