"""Remember which sheet gave what, so that one sheet can be imported again without the others."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "origins",
        sa.Column(
            "workspace_id", sa.Text, sa.ForeignKey("workspaces.id", ondelete="CASCADE"), nullable=False
        ),
        sa.Column("details", sa.JSON, nullable=False),
        sa.PrimaryKeyConstraint("workspace_id"),
    )
