"""Mark the runs that change people's data. Until now, only those whose name mentioned a person were."""

import json
import zlib
from functools import lru_cache
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_RUNS = sa.table(
    "runs",
    *map(
        sa.column, ["id", "workspace_id", "snapshot", "workspace_digest", "scenario_id", "scenario_revision"]
    ),
    sa.column("personal", sa.Boolean),
)
_SNAPSHOTS = sa.table(
    "snapshots", sa.column("workspace_id"), sa.column("digest"), sa.column("content", sa.LargeBinary)
)
_SCENARIOS = sa.table("scenarios", sa.column("id"), sa.column("revision"), sa.column("overrides", sa.JSON))


def upgrade() -> None:
    op.alter_column("runs", "name_is_personal", new_column_name="personal")
    connection = op.get_bind()
    scenarios = {row.id: row for row in connection.execute(sa.select(_SCENARIOS))}

    @lru_cache(maxsize=16)
    def people(workspace_id: str, digest: str) -> Any:
        query = sa.select(_SNAPSHOTS.c.content).filter_by(workspace_id=workspace_id, digest=digest)
        content = connection.scalar(query)
        return None if content is None else json.loads(zlib.decompress(content)).get("people", [])

    def is_personal(run: Any) -> bool:
        scenario = scenarios.get(run.scenario_id)
        if scenario and any(map(scenario.overrides.get, ["absences", "hires", "competences"])):
            return True
        if (before := people(run.workspace_id, run.workspace_digest)) is not None:
            return bool(people(run.workspace_id, run.snapshot) != before)
        # No run read the data without the overrides, so only an unchanged scenario can clear this one.
        return scenario is None or scenario.revision != run.scenario_revision

    for run in connection.execute(sa.select(_RUNS).order_by(_RUNS.c.workspace_digest)).all():
        if is_personal(run):
            connection.execute(_RUNS.update().where(_RUNS.c.id == run.id).values(personal=True))
