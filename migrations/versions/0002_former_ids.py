"""Remember the ids that items have had, so that no new item is given one."""

import json
import zlib
from collections.abc import Iterator

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    former_ids = op.create_table(
        "former_ids",
        sa.Column(
            "workspace_id", sa.Text, sa.ForeignKey("workspaces.id", ondelete="CASCADE"), nullable=False
        ),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("id", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("workspace_id", "kind", "id"),
    )
    # Until now, a deleted item left its id only in the snapshots that runs had read, and in scenarios.
    snapshots = sa.table("snapshots", sa.column("workspace_id"), sa.column("content", sa.LargeBinary))
    connection = op.get_bind()
    for workspace_id in connection.scalars(sa.select(snapshots.c.workspace_id).distinct()).all():
        query = sa.select(snapshots.c.content).where(snapshots.c.workspace_id == workspace_id)
        found = {pair for content in connection.scalars(query) for pair in _ids(content)}
        op.bulk_insert(former_ids, [{"workspace_id": workspace_id, "kind": k, "id": id} for k, id in found])


def _ids(snapshot: bytes) -> Iterator[tuple[str, str]]:
    data = json.loads(zlib.decompress(snapshot))
    for kind in ("skills", "people", "resources", "projects", "groups"):
        yield from ((kind, item["id"]) for item in data.get(kind, []))
    yield from (("tasks", task["id"]) for project in data.get("projects", []) for task in project["tasks"])
