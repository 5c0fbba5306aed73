"""Runs as workers see them: across organizations, and written only under the latest attempt's number.

A worker that was taken for dead may still be alive. Whoever takes over raises the number, and from then on
every write of the old worker changes nothing. Each function that writes says whether its attempt counted.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple, get_args

from sqlalchemy import ColumnElement, func, select, update
from sqlalchemy.orm import Session

from app.model.base import Record
from app.store.plans import save_plans, save_witnesses
from app.store.tables import ACTIVE, RunRow, State, WorkspaceRow, now

Setback = Literal["crashes", "interruptions"]
# A solver that crashes three times always will. Interruptions are seldom the run's fault, but may be.
SETBACKS_ALLOWED: dict[Setback, int] = {"crashes": 3, "interruptions": 8}


@dataclass(frozen=True)
class Attempt:
    run_id: str
    number: int


class ActiveRun(NamedTuple):
    attempt: Attempt
    organization_id: str
    state: State
    worker: str | None
    heartbeat_at: datetime | None


def active_runs(session: Session) -> list[ActiveRun]:
    """Oldest first."""
    query = (
        select(
            RunRow.id,
            RunRow.attempt,
            WorkspaceRow.organization_id,
            RunRow.state,
            RunRow.worker,
            RunRow.heartbeat_at,
        )
        .join(WorkspaceRow)
        .where(RunRow.state.in_(ACTIVE))
        .order_by(RunRow.created_at)
    )
    return [ActiveRun(Attempt(*row[:2]), *row[2:]) for row in session.execute(query)]


def count_by_state(session: Session) -> dict[State, int]:
    counts = session.execute(select(RunRow.state, func.count()).group_by(RunRow.state)).all()
    return dict.fromkeys(get_args(State), 0) | dict(counts)


def longest_wait(session: Session) -> timedelta:
    oldest = session.scalar(select(func.min(RunRow.created_at)).where(RunRow.state == "queued"))
    return now() - oldest if oldest else timedelta()


def claim(session: Session, attempt: Attempt, worker: str) -> RunRow | None:
    """Begin a waiting run, unless it was cancelled, deleted or begun by someone else."""
    begun = _write(session, attempt, ("queued",), state="running", worker=worker, heartbeat_at=now())
    return session.get(RunRow, attempt.run_id) if begun else None


def beat(session: Session, attempt: Attempt, started_at: datetime | None) -> bool:
    return _write(session, attempt, ("running",), heartbeat_at=now(), started_at=started_at)


def should_stop(session: Session, attempt: Attempt) -> bool:
    """Whether the run was cancelled, deleted or taken over."""
    requested = session.scalar(select(RunRow.stop_requested).where(_current(attempt, ("running",))))
    return requested is None or requested


def save_output(session: Session, attempt: Attempt, output: Record) -> bool:
    data = output.model_dump(mode="json", exclude={"plans"})
    plans = getattr(output, "plans", None)
    if plans is not None:
        data["plans"] = []
    counts = _write(session, attempt, ("running",), output=data)
    if counts and plans is not None:
        save_plans(session, attempt.run_id, plans)
    if counts:
        save_witnesses(session, attempt.run_id, getattr(output, "witnesses", []))
    return counts


def finish(session: Session, attempt: Attempt, state: State, error: str | None = None) -> bool:
    return _write(session, attempt, ACTIVE, state=state, error=error, finished_at=now())


def release(
    session: Session, attempt: Attempt, setback: Setback | None = None, cause: str = ""
) -> State | None:
    """End an attempt that has not finished, and give the run's new state: as a rule, queued again."""
    if not _write(session, attempt, ACTIVE, worker=None):  # which also locks the row
        return None
    run = session.get_one(RunRow, attempt.run_id, populate_existing=True)
    if setback:
        setattr(run, setback, getattr(run, setback) + 1)
    if run.stop_requested:
        run.state, run.finished_at = "cancelled", now()
    elif setback and (times := getattr(run, setback)) >= SETBACKS_ALLOWED[setback]:
        run.state, run.finished_at, run.error = (
            "failed",
            now(),
            f"{cause} Muster gave up after {times} tries.",
        )
    else:
        if run.started_at and run.heartbeat_at:
            run.seconds_spent = max((run.heartbeat_at - run.started_at).total_seconds(), 0)
        run.state, run.attempt, run.started_at, run.heartbeat_at = "queued", attempt.number + 1, None, None
    session.flush()
    return run.state


def _current(attempt: Attempt, states: tuple[State, ...]) -> ColumnElement[bool]:
    return (RunRow.id == attempt.run_id) & (RunRow.attempt == attempt.number) & RunRow.state.in_(states)


def _write(session: Session, attempt: Attempt, states: tuple[State, ...], /, **values: Any) -> bool:
    statement = update(RunRow).where(_current(attempt, states)).values(values).returning(RunRow.id)
    return session.scalar(statement, execution_options={"synchronize_session": "fetch"}) is not None
