"""DBOS's queues, which give each attempt to one worker, and only once.

They hold only ids. The table of runs is the record, and the queues can always be filled again from it, so a
backup need not hold them. DBOS allows one instance in a process.

DBOS keeps a queue's limits in one row for all who listen to it. Workers may differ in how many runs they take
at once, so each has a queue of its own, which its dispatcher fills.
"""

from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from dbos import DBOS, DBOSConfig, SetWorkflowID

from app.settings import Settings
from app.store.attempts import Attempt
from app.store.database import Database
from app.store.tables import now

SECONDS_TO_HAND_BACK = 10
_VERSION = "1"  # DBOS would hash the code, and leave the runs queued before an upgrade waiting for ever


class Place(NamedTuple):
    """Where an attempt is: with this worker or with another, and whether DBOS has started it."""

    here: bool
    started: bool


class RunQueue:
    def __init__(
        self, settings: Settings, database: Database, worker: str, execute: Callable[[Attempt], None]
    ) -> None:
        @DBOS.step(name="execute")
        def step(run_id: str, number: int) -> None:
            execute(Attempt(run_id, number))

        @DBOS.workflow(name="attempt", max_recovery_attempts=2)
        def workflow(run_id: str, number: int) -> None:
            self._in_hand.add((run_id, number))
            try:
                step(run_id, number)
            finally:
                self._in_hand.discard((run_id, number))

        self.solvers, self.organization_runs = settings.solvers, settings.organization_runs
        self._name, self._workflow = f"runs-{worker}", workflow
        self._in_hand: set[tuple[str, int]] = set()
        DBOS(config=_config(database, worker))
        try:
            DBOS.listen_queues([self._name])
            with database.setup_lock():
                DBOS.launch()
                DBOS.register_queue(
                    self._name,
                    worker_concurrency=settings.solvers,
                    polling_interval_sec=0.25,
                    on_conflict="always_update",
                )
        except BaseException:
            self.close()
            raise

    def add(self, attempt: Attempt) -> None:
        """Adding an attempt again, from this worker or another, changes nothing."""
        with SetWorkflowID(_id(attempt)):
            DBOS.enqueue_workflow(self._name, self._workflow, attempt.run_id, attempt.number)
        DBOS.wake_queue(self._name)

    def unfinished(self) -> dict[Attempt, Place]:
        """Each attempt in any worker's queue."""
        found = DBOS.list_workflows(status=["ENQUEUED", "PENDING"], load_input=False, load_output=False)
        return {
            _attempt(each.workflow_id): Place(each.queue_name == self._name, each.status == "PENDING")
            for each in found
        }

    def withdraw(self, attempt: Attempt) -> None:
        """Free the place that an attempt holds, once its run has been taken back."""
        DBOS.cancel_workflow(_id(attempt))

    def forget_finished(self) -> None:
        found = DBOS.list_workflows(
            status=["SUCCESS", "ERROR", "CANCELLED", "MAX_RECOVERY_ATTEMPTS_EXCEEDED"],
            end_time=(now() - timedelta(hours=1)).isoformat(),
            limit=1000,
            load_input=False,
            load_output=False,
        )
        DBOS.delete_workflows([each.workflow_id for each in found])

    def close(self) -> None:
        """Take no more attempts, and wait a while for those in hand."""
        patience = SECONDS_TO_HAND_BACK if self._in_hand else 0  # DBOS would wait a second for none
        DBOS.destroy(destroy_registry=True, workflow_completion_timeout_sec=patience)


def _config(database: Database, worker: str) -> DBOSConfig:
    # On SQLite the queue has a file of its own, so that its polling never waits for a large import.
    url = database.url.set(database=f"{database.url.database}.queue") if database.embedded else database.url
    return {
        "name": "muster",
        "system_database_url": url.render_as_string(hide_password=False),
        "application_version": _VERSION,
        "executor_id": worker,
        "enable_otlp": False,
        "use_listen_notify": False,
        "sys_db_pool_size": 5,
        "log_level": "WARNING",
    }


def _id(attempt: Attempt) -> str:
    return f"{attempt.run_id}-{attempt.number}"


def _attempt(workflow_id: str) -> Attempt:
    run_id, number = workflow_id.split("-")
    return Attempt(run_id, int(number))
