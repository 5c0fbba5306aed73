"""Simulated annealing, as every engine does it: the acceptance rule, a cooling, and ever longer rounds."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Ints, record
from app.solve.backends.jit.compiler import inner
from app.solve.core.parallel import Over
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.core.throttle import Throttle


class Tuning(NamedTuple):
    temperature_step: float = 0.03  # the share by which the temperature falls after a loss is accepted
    work_per_call: int = 2_000_000  # items visited between looks at the clock: about a fiftieth of a second
    least_calls: int = 16  # in a round, so that even a short one cools by degrees
    round_growth: int = 3  # the steps of a round, as a multiple of the last one's
    time_used: float = 0.97  # the share of the remaining time by which a cooling must be over


TUNING = Tuning()
# An annealer's state between calls: its temperature, the share of losses that it aims to accept, and the
# price that it puts on breaking a rule.
_STATE = record(real="temperature acceptance penalty")


@inner
def below(count: int) -> int:
    """A random whole number from 0 up to, but without, `count`."""
    return int(np.random.random() * count)


@inner
def copy(source: Ints, target: Ints) -> None:
    """Assigning to a slice would take seconds longer to compile."""
    for index in range(len(source)):
        target[index] = source[index]


@inner
def tolerated_loss(temperature: float) -> float:
    """The Metropolis rule, drawn before the move, so that a move can be given up as soon as it loses more."""
    return float(-temperature * math.log(1 - np.random.random()))


@inner
def accepts(loss: float, state: Any) -> bool:
    """The Metropolis rule, at a temperature that steers the share of accepted losses toward the state's aim.

    A share means the same for every workspace and goal, where a temperature would have to be tuned.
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
    """How far a cooling has come at each of its stages, from 0 to 1. It skips stages if time is short."""
    stage, began, seconds = 0, stop.elapsed, max(TUNING.time_used * stop.remaining, 1e-9)
    while stage < stages and not stop.expired:
        yield stage / stages
        stage = max(stage + 1, int((stop.elapsed - began) / seconds * stages))


def cooling(stop: Stop, steps: int, size: int, hot: float, cold: float) -> Iterator[tuple[int, Any]]:
    """Cut a round into short calls of a compiled loop, and give the steps and the state for each.

    `size` is the work of one step. The share of losses to accept falls from `hot` to `cold`.
    """
    chunk = max(min(TUNING.work_per_call // max(size, 1), steps // TUNING.least_calls), 1)
    state = np.zeros(1, _STATE)
    for share in progress(stop, math.ceil(steps / chunk)):
        state["acceptance"] = hot * (cold / hot) ** share
        yield chunk, state


class Annealer(Protocol):
    first_steps: int  # of the first round
    longest: int  # the longest round, as a multiple of the first: beyond it, more rounds gain more
    size: int  # the work of one step
    hot: float  # the share of losses that it accepts as a round begins
    cold: float  # and as it ends

    @property
    def record(self) -> float:
        """The best score that it has found within the rules."""

    def begin(self, steps: int, plan: Plan | None) -> None:
        """Prepare a round. The plan, if any, comes from elsewhere, and may break today's rules."""

    def advance(self, steps: int, state: Any) -> None:
        """Take some steps. `state` is an array whose one record is for `accepts`."""

    def plan(self) -> Plan | None:
        """The plan that holds the record."""


def anneal_in_rounds(search: Search, annealer: Annealer, over: Over) -> None:
    """Ever longer rounds, so that a good plan comes early and a better one by any time limit."""
    stop = search.stop.until(lambda: search.done or over())
    throttle, steps, offered = Throttle(stop), annealer.first_steps, -math.inf

    def offer() -> None:
        nonlocal offered
        if annealer.record > max(offered, best.measures.score if (best := search.best) else offered):
            offered = annealer.record
            with throttle.offering():
                if plan := annealer.plan():
                    search.offer(plan)

    for count in search.iterations():
        best, began = search.best, stop.elapsed
        overtaken = best and best.measures.score > annealer.record + 1e-9 * abs(best.measures.score)
        annealer.begin(steps, best if overtaken else None if count else search.start)
        for chunk, state in cooling(stop, steps, annealer.size, annealer.hot, annealer.cold):
            annealer.advance(chunk, state)
            if throttle.due:
                offer()
        offer()
        if stop.expired:
            return
        affordable = steps * stop.remaining / max(stop.elapsed - began, 1e-9)
        steps = min(TUNING.round_growth * steps, annealer.longest * annealer.first_steps)
        if affordable < 2 * steps:  # the last round takes all the time that is left
            steps = max(int(affordable), annealer.first_steps)
