"""Limits how often a search offers a plan."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.solve.core.stop import Stop


class Throttle:
    """Caps offers at a share of the time, since building and checking a plan costs thousands of steps."""

    def __init__(self, stop: Stop, share: float = 0.1) -> None:
        self._stop, self._share = stop, share
        self._began = self._seconds = 0.0

    @property
    def due(self) -> bool:
        """Whether enough time has passed since the last offer, or there is only just time for one more."""
        stop = self._stop
        return (
            stop.elapsed >= self._began + self._seconds / self._share or stop.remaining <= 2 * self._seconds
        )

    @contextmanager
    def offering(self) -> Iterator[None]:
        self._began = self._stop.elapsed
        yield
        self._seconds = self._stop.elapsed - self._began
