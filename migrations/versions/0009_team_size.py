"""Keep a workspace's choice of team size, and tie a second search to the one that it follows."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("workspaces", sa.Column("team_size", sa.Text))
    op.add_column("runs", sa.Column("role", sa.Text))
    op.add_column("runs", sa.Column("follows_id", sa.Text))
