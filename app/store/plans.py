"""The plans that runs have found, and the one that was chosen."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import timedelta

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.model.base import Record, Text
from app.model.parsing import parse
from app.model.plan import Plan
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
            row = PlanRow(id=id, run_id=run_id, position=len(wanted), projects=len(plan.selected))
            row.content = pack(content)
            for name, figure in plan.measures:
                setattr(row, name, figure)
            session.add(row)
        wanted.setdefault(id, len(wanted))
    if moved := [{"id": id, "position": wanted.get(id)} for id in stored if stored[id] != wanted.get(id)]:
        session.execute(update(PlanRow), moved)


def get_plan(session: Session, organization_id: str, plan_id: str) -> PlanRow:
    query = select(PlanRow).join(RunRow).join(WorkspaceRow)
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


def delete_bettered_plans(session: Session) -> None:
    """Those that runs passed through on their way, unless one was chosen or started from."""
    starts = select(RunRow.start_plan_id).where(RunRow.start_plan_id.is_not(None))
    old = PlanRow.position.is_(None) & (PlanRow.created_at < now() - BETTERED_PLAN_LIFETIME)
    session.execute(
        delete(PlanRow).where(old, PlanRow.id.not_in(select(ChoiceRow.plan_id)), PlanRow.id.not_in(starts))
    )
