"""How often a search hands in a plan."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.solve.core.stop import Stop


class Throttle:
    """Building and checking a plan takes as long as thousands of steps, so offers get a share of the time."""

    def __init__(self, stop: Stop, share: float = 0.1) -> None:
        self._stop, self._share = stop, share
        self._began = self._seconds = 0.0

    @property
    def due(self) -> bool:
        """Whether the last offer has been made up for, or there is only just time for another."""
        stop = self._stop
        return (
            stop.elapsed >= self._began + self._seconds / self._share or stop.remaining <= 2 * self._seconds
        )

    @contextmanager
    def offering(self) -> Iterator[None]:
        self._began = self._stop.elapsed
        yield
        self._seconds = self._stop.elapsed - self._began
