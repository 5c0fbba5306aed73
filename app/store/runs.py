"""Runs as their users see them. `app.store.attempts` has the workers' side."""

from collections.abc import Sequence
from contextlib import suppress

from sqlalchemy import ColumnElement, delete, exists, func, select, update
from sqlalchemy.orm import Session

from app.model.workspace import Workspace
from app.store import plan_names
from app.store.documents import WORKSPACES, digest_of, pack, unpack, workspace_json
from app.store.errors import ConflictError, NotFoundError
from app.store.queries import find, put
from app.store.tables import (
    ACTIVE,
    ChoiceRow,
    Json,
    PlanRow,
    RunRole,
    RunRow,
    ScenarioRow,
    SnapshotRow,
    WorkspaceRow,
    now,
)
from app.store.workspaces import load_workspace

SOLVE = "solve"  # the kind of run that searches for plans


def create_run(
    session: Session,
    workspace: WorkspaceRow,
    snapshot: Workspace,
    *,
    kind: str = SOLVE,
    input: Json,
    time_limit: float,
    name: str | None = None,
    scenario: ScenarioRow | None = None,
    start: PlanRow | None = None,
    warm_start: PlanRow | None = None,
    basis: RunRow | None = None,
) -> RunRow:
    """`snapshot` is what the run reads: the workspace's data, with any overrides.

    If it was made from an earlier run's snapshot, that run is the `basis`: the two go out of date together.
    """
    digest = _keep(session, workspace, snapshot)
    if basis is None and digest != workspace.digest:
        _keep(session, workspace, load_workspace(session, workspace))
    name = name or (scenario.name if scenario else None)
    row = RunRow(
        workspace_id=workspace.id,
        kind=kind,
        name=name,
        number=plan_names.next_number(session, workspace.id, kind, name, input),
        input=input,
        time_limit=time_limit,
        snapshot=digest,
        booking_price=snapshot.goal.bookings,
        workspace_digest=basis.workspace_digest if basis else workspace.digest,
        start_plan_id=start.id if start else None,
        warm_start_id=warm_start.id if warm_start else None,
    )
    if scenario:
        row.scenario_id, row.scenario_revision = scenario.id, scenario.revision
    elif basis:
        row.scenario_id, row.scenario_revision = basis.scenario_id, basis.scenario_revision
    if basis:
        row.locks = basis.locks
    session.add(row)
    session.flush()
    return row


def _keep(session: Session, workspace: WorkspaceRow, data: Workspace) -> str:
    content = workspace_json(data)
    digest = digest_of(content)
    put(session, SnapshotRow, workspace_id=workspace.id, digest=digest, content=pack(content))
    return digest


def get_run(session: Session, organization_id: str, run_id: str) -> RunRow:
    query = select(RunRow).join(WorkspaceRow).where(WorkspaceRow.organization_id == organization_id)
    return find(session, "run", query, RunRow.id, run_id)


def list_runs(
    session: Session, workspace: WorkspaceRow, *, kind: str | None = SOLVE, limit: int | None = None
) -> Sequence[RunRow]:
    """The newest comes first. With `kind=None`, runs of every kind. A comparison is listed only if kept."""
    listed = RunRow.role.is_distinct_from("comparison") | _is_kept()
    query = (
        select(RunRow).where(RunRow.workspace_id == workspace.id, listed).order_by(RunRow.created_at.desc())
    )
    return session.scalars((query.where(RunRow.kind == kind) if kind else query).limit(limit)).all()


def _is_kept() -> ColumnElement[bool]:
    """Whether one of a run's plans was chosen or named."""
    wanted = PlanRow.name.is_not(None) | PlanRow.id.in_(select(ChoiceRow.plan_id))
    return exists().where(PlanRow.run_id == RunRow.id, wanted)


def follower(session: Session, run: RunRow, role: RunRole) -> RunRow | None:
    """The latest second search to a run."""
    query = select(RunRow).filter_by(workspace_id=run.workspace_id, follows_id=run.id, role=role)
    return session.scalar(query.order_by(RunRow.created_at.desc()).limit(1))


def stop_comparisons(session: Session, workspace: WorkspaceRow) -> None:
    query = select(RunRow).filter_by(workspace_id=workspace.id, role="comparison")
    for run in session.scalars(query.where(RunRow.state.in_(ACTIVE))).all():
        cancel_run(session, run)


def count_waiting(session: Session, organization_id: str) -> int:
    query = select(func.count()).select_from(RunRow).join(WorkspaceRow).where(RunRow.state == "queued")
    return session.scalar(query.where(WorkspaceRow.organization_id == organization_id)) or 0


def load_snapshot(session: Session, run: RunRow) -> Workspace:
    return _load(session, run, run.snapshot)


def load_original(session: Session, run: RunRow) -> Workspace:
    """The data that the run's snapshot was made from, before any overrides.

    The first release did not keep it for every run. Then today's data stands in, unless that has changed
    too, and the snapshot itself is all that is known.
    """
    with suppress(NotFoundError):
        return _load(session, run, run.workspace_digest)
    workspace = session.get_one(WorkspaceRow, run.workspace_id)
    unchanged = workspace.digest == run.workspace_digest
    return load_workspace(session, workspace) if unchanged else load_snapshot(session, run)


def _load(session: Session, run: RunRow, digest: str) -> Workspace:
    def read() -> Workspace:
        if (snapshot := session.get(SnapshotRow, (run.workspace_id, digest))) is None:
            raise NotFoundError("run")
        return unpack(Workspace, snapshot.content)

    return WORKSPACES.get(digest, read)


def is_outdated(session: Session, workspace: WorkspaceRow, run: RunRow) -> bool:
    """Whether the workspace, or the run's scenario, now differs from what the run read."""
    scenario = session.get(ScenarioRow, run.scenario_id) if run.scenario_id else None
    changed = scenario is not None and scenario.revision != run.scenario_revision
    return changed or run.workspace_digest != workspace.digest


def cancel_run(session: Session, run: RunRow) -> None:
    """End a waiting run at once, and ask a running one to stop. Either keeps what it has found."""
    this = update(RunRow).where(RunRow.id == run.id).execution_options(synchronize_session=False)
    session.execute(this.where(RunRow.state.in_(ACTIVE)).values(stop_requested=True))
    session.execute(this.where(RunRow.state == "queued").values(state="cancelled", finished_at=now()))
    session.refresh(run)


def delete_run(session: Session, run: RunRow) -> None:
    if session.scalar(select(ChoiceRow.plan_id).join(PlanRow).where(PlanRow.run_id == run.id)):
        raise ConflictError(
            "This run holds the chosen plan. Choose another plan, or none, before deleting it."
        )
    comparisons = select(RunRow).filter_by(
        workspace_id=run.workspace_id, follows_id=run.id, role="comparison"
    )
    for comparison in session.scalars(comparisons.where(~_is_kept())).all():
        delete_run(session, comparison)
    session.execute(
        update(RunRow).filter_by(workspace_id=run.workspace_id, follows_id=run.id).values(follows_id=None)
    )
    session.execute(delete(RunRow).where(RunRow.id == run.id))
    for digest in {run.snapshot, run.workspace_digest}:
        needs_it = (RunRow.snapshot == digest) | (RunRow.workspace_digest == digest)
        used = exists().where(RunRow.workspace_id == run.workspace_id, needs_it)
        its = (SnapshotRow.workspace_id == run.workspace_id) & (SnapshotRow.digest == digest)
        session.execute(delete(SnapshotRow).where(its, ~used))
