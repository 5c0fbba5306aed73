"""Keep a workspace's locked teams and dates, and which of them each run was made under."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("workspaces", sa.Column("locks", sa.JSON))
    op.add_column("runs", sa.Column("locks", sa.JSON))
