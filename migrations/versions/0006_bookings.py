"""Count the bookings of each stored plan: the pairs of a person and a project that have any work."""

import json
import zlib
from functools import lru_cache

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_PLANS = sa.table(
    "plans", *map(sa.column, ["id", "run_id", "bookings"]), sa.column("content", sa.LargeBinary)
)
_RUNS = sa.table("runs", *map(sa.column, ["id", "workspace_id", "snapshot"]))
_SNAPSHOTS = sa.table(
    "snapshots", sa.column("workspace_id"), sa.column("digest"), sa.column("content", sa.LargeBinary)
)


def upgrade() -> None:
    op.add_column("plans", sa.Column("bookings", sa.Double, nullable=False, server_default="0"))
    connection = op.get_bind()

    @lru_cache(maxsize=4)
    def projects_by_task(workspace_id: str, digest: str) -> dict[str, str]:
        query = sa.select(_SNAPSHOTS.c.content).filter_by(workspace_id=workspace_id, digest=digest)
        projects = json.loads(zlib.decompress(connection.execute(query).scalar_one())).get("projects", [])
        return {task["id"]: project["id"] for project in projects for task in project.get("tasks", [])}

    plans = sa.select(_PLANS.c.id, _RUNS.c.workspace_id, _RUNS.c.snapshot).where(
        _PLANS.c.run_id == _RUNS.c.id
    )
    for row in connection.execute(plans.order_by(_RUNS.c.snapshot)).all():
        content = connection.execute(sa.select(_PLANS.c.content).filter_by(id=row.id)).scalar_one()
        plan, project_of = (
            json.loads(zlib.decompress(content)),
            projects_by_task(row.workspace_id, row.snapshot),
        )
        staffed = [each for each in plan.get("assignments", []) if each.get("person")]
        bookings = len({(each["person"], project_of.get(each["task"])) for each in staffed})
        plan["measures"] = {**plan.get("measures", {}), "bookings": bookings}
        counted = zlib.compress(json.dumps(plan).encode())
        connection.execute(_PLANS.update().filter_by(id=row.id).values(bookings=bookings, content=counted))
