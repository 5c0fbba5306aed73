"""One run of one method, on the processor's clock, so that runs side by side do not slow each other.

HiGHS and CP-SAT also watch the wall clock, so `exact` gets its full time only on a quiet machine.
"""

import math
import time
from collections.abc import Mapping
from typing import NamedTuple

from app.model.plan import Status
from app.model.workspace import Workspace
from app.solve import Request, accept
from app.solve.core.registry import method_named
from app.solve.core.search import Search
from app.solve.core.stop import Stop

SEEDS = (1, 2, 3)


class ProcessorStop(Stop):
    """Counts the processor time of this process, and can be told that a target is met."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds, cancelled=lambda: self.met)
        self.met = False
        self._spent_before = time.process_time()

    @property
    def taken(self) -> float:
        return time.process_time() - self._spent_before

    @property
    def left(self) -> float:
        return 0.0 if self.met else max(self.seconds - self.taken, 0.0)


class Trial(NamedTuple):
    status: Status
    seconds: float
    history: list[tuple[float, float]]  # the time and score of each better plan
    bound: float | None

    @property
    def score(self) -> float:
        return self.score_after(math.inf)

    def score_after(self, seconds: float) -> float:
        """Minus infinity, until there is a plan."""
        return max((score for time, score in self.history if time <= seconds), default=-math.inf)


def trial(
    workspace: Workspace,
    method: str,
    seconds: float,
    *,
    seed: int = 1,
    target: float = math.inf,
    options: Mapping[str, bool | float | str] | None = None,
) -> Trial:
    """It ends early at a score of `target`. Compiling is outside its time."""
    parameters = accept(workspace, Request(method=method, options=dict(options or {})))
    method_named(method).warm_up()
    stop, history = ProcessorStop(seconds), []

    def note(search: Search) -> None:
        if best := search.best:
            history.append((stop.elapsed, best.measures.score))
            stop.met = best.measures.score >= target

    search = Search(workspace, stop, seed=seed, on_change=note)
    method_named(method).load().run(search, parameters)
    if search.rejections:
        raise RuntimeError(f"{method} offered a plan that breaks a rule: {search.rejections[0].message}")
    return Trial(search.status, stop.elapsed, history, search.bound)


def within(share: float, mark: float) -> float:
    """The least score that is within a share of a mark."""
    return mark - share * abs(mark)


def gap(score: float, mark: float) -> float:
    """The share by which a score falls short of a mark."""
    return (mark - score) / abs(mark)
