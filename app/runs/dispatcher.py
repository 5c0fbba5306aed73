"""Keeps the queue in step with the table of runs. Every worker has one, and none is the leader."""

import logging
import time
from collections import Counter
from collections.abc import Callable, Container, Iterator
from datetime import datetime
from itertools import islice

from app.runs.queue import Place, RunQueue
from app.store import attempts
from app.store.attempts import Attempt
from app.store.database import Database
from app.store.imports import delete_abandoned_uploads
from app.store.plans import delete_superseded_plans

HEARTBEAT_TIMEOUT = 15  # without a heartbeat, after which a run's worker is presumed dead
_DIED, _NOT_STARTED = "The worker died while on this run.", "The queue did not start this run."
_log = logging.getLogger(__name__)


class Dispatcher:
    def __init__(
        self, database: Database, queue: RunQueue, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._database, self._queue, self._clock = database, queue, clock
        self.stalled = False  # DBOS only logs its failure to start what is in its queue
        self._added: set[Attempt] = set()
        self._last_heartbeats: dict[Attempt, tuple[datetime | None, float]] = {}

    def dispatch(self) -> None:
        """Take as many waiting runs as this worker has room for."""
        active = self._active()
        waiting = {run.attempt for run in active if run.state == "queued"}
        if not waiting or self._added - waiting:
            self.stalled = False
        self._added &= waiting
        if not (waiting - self._added):
            return
        places = self._queue.unfinished()
        room = self._queue.solvers - sum(place.here for place in places.values())
        in_turn = next_in_turn(active, self._added | places.keys(), self._queue.organization_runs)
        for attempt in islice(in_turn, max(room, 0)):
            self._queue.add(attempt)
            self._added.add(attempt)

    def requeue_abandoned(self) -> None:
        """Requeue each attempt whose worker has sent no heartbeat for too long.

        The silence is timed on this worker's own clock, so machines need not agree on the time.
        """
        before, self._last_heartbeats = (
            self._last_heartbeats,
            {},
        )  # if the database is unavailable, the count restarts
        places = self._queue.unfinished()
        signs: dict[Attempt, datetime | None] = dict.fromkeys(self._added | places.keys())
        signs |= {run.attempt: run.heartbeat_at for run in self._active() if run.state == "running"}
        for attempt, sign in signs.items():
            last_sign, since = before.get(attempt, (sign, self._clock()))
            if sign != last_sign:
                self._last_heartbeats[attempt] = sign, self._clock()
            elif self._clock() - since < HEARTBEAT_TIMEOUT:
                self._last_heartbeats[attempt] = sign, since
            else:
                place = places.get(attempt)
                unstarted = place is not None and not place.started
                _take_back(self._database, attempt, _NOT_STARTED if unstarted else _DIED)
                self._queue.withdraw(attempt)
                self._added.discard(attempt)
                if place == Place(here=True, started=False):
                    _log.error("queue starts no runs", extra={"run": attempt.run_id})
                    self.stalled = True

    def tidy(self) -> None:
        with self._database.transaction() as session:
            delete_abandoned_uploads(session)
            delete_superseded_plans(session)
        self._queue.forget_finished()

    def _active(self) -> list[attempts.ActiveRun]:
        with self._database.transaction() as session:
            return attempts.active_runs(session)


def next_in_turn(active: list[attempts.ActiveRun], taken: Container[Attempt], cap: int) -> Iterator[Attempt]:
    """The waiting attempts that may start, with at most `cap` at once for each organization.

    An interrupted run has already waited its turn, so it goes first. Next is the oldest run of the
    organization that has the fewest going. Every worker finds the same order, so two that look at once choose
    the same attempts, of which DBOS starts each once.
    """
    waiting = [run for run in active if run.state == "queued" and run.attempt not in taken]
    going = Counter(run.organization_id for run in active)
    going.subtract(run.organization_id for run in waiting)
    while waiting := [run for run in waiting if going[run.organization_id] < cap]:
        run = min(waiting, key=lambda each: (not each.attempt.number, going[each.organization_id]))
        waiting.remove(run)
        going[run.organization_id] += 1
        yield run.attempt


def take_back_runs_of(database: Database, worker: str) -> None:
    """Requeue a restarted worker's own runs at once, without waiting for the heartbeat timeout."""
    with database.transaction() as session:
        active = attempts.active_runs(session)
    for run in active:
        if run.state == "running" and run.worker == worker:
            _take_back(database, run.attempt, _DIED)


def _take_back(database: Database, attempt: Attempt, cause: str) -> None:
    with database.transaction() as session:
        state = attempts.release(session, attempt, "interruptions", cause)
    if state:
        about = {"run": attempt.run_id, "attempt": attempt.number, "setback": "interruptions"}
        _log.warning(f"run {state}", extra=about)
