"""Who submitted which proposal. It is kept beside the proposal, and goes with it."""

from collections.abc import Collection

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.store.tables import ProjectRow, UserRow


def projects_by(session: Session, workspace_id: str, user_id: str) -> set[str]:
    query = select(ProjectRow.id).filter_by(workspace_id=workspace_id, author_id=user_id)
    return set(session.scalars(query))


def author_names(session: Session, workspace_id: str) -> dict[str, str]:
    """By project id."""
    query = select(ProjectRow.id, UserRow.name).join(UserRow).where(ProjectRow.workspace_id == workspace_id)
    return dict(session.execute(query).all())


def author_ids(session: Session, workspace_id: str) -> dict[str, str | None]:
    """By project id."""
    query = select(ProjectRow.id, ProjectRow.author_id).where(ProjectRow.workspace_id == workspace_id)
    return dict(session.execute(query).all())


def set_author(
    session: Session, workspace_id: str, project_ids: Collection[str], user_id: str | None
) -> None:
    these = (ProjectRow.workspace_id == workspace_id) & ProjectRow.id.in_(project_ids)
    session.execute(update(ProjectRow).where(these).values(author_id=user_id))
