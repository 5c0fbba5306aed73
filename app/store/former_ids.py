"""The ids that a workspace's items have had. Plans, scenarios and users' files may still hold them."""

from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from app.store.tables import FormerIdRow


def former_ids(session: Session, workspace_id: str) -> defaultdict[str, set[str]]:
    """By the kind of item: `projects`, `tasks`, `people`, `skills`, `resources` or `groups`."""
    found = defaultdict(set)
    query = select(FormerIdRow.kind, FormerIdRow.id).where(FormerIdRow.workspace_id == workspace_id)
    for kind, id in session.execute(query):
        found[kind].add(id)
    return found


def remember_ids(session: Session, workspace_id: str, kind: str, ids: Iterable[str]) -> None:
    """The caller holds the workspace's lock. An id is known already if its item was added again by hand."""
    if new := set(ids) - former_ids(session, workspace_id)[kind]:
        rows = [{"workspace_id": workspace_id, "kind": kind, "id": id} for id in new]
        session.execute(insert(FormerIdRow), rows)
