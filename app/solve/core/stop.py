"""When a search ends."""

import math
from collections.abc import Callable

from app.solve.core.clock import CLOCK


class OutOfTimeError(Exception):
    """Raised to abandon work that is useless when half done, such as building a model."""


class Stop:
    """A deadline, a cap on iterations and a way to cancel.

    A search with an iteration cap must repeat exactly on any machine, so nothing in it may depend on the
    clock. Until its deadline passes, `elapsed` and `remaining` are therefore frozen, and its subsearches have
    no deadlines of their own. `taken` and `left` always give the real time.
    """

    def __init__(
        self,
        seconds: float = math.inf,
        iterations: int | None = None,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> None:
        self.seconds = seconds
        self.iterations = iterations
        self.cancelled = cancelled
        self._began = CLOCK.now()
        self._deadline = self._began + seconds

    @property
    def taken(self) -> float:
        return CLOCK.now() - self._began

    @property
    def left(self) -> float:
        """Seconds until the deadline: none, once the search is cancelled."""
        return 0.0 if self.cancelled() else max(self._deadline - CLOCK.now(), 0.0)

    @property
    def elapsed(self) -> float:
        return self.taken if self.iterations is None or self.expired else 0.0

    @property
    def remaining(self) -> float:
        return self.left if self.iterations is None or self.expired else self.seconds

    @property
    def expired(self) -> bool:
        return self.left <= 0

    def raise_if_expired(self) -> None:
        if self.expired:
            raise OutOfTimeError

    def until(self, should_stop: Callable[[], bool]) -> "Stop":
        """A stop for a subsearch, which also expires once `should_stop` returns True."""
        return self._child(self.remaining, lambda: self.cancelled() or should_stop())

    def within(self, seconds: float) -> "Stop":
        """A stop for a subsearch, which expires after `seconds` or with this one."""
        return self._child(min(seconds, self.remaining), self.cancelled)

    def _child(self, seconds: float, cancelled: Callable[[], bool]) -> "Stop":
        child = Stop(seconds, self.iterations, cancelled)
        if self.iterations is not None:
            child._deadline = self._deadline
        return child
