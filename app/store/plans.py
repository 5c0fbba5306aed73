"""The plans that runs have found, and the one that was chosen."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import timedelta

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.model.base import Record, Text
from app.model.parsing import parse
from app.model.plan import Plan, Witness
from app.store.documents import Cache, digest_of, pack, unpack
from app.store.errors import NotFoundError
from app.store.queries import find, put
from app.store.tables import ChoiceRow, PlanRow, RunRow, WorkspaceRow, now

BETTERED_PLAN_LIFETIME = timedelta(days=1)
_PLANS: Cache[Plan] = Cache(32)


class Choice(Record):
    note: Text = ""


def save_plans(session: Session, run_id: str, plans: Iterable[Plan]) -> None:
    """Make these the run's plans, in this order. One that it already has keeps its id."""
    query = select(PlanRow.id, PlanRow.position).where(PlanRow.run_id == run_id)
    stored = dict(session.execute(query).all())
    wanted: dict[str, int] = {}
    for plan in plans:
        content = plan.model_dump_json().encode()
        id = digest_of(run_id.encode() + content)[:16]
        if id not in stored and id not in wanted:
            session.add(_row(plan, content, id=id, run_id=run_id, position=len(wanted)))
        wanted.setdefault(id, len(wanted))
    if moved := [{"id": id, "position": wanted.get(id)} for id in stored if stored[id] != wanted.get(id)]:
        session.execute(update(PlanRow), moved)


def save_witnesses(session: Session, run_id: str, witnesses: Iterable[Witness]) -> None:
    """Add those that the run does not have yet."""
    for witness in witnesses:
        content = witness.plan.model_dump_json().encode()
        id = digest_of(json.dumps([run_id, witness.overrides]).encode() + content)[:16]
        if session.get(PlanRow, id) is None:
            session.add(_row(witness.plan, content, id=id, run_id=run_id, witness_of=witness.overrides))


def _row(plan: Plan, content: bytes, **columns: object) -> PlanRow:
    return PlanRow(**columns, **dict(plan.measures), projects=len(plan.selected), content=pack(content))


def list_witnesses(session: Session, runs: Iterable[RunRow]) -> Sequence[PlanRow]:
    """The best comes first."""
    theirs = PlanRow.run_id.in_([run.id for run in runs]) & PlanRow.witness_of.is_not(None)
    return session.scalars(select(PlanRow).where(theirs).order_by(PlanRow.score.desc())).all()


def get_plan(session: Session, organization_id: str, plan_id: str) -> PlanRow:
    query = select(PlanRow).join(RunRow).join(WorkspaceRow).where(PlanRow.witness_of.is_(None))
    return find(
        session, "plan", query.where(WorkspaceRow.organization_id == organization_id), PlanRow.id, plan_id
    )


def list_plans(session: Session, run: RunRow) -> Sequence[PlanRow]:
    """The run's best plan, or its front in order."""
    return plans_by_run(session, [run])[run.id]


def plans_by_run(session: Session, runs: Iterable[RunRow]) -> dict[str, list[PlanRow]]:
    """`list_plans` for many runs in one query."""
    query = select(PlanRow).where(PlanRow.run_id.in_([run.id for run in runs]), PlanRow.position.is_not(None))
    plans = defaultdict(list)
    for row in session.scalars(query.order_by(PlanRow.position)):
        plans[row.run_id].append(row)
    return plans


def load_plan(session: Session, row: PlanRow) -> Plan:
    def read() -> Plan:
        if (content := session.scalar(select(PlanRow.content).where(PlanRow.id == row.id))) is None:
            raise NotFoundError("plan")
        return unpack(Plan, content)

    return _PLANS.get(row.id, read)


def choose_plan(session: Session, workspace: WorkspaceRow, plan: PlanRow, note: str = "") -> None:
    if session.get_one(RunRow, plan.run_id).workspace_id != workspace.id:
        raise NotFoundError("plan in this workspace")
    note = parse(Choice, {"note": note}).note
    put(session, ChoiceRow, workspace_id=workspace.id, plan_id=plan.id, note=note, chosen_at=now())


def set_note(choice: ChoiceRow, note: str) -> None:
    choice.note = parse(Choice, {"note": note}).note


def get_choice(session: Session, workspace: WorkspaceRow) -> ChoiceRow | None:
    return session.get(ChoiceRow, workspace.id, populate_existing=True)


def chosen_plan(session: Session, workspace: WorkspaceRow) -> PlanRow | None:
    return session.scalar(select(PlanRow).join(ChoiceRow).where(ChoiceRow.workspace_id == workspace.id))


def clear_choice(session: Session, workspace: WorkspaceRow) -> None:
    session.execute(delete(ChoiceRow).where(ChoiceRow.workspace_id == workspace.id))


def delete_superseded_plans(session: Session) -> None:
    """Delete the plans that runs later improved on, unless one was chosen or started from."""
    uses = (ChoiceRow.plan_id, RunRow.start_plan_id, RunRow.warm_start_id)
    unused = (PlanRow.id.not_in(select(column).where(column.is_not(None))) for column in uses)
    superseded = PlanRow.position.is_(None) & PlanRow.witness_of.is_(None)
    old = PlanRow.created_at < now() - BETTERED_PLAN_LIFETIME
    session.execute(delete(PlanRow).where(superseded, old, *unused))
