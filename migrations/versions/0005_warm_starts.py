"""Keep a search's warm start apart from its baseline, and keep the plans that back an answer's promises."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("runs", sa.Column("warm_start_id", sa.Text))
    op.add_column("plans", sa.Column("witness_of", sa.JSON))
