"""The clock that time limits run on. It stands still while numba compiles."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Clock:
    def __init__(self) -> None:
        # Seconds stood still so far, and since when it stands now: one value, since any thread may read it.
        self._standstill: tuple[float, float | None] = 0, None
        self._watcher: Callable[[bool], None] | None = None

    @property
    def running(self) -> bool:
        return self._standstill[1] is None

    def now(self) -> float:
        lost, since = self._standstill
        return (time.monotonic() if since is None else since) - lost

    def set_running(self, running: bool) -> None:
        if running != self.running:
            moment = time.monotonic()
            lost, since = self._standstill
            self._standstill = (lost, moment) if since is None else (lost + moment - since, None)
            if self._watcher:
                self._watcher(running)

    @contextmanager
    def watched(self, watcher: Callable[[bool], None]) -> Iterator[None]:
        """Tell `watcher`, whenever the clock stops or starts, whether it now runs."""
        self._watcher = watcher
        try:
            yield
        finally:
            self._watcher = None


CLOCK = Clock()
