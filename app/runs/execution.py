"""One attempt at a run: claim it, solve it, and record how it ended."""

import logging
import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from app.advise.pins import pins_in
from app.advise.replan.prior import Prior
from app.model.base import Record
from app.model.errors import InputError
from app.model.plan import Plan
from app.model.workspace import Workspace
from app.runs.child import SolverFault
from app.runs.follow_up import follow_up
from app.runs.kinds import KINDS, Kind
from app.runs.pool import SolverPool
from app.runs.reporter import Reporter
from app.runs.solver import SolverError, SolverKilledError, SolverMemoryError, log_fault
from app.store import attempts
from app.store.attempts import Attempt, Setback
from app.store.database import Database
from app.store.plans import list_plans, load_plan
from app.store.runs import load_original, load_snapshot
from app.store.solver_faults import add_faults
from app.store.tables import PlanRow, RunRow, State

Value = TypeVar("Value")

_LEAST_SECONDS = 2  # that a resumed run gets, however little it had left
_SMALLER = "Use longer periods or fewer proposals, or ask for more memory to be allowed."
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Work:
    """What an attempt has to do. `earlier` is what an interrupted attempt had found."""

    kind: Kind[Any, Any]
    workspace: Workspace
    input: Record
    prior: Prior
    earlier: Record | None = None
    seconds_spent: float = 0

    def whole(self, output: Record) -> Record:
        combine = self.kind.combine
        return combine(self.input, self.earlier, output) if combine and self.earlier else output


@dataclass(frozen=True)
class Ending:
    """The state "queued" hands the run back for another attempt."""

    state: State
    cause: str | None = None
    setback: Setback | None = None


@dataclass(frozen=True)
class Executor:
    database: Database
    pool: SolverPool
    worker: str
    stopping: threading.Event

    def execute(self, attempt: Attempt) -> None:
        run = self._with_retries(lambda session: attempts.claim(session, attempt, self.worker))
        if run is None:
            return
        about = {"run": run.id, "attempt": attempt.number, "kind": run.kind, "worker": self.worker}
        _log.info("run started", extra=about)
        try:
            output, ending = self._solve(attempt, self._with_retries(lambda session: read_work(session, run)))
            state = self._with_retries(lambda session: _record(session, attempt, output, ending))
        except Exception as error:
            _log.exception("run crashed", extra=about)
            ending = Ending(
                "queued", f"Muster ran into a fault of its own ({type(error).__name__}).", "crashes"
            )
            state = self._with_retries(lambda session: _record(session, attempt, None, ending))
        _log.info(f"run {state or 'superseded'}", extra=about | {"setback": ending.setback})

    def _solve(self, attempt: Attempt, work: Work) -> tuple[Record | None, Ending]:
        if self.stopping.is_set():
            return None, Ending("queued")
        faults = Counter[str]()

        def note(fault: SolverFault) -> None:
            if fault.kind not in faults:  # a faulty engine may repeat itself thousands of times
                log_fault(fault, run=attempt.run_id)
            faults[fault.kind] += 1

        with Reporter(self.database, attempt, work.seconds_spent) as reporter, self.pool.solver() as solver:
            try:
                output = solver.run(
                    work.kind,
                    work.workspace,
                    work.input,
                    prior=work.prior,
                    on_progress=lambda output: reporter.report(work.whole(output)),
                    on_clock=reporter.report_clock,
                    on_fault=note,
                    cancelled=lambda: reporter.stop_requested or self.stopping.is_set(),
                )
            except (InputError, SolverError) as error:
                return reporter.latest, _ending_of(error, attempt)
            finally:
                if faults:
                    self._with_retries(lambda session: add_faults(session, faults))
        if reporter.stop_requested:
            return output and work.whole(output), Ending("cancelled")
        if self.stopping.is_set():
            return output and work.whole(output), Ending("queued")
        return output and work.whole(output), Ending("finished")

    def _with_retries(self, action: Callable[[Session], Value]) -> Value:
        """Do something in a transaction, retrying while the database is unavailable."""
        while True:
            try:
                with self.database.transaction() as session:
                    return action(session)
            except OperationalError:
                _log.warning("database unavailable", extra={"worker": self.worker})
                if self.stopping.wait(1):
                    raise


def read_work(session: Session, run: RunRow) -> Work:
    kind = KINDS[run.kind]
    workspace, input = load_snapshot(session, run), kind.input.model_validate(run.input)
    prior = Prior(
        baseline=_plan(session, run.start_plan_id),
        warm_start=_plan(session, run.warm_start_id),
        pins=pins_in(workspace, load_original(session, run)),
    )
    found = [load_plan(session, row) for row in list_plans(session, run)] if kind.combine else []
    if found and run.output:
        seconds = min(max(run.time_limit - run.seconds_spent, _LEAST_SECONDS), run.time_limit)
        prior = replace(prior, resume_point=max(found, key=lambda plan: plan.measures.score))
        earlier = kind.output.model_validate(run.output | {"plans": found})
        return Work(
            kind, workspace, input.replace(time_limit=seconds), prior, earlier, run.time_limit - seconds
        )
    return Work(kind, workspace, input, prior)


def _plan(session: Session, id: str | None) -> Plan | None:
    """None, too, if it has been deleted."""
    row = session.get(PlanRow, id) if id else None
    return load_plan(session, row) if row else None


def _ending_of(error: InputError | SolverError, attempt: Attempt) -> Ending:
    if isinstance(error, InputError):
        return Ending("failed", str(error))
    _log.warning("solver failed", extra={"run": attempt.run_id, "cause": str(error), "stack": error.stack})
    if isinstance(error, SolverMemoryError):
        return Ending("failed", f"{error} {_SMALLER}")
    return Ending(
        "queued", str(error), "interruptions" if isinstance(error, SolverKilledError) else "crashes"
    )


def _record(session: Session, attempt: Attempt, output: Record | None, ending: Ending) -> State | None:
    """The run's new state, or None if this attempt no longer counts."""
    if output:
        attempts.save_output(session, attempt, output)
    if ending.state == "queued":
        return attempts.release(session, attempt, ending.setback, ending.cause or "")
    if not attempts.finish(session, attempt, ending.state, ending.cause):
        return None
    if ending.state == "finished":
        follow_up(session, session.get_one(RunRow, attempt.run_id))
    return ending.state
