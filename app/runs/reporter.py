"""Writes a running attempt's output and heartbeat to the database."""

import logging
import threading
import time
from datetime import datetime, timedelta
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from app.model.base import Record
from app.store import attempts
from app.store.attempts import Attempt
from app.store.database import Database
from app.store.tables import now

_TICK = 0.2
_SECONDS_BETWEEN_BEATS = 1
_log = logging.getLogger(__name__)


class Reporter:
    """Saves the latest output, sends the heartbeat, and polls for a request to stop.

    It has a thread of its own, so that the solver is still supervised while the database is slow or down.
    """

    def __init__(self, database: Database, attempt: Attempt, seconds_spent: float) -> None:
        self.latest: Record | None = None
        self.stop_requested = False
        self._database, self._attempt, self._seconds_spent = database, attempt, seconds_spent
        self._saved: Record | None = None
        self._started_at: datetime | None = None
        self._next_beat = self._next_save = 0.0
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._report_until_closed, name="reporter", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        self._thread.join()

    def report(self, output: Record) -> None:
        self.latest = output

    def report_clock(self, seconds: float | None) -> None:
        """Report how much time this attempt has used, or None while its clock is paused."""
        self._started_at = (
            None if seconds is None else now() - timedelta(seconds=self._seconds_spent + seconds)
        )

    def _report_until_closed(self) -> None:
        while not self._ended.wait(_TICK):
            try:
                self._exchange()
            except SQLAlchemyError as error:
                _log.warning(
                    "progress not saved", extra={"run": self._attempt.run_id, "error": type(error).__name__}
                )
                self._ended.wait(_SECONDS_BETWEEN_BEATS)

    def _exchange(self) -> None:
        began, output = time.monotonic(), self.latest
        unsaved = output if output is not self._saved and began >= self._next_save else None
        with self._database.transaction() as session:
            self.stop_requested |= attempts.should_stop(session, self._attempt)
            if unsaved or began >= self._next_beat:
                attempts.beat(session, self._attempt, self._started_at)
                self._next_beat = began + _SECONDS_BETWEEN_BEATS
            if unsaved:
                attempts.save_output(session, self._attempt, unsaved)
        if unsaved:
            # Large plans are saved less often, so that pages in this process stay quick.
            self._saved, self._next_save = unsaved, began + 5 * (time.monotonic() - began)
