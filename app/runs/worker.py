"""A worker: inside the server, or on its own as `muster worker`."""

import logging
import signal
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import closing

from app.logs import configure_logging
from app.model.errors import InputError
from app.runs.execution import Executor
from app.runs.identity import Identity
from app.runs.pool import SolverPool
from app.settings import Settings
from app.store.database import Database, open_database

_TICK = 0.15
_SECONDS_TO_STOP = 15
_LONGEST_ROUND = 90  # seconds; on SQLite, a chore may wait a minute for a large import
_FAILING = "queue fails"
_log = logging.getLogger(__name__)


class Worker:
    """Starts at once, in the background. `close` hands its runs back to the queue with their best plans."""

    def __init__(self, settings: Settings, database: Database) -> None:
        try:
            self._identity = Identity(settings.data)
        except OSError as error:
            raise InputError(f"The folder {settings.data} cannot be used: {error.strerror}.") from None
        self._settings, self._database = settings, database
        self._stopping = threading.Event()
        self._fault: str | None = "starting"
        self._last_round = time.monotonic()
        self._pool = SolverPool(settings.solver_memory_mb, settings.solvers)
        self._pool.ensure_spare()
        self._thread = threading.Thread(target=self._run_forever, name="worker", daemon=True)
        self._thread.start()

    @property
    def fault(self) -> str | None:
        """Why the worker would start no run just now."""
        if not self._thread.is_alive() or time.monotonic() - self._last_round > _LONGEST_ROUND:
            return self._fault or "not working"
        return self._fault

    def close(self) -> None:
        self._stopping.set()
        self._thread.join(_SECONDS_TO_STOP)
        self._pool.close()
        self._identity.release()

    def _run_forever(self) -> None:
        while not self._stopping.is_set():
            try:
                self._work()
            except Exception:
                self._fault = "cannot start"
                _log.exception("worker cannot start")
                self._stopping.wait(2)

    def _work(self) -> None:
        # DBOS is slow to import, and the server's first page should not wait for it.
        from app.runs.dispatcher import Dispatcher, take_back_runs_of
        from app.runs.queue import RunQueue

        id = self._identity.id
        take_back_runs_of(self._database, id)
        executor = Executor(self._database, self._pool, id, self._stopping)
        with closing(RunQueue(self._settings, self._database, id, executor.execute)) as queue:
            dispatcher = Dispatcher(self._database, queue)
            _log.info("worker started", extra={"worker": id})
            if self._settings.precompile:
                self._pool.precompile()
            chores = {dispatcher.dispatch: 0, dispatcher.requeue_abandoned: 2, dispatcher.tidy: 600}
            self._repeat(chores | {self._show_health: 2}, lambda: dispatcher.stalled)
        _log.info("worker stopped", extra={"worker": id})

    def _repeat(self, chores: Mapping[Callable[[], None], float], stalled: Callable[[], bool]) -> None:
        """Do each chore every so many seconds, until the worker stops. One that fails stays due."""
        due = dict.fromkeys(chores, 0.0)
        while not self._stopping.is_set():
            try:
                for chore, seconds in chores.items():
                    if time.monotonic() >= due[chore]:
                        chore()
                        due[chore] = time.monotonic() + seconds
            except Exception:
                if self._fault != _FAILING:  # once, and not each second of an outage
                    _log.exception("queue fails")
                self._fault = _FAILING
                self._stopping.wait(1)
            else:
                if self._fault == _FAILING:
                    _log.warning("queue works again")
                self._fault = "queue starts no runs" if stalled() else None
            self._last_round = time.monotonic()
            self._stopping.wait(_TICK)

    def _show_health(self) -> None:
        if self._fault is None:
            self._identity.show_health()


def run_worker(settings: Settings) -> None:
    """Work until interrupted."""
    if not settings.solvers:
        raise InputError("A worker needs MUSTER_SOLVERS to be at least 1.")
    configure_logging(settings.log_level)
    interrupted = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: interrupted.set())
    with closing(open_database(settings.database)) as database, closing(Worker(settings, database)):
        print(f"A Muster worker is at work on {database.url}", flush=True)
        interrupted.wait()
