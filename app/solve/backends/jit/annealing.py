"""The simulated annealing driver that the engines share: acceptance rule, cooling schedule and rounds."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Ints, record
from app.solve.backends.jit.compiler import inner
from app.solve.core.parallel import StopCheck
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.core.throttle import Throttle


class Tuning(NamedTuple):
    """Parameters of the annealing driver."""

    temperature_step: float = 0.03  # the share by which the temperature falls after a loss is accepted
    work_per_call: int = 2_000_000  # items visited between time checks: about a fiftieth of a second
    min_calls: int = 16  # calls in a round at least, so that even a short round cools gradually
    round_growth: int = 3  # the steps of a round, as a multiple of the last one's
    time_used: float = 0.97  # the share of the remaining time within which a round must end


TUNING = Tuning()
# Annealer state kept between calls: temperature, target acceptance rate of worsening moves, and the penalty
# weight on broken rules.
_STATE = record(real="temperature acceptance penalty")


@inner
def below(count: int) -> int:
    """A random whole number from 0 up to, but without, `count`."""
    return int(np.random.random() * count)


@inner
def copy(source: Ints, target: Ints) -> None:
    """Copy element by element, because a slice assignment takes seconds longer to compile."""
    for index in range(len(source)):
        target[index] = source[index]


@inner
def tolerated_loss(temperature: float) -> float:
    """Draw the Metropolis threshold in advance, so that a move can be abandoned once its loss exceeds it."""
    return float(-temperature * math.log(1 - np.random.random()))


@inner
def accepts(loss: float, state: Any) -> bool:
    """Apply the Metropolis rule, and adapt the temperature toward the state's target acceptance rate.

    An acceptance rate means the same for every workspace and goal, whereas a temperature needs tuning.
    """
    if loss <= 1e-12:
        return True
    if state.temperature == 0:
        state.temperature = 0.05 * loss
    taken = loss < 20 * state.temperature and loss < tolerated_loss(state.temperature)
    factor = 1 - TUNING.temperature_step if taken else 1 + TUNING.temperature_step * state.acceptance
    state.temperature = min(max(state.temperature * factor, 1e-12), 1e30)
    return bool(taken)


def progress(stop: Stop, stages: int) -> Iterator[float]:
    """Yield the progress from 0 to 1 at each cooling stage, skipping stages when time is short."""
    stage, began, seconds = 0, stop.elapsed, max(TUNING.time_used * stop.remaining, 1e-9)
    while stage < stages and not stop.expired:
        yield stage / stages
        stage = max(stage + 1, int((stop.elapsed - began) / seconds * stages))


def cooling(
    stop: Stop, steps: int, step_cost: int, first_acceptance: float, last_acceptance: float
) -> Iterator[tuple[int, Any]]:
    """Cut a round into short calls of a compiled loop, and give the steps and the state for each.

    `step_cost` is the work of one step. The target acceptance rate falls geometrically from
    `first_acceptance` to `last_acceptance`.
    """
    chunk = max(min(TUNING.work_per_call // max(step_cost, 1), steps // TUNING.min_calls), 1)
    state = np.zeros(1, _STATE)
    for share in progress(stop, math.ceil(steps / chunk)):
        state["acceptance"] = first_acceptance * (last_acceptance / first_acceptance) ** share
        yield chunk, state


class Annealer(Protocol):
    """What an engine provides to `anneal_in_rounds`."""

    first_steps: int  # steps in the first round
    max_round_factor: int  # cap on a round, as a multiple of the first; beyond it, restarts gain more
    step_cost: int  # items visited in one step, which sets how often the time is checked
    first_acceptance: float  # target acceptance rate of worsening moves at the start of a round
    last_acceptance: float  # the same at the end of a round

    @property
    def best_score(self) -> float:
        """The best score of any feasible solution found so far."""

    def begin(self, steps: int, plan: Plan | None) -> None:
        """Prepare a round, starting from `plan` if given. That plan may be infeasible."""

    def advance(self, steps: int, state: Any) -> None:
        """Take some steps. `state` is an array whose one record is for `accepts`."""

    def plan(self) -> Plan | None:
        """The plan that has `best_score`."""


def anneal_in_rounds(
    search: Search, annealer: Annealer, should_stop: StopCheck, growth: int = TUNING.round_growth
) -> None:
    """Anneal in rounds of growing length, so that a good plan comes early and improves until the limit.

    Args:
        search: Supplies the time limit and the incumbent, and receives each better plan.
        annealer: The engine's moves and state.
        should_stop: Polled between calls; returning True ends the annealing early.
        growth: The steps of a round, as a multiple of the last one's.
    """
    stop = search.stop.until(lambda: search.done or should_stop())
    throttle, steps, offered = Throttle(stop), annealer.first_steps, -math.inf

    def offer() -> None:
        nonlocal offered
        if annealer.best_score > max(offered, best.measures.score if (best := search.best) else offered):
            offered = annealer.best_score
            with throttle.offering():
                if plan := annealer.plan():
                    search.offer(plan)

    for count in search.iterations():
        best, began = search.best, stop.elapsed
        overtaken = best and best.measures.score > annealer.best_score + 1e-9 * abs(best.measures.score)
        annealer.begin(steps, best if overtaken else None if count else search.start)
        for chunk, state in cooling(
            stop, steps, annealer.step_cost, annealer.first_acceptance, annealer.last_acceptance
        ):
            annealer.advance(chunk, state)
            if throttle.due:
                offer()
        offer()
        if stop.expired:
            return
        affordable = steps * stop.remaining / max(stop.elapsed - began, 1e-9)
        steps = min(growth * steps, annealer.max_round_factor * annealer.first_steps)
        if affordable < 2 * steps:  # the last round takes all the time that is left
            steps = max(int(affordable), annealer.first_steps)
