"""Asking for a run. It only writes a row: workers pick that up once the caller has committed."""

from typing import Any

from sqlalchemy.orm import Session

from app.model.errors import InputError
from app.model.workspace import Workspace
from app.runs.kinds import Input, Kind, time_limit
from app.settings import Settings
from app.store.runs import count_waiting, create_run, stop_comparisons
from app.store.tables import PlanRow, RunRow, ScenarioRow, WorkspaceRow
from app.store.workspaces import load_workspace


class QueueFullError(InputError):
    pass


def submit(
    session: Session,
    settings: Settings,
    workspace: WorkspaceRow,
    kind: Kind[Input, Any],
    input: Input,
    *,
    snapshot: Workspace | None = None,
    name: str | None = None,
    scenario: ScenarioRow | None = None,
    start: PlanRow | None = None,
    warm_start: PlanRow | None = None,
    basis: RunRow | None = None,
) -> RunRow:
    """Queue a run on the workspace as it is now, or on a `snapshot` made by overriding some of it."""
    snapshot = snapshot or load_workspace(session, workspace)
    kind.accept(snapshot, input)
    if (waiting := count_waiting(session, workspace.organization_id)) >= settings.queue_length:
        raise QueueFullError(
            f"The queue is full: your organization has {waiting:,} waiting. "
            "Try again when some runs have finished, or stop those that you no longer need."
        )
    stop_comparisons(session, workspace)  # nobody is waiting for those, and someone is for this
    return create_run(
        session,
        workspace,
        snapshot,
        kind=kind.name,
        input=input.to_data(),
        time_limit=time_limit(input),
        name=name,
        scenario=scenario,
        start=start,
        warm_start=warm_start,
        basis=basis,
    )
