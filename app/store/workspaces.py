"""Workspaces in and out of their tables."""

from collections.abc import Sequence
from contextlib import suppress

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from app.model.workspace import Workspace
from app.store.documents import WORKSPACES, digest_of, workspace_json
from app.store.errors import ConflictError, NotFoundError
from app.store.queries import find
from app.store.tables import PersonRow, ProjectRow, WorkspaceRow, now
from app.store.workspace_rows import outline, read_parts, write_parts

_CHANGED = (
    "Someone else has changed this workspace in the meantime. Look at it again, and repeat your change."
)
_READ_ATTEMPTS = 10


def create_workspace(session: Session, organization_id: str, workspace: Workspace) -> WorkspaceRow:
    data = workspace.to_data()
    row = WorkspaceRow(
        organization_id=organization_id,
        name=workspace.name,
        revision=1,
        digest=digest_of(workspace_json(workspace)),
        details=outline(data),
    )
    session.add(row)
    session.flush()
    write_parts(session, row.id, data)
    return row


def get_workspace(session: Session, organization_id: str, workspace_id: str) -> WorkspaceRow:
    query = select(WorkspaceRow).where(WorkspaceRow.organization_id == organization_id)
    return find(session, "workspace", query, WorkspaceRow.id, workspace_id)


def list_workspaces(session: Session, organization_id: str) -> Sequence[WorkspaceRow]:
    """The one changed last comes first."""
    query = select(WorkspaceRow).where(WorkspaceRow.organization_id == organization_id)
    return session.scalars(query.order_by(WorkspaceRow.updated_at.desc())).all()


def workspace_sizes(session: Session, organization_id: str) -> dict[str, tuple[int, int]]:
    """How many projects and people each workspace has, by its id, without loading any."""
    projects = select(func.count()).where(ProjectRow.workspace_id == WorkspaceRow.id).scalar_subquery()
    people = select(func.count()).where(PersonRow.workspace_id == WorkspaceRow.id).scalar_subquery()
    query = select(WorkspaceRow.id, projects, people).where(WorkspaceRow.organization_id == organization_id)
    return {id: (projects, people) for id, projects, people in session.execute(query)}


def load_workspace(session: Session, row: WorkspaceRow) -> Workspace:
    """The workspace at `row.revision`. If it is saved while being read, the row moves on with it."""
    for _ in range(_READ_ATTEMPTS - 1):
        with suppress(ConflictError):
            return WORKSPACES.get(row.digest, lambda: read_workspace(session, row))
        session.refresh(row)
    return WORKSPACES.get(row.digest, lambda: read_workspace(session, row))


def read_workspace(session: Session, row: WorkspaceRow) -> Workspace:
    """From the tables, not the cache. That takes several queries, between which another save may land."""
    this = WorkspaceRow.id == row.id
    data = read_parts(session, row.id, session.scalar(select(WorkspaceRow.details).where(this)) or {})
    latest = session.execute(select(WorkspaceRow.revision, WorkspaceRow.digest).where(this)).first()
    if latest is None:
        raise NotFoundError("workspace")
    if latest != (row.revision, row.digest):  # restoring a backup can bring an old revision number back
        raise ConflictError(_CHANGED)
    return Workspace.model_validate(data)


def lock_workspace(session: Session, row: WorkspaceRow) -> None:
    """Make other saves wait for this transaction, and bring the row up to date."""
    # SQLite has no SELECT ... FOR UPDATE, but a write that changes nothing locks on both databases.
    touch = update(WorkspaceRow).where(WorkspaceRow.id == row.id).values(revision=WorkspaceRow.revision)
    if not session.scalar(touch.returning(WorkspaceRow.id), execution_options={"synchronize_session": False}):
        raise NotFoundError("workspace")
    session.refresh(row)


def update_workspace(
    session: Session, row: WorkspaceRow, workspace: Workspace, expected_revision: int | None = None
) -> None:
    """Save a validated workspace, unless it has changed since `expected_revision` or `row` was read."""
    expected = row.revision if expected_revision is None else expected_revision
    if expected != row.revision:
        raise ConflictError(_CHANGED)
    digest = digest_of(workspace_json(workspace))
    if digest == row.digest:
        return
    data = workspace.to_data()
    # This statement locks the row, so of two saves from one revision the second finds none to update.
    claim = (
        update(WorkspaceRow)
        .where(WorkspaceRow.id == row.id, WorkspaceRow.revision == expected)
        .values(
            name=workspace.name, revision=expected + 1, digest=digest, details=outline(data), updated_at=now()
        )
    )
    if not session.scalar(
        claim.returning(WorkspaceRow.id), execution_options={"synchronize_session": "fetch"}
    ):
        raise ConflictError(_CHANGED)
    write_parts(session, row.id, data)


def delete_workspace(session: Session, row: WorkspaceRow) -> None:
    """With its scenarios, runs and plans. A worker notices that its run has gone, and stops."""
    session.execute(delete(WorkspaceRow).where(WorkspaceRow.id == row.id))
