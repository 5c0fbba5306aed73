"""Scenarios: named overrides on a workspace. What the overrides mean is for `app.advise` to say."""

from collections.abc import Sequence

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.store.errors import ConflictError
from app.store.queries import find
from app.store.tables import Json, RunRow, ScenarioRow, WorkspaceRow


def create_scenario(session: Session, workspace: WorkspaceRow, name: str, overrides: Json) -> ScenarioRow:
    row = ScenarioRow(workspace_id=workspace.id, name=name, overrides=overrides, revision=1)
    session.add(row)
    session.flush()
    return row


def get_scenario(session: Session, workspace: WorkspaceRow, scenario_id: str) -> ScenarioRow:
    query = select(ScenarioRow).where(ScenarioRow.workspace_id == workspace.id)
    return find(session, "scenario", query, ScenarioRow.id, scenario_id)


def list_scenarios(session: Session, workspace: WorkspaceRow) -> Sequence[ScenarioRow]:
    query = select(ScenarioRow).where(ScenarioRow.workspace_id == workspace.id)
    return session.scalars(query.order_by(ScenarioRow.created_at)).all()


def update_scenario(
    session: Session, row: ScenarioRow, name: str, overrides: Json, expected_revision: int | None = None
) -> None:
    """The revision counts changes to the overrides: a new name alone does not make a plan out of date."""
    expected, former_name = row.revision, row.name
    statement = (
        update(ScenarioRow)
        .where(ScenarioRow.id == row.id, ScenarioRow.revision == expected)
        .values(name=name, overrides=overrides, revision=expected + (overrides != row.overrides))
        .returning(ScenarioRow.id)
    )
    fetch = {"synchronize_session": "fetch"}
    if expected_revision not in (None, expected) or not session.scalar(statement, execution_options=fetch):
        raise ConflictError("Someone else has changed this scenario in the meantime. Look at it again.")
    namesakes = update(RunRow).where(RunRow.scenario_id == row.id, RunRow.name == former_name)
    session.execute(namesakes.values(name=name))


def mark_namesakes_personal(session: Session, row: ScenarioRow) -> None:
    namesakes = update(RunRow).where(RunRow.scenario_id == row.id, RunRow.name == row.name)
    session.execute(namesakes.values(personal=True))


def delete_scenario(session: Session, row: ScenarioRow) -> None:
    """Its runs and their plans stay."""
    session.delete(row)
    session.flush()
