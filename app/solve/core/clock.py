"""The clock that time limits are measured on. It is paused while numba compiles."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Clock:
    def __init__(self) -> None:
        # Total paused seconds, and when the current pause began. One tuple, so that threads read it
        # atomically.
        self._pauses: tuple[float, float | None] = 0, None
        self._watcher: Callable[[bool], None] | None = None

    @property
    def running(self) -> bool:
        return self._pauses[1] is None

    def now(self) -> float:
        paused, since = self._pauses
        return (time.monotonic() if since is None else since) - paused

    def set_running(self, running: bool) -> None:
        if running != self.running:
            moment = time.monotonic()
            paused, since = self._pauses
            self._pauses = (paused, moment) if since is None else (paused + moment - since, None)
            if self._watcher:
                self._watcher(running)

    @contextmanager
    def watched(self, watcher: Callable[[bool], None]) -> Iterator[None]:
        """Call `watcher` with the new running state whenever the clock pauses or resumes."""
        self._watcher = watcher
        try:
            yield
        finally:
            self._watcher = None


CLOCK = Clock()
