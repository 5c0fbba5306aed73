"""When a job is ended by force."""

import math
import time

from app.solve.core.clock import Clock

SECONDS_TO_COMPILE = 900


class Deadline:
    """A job's time limit plus a grace period, on a copy of its clock, which pauses while it compiles."""

    def __init__(self, seconds: float, grace: float) -> None:
        self.clock = Clock()
        self._seconds, self._grace = seconds, grace
        self._began: float | None = None
        self._at_the_latest = time.monotonic() + SECONDS_TO_COMPILE + seconds + grace

    def begin(self) -> None:
        if self._began is None:
            self._began = self.clock.now()

    def bring_forward(self) -> None:
        """Leave only the grace, whether the job is compiling or not."""
        self._at_the_latest = min(self._at_the_latest, time.monotonic() + self._grace)

    @property
    def used(self) -> float | None:
        """Seconds of the time limit, while the clock runs."""
        return self.clock.now() - self._began if self._began is not None and self.clock.running else None

    @property
    def passed_by(self) -> float:
        """Negative while there is time."""
        late = -math.inf if (used := self.used) is None else used - self._seconds - self._grace
        return max(late, time.monotonic() - self._at_the_latest)
