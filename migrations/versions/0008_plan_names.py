"""Let plans be named, number the runs that go by one name, and note each run's price of a booking."""

from collections import Counter

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

_RUNS = sa.table(
    "runs",
    *map(sa.column, ["id", "workspace_id", "kind", "name", "number", "created_at"]),
    sa.column("input", sa.JSON),
)


def upgrade() -> None:
    op.add_column("plans", sa.Column("name", sa.Text))
    op.add_column("runs", sa.Column("number", sa.Integer, nullable=False, server_default="1"))
    op.add_column("runs", sa.Column("booking_price", sa.Double, nullable=False, server_default="0"))
    connection, seen = op.get_bind(), Counter[tuple[str, ...]]()
    for run in connection.execute(_RUNS.select().order_by(_RUNS.c.created_at)).all():
        key = run.workspace_id, run.kind, run.name or ("Trade-off" if run.input.get("front") else "Best plan")
        seen[key] += 1
        if seen[key] > 1:
            connection.execute(_RUNS.update().filter_by(id=run.id).values(number=seen[key]))
