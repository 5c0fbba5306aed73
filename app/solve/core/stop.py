"""When a search ends."""

import math
from collections.abc import Callable

from app.solve.core.clock import CLOCK


class OutOfTimeError(Exception):
    """Ends work that has nothing to hand in when it is half done, such as building a model."""


class Stop:
    """A deadline, a cap on iterations and a way to cancel.

    A search with a cap must repeat exactly on any machine, so nothing in it may be paced by the clock. Until
    its deadline passes, `elapsed` and `remaining` therefore stand still, and its parts have no deadlines of
    their own. `taken` and `left` always give the true time.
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

    def until(self, over: Callable[[], bool]) -> "Stop":
        """A stop for a part of this search, which also ends once `over` says so."""
        return self._part(self.remaining, lambda: self.cancelled() or over())

    def within(self, seconds: float) -> "Stop":
        """A stop for a part of this search, which never outlasts it."""
        return self._part(min(seconds, self.remaining), self.cancelled)

    def _part(self, seconds: float, cancelled: Callable[[], bool]) -> "Stop":
        part = Stop(seconds, self.iterations, cancelled)
        if self.iterations is not None:
            part._deadline = self._deadline
        return part
