"""What plans are called. No two in a workspace have the same name."""

from typing import Annotated

from pydantic import StringConstraints
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model.base import Record
from app.model.errors import Fault, InputError
from app.store.errors import ConflictError
from app.store.tables import Json, PlanRow, RunRow

Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=120, pattern=r"^[^\x00-\x1f]*$")
]
BEST_PLAN = "Best plan"


class Naming(Record):
    name: Name | None


def numbered(name: str, number: int) -> str:
    return name if number == 1 else f"{name} ({number})"


def name_of(run: RunRow, plan: PlanRow) -> str:
    return plan.name or usual_name(run, plan)


def usual_name(run: RunRow, plan: PlanRow) -> str:
    """The name that a plan has from its search."""
    stem = numbered(_stem(run.name, run.input), run.number)
    if plan.position is None:
        return f"{stem}, as found at {plan.created_at:%H:%M:%S} UTC"
    return f"{stem} plan {plan.position + 1}" if run.input.get("front") else stem


def _stem(name: str | None, input: Json) -> str:
    return name or ("Trade-off" if input.get("front") else BEST_PLAN)


def next_number(session: Session, workspace_id: str, kind: str, name: str | None, input: Json) -> int:
    """For a new run: past those of its namesakes, and of any plan that was renamed to look like one."""
    ours, stem = RunRow.workspace_id == workspace_id, _stem(name, input)
    runs = session.execute(select(RunRow.name, RunRow.input, RunRow.number).where(ours, RunRow.kind == kind))
    stems = [(_stem(run.name, run.input), run.number) for run in runs]
    given = session.scalars(select(PlanRow.name).join(RunRow).where(ours, PlanRow.name.is_not(None)))
    taken = {each.casefold() for each in (*given, *(numbered(*run) for run in stems)) if each}
    number = 1 + max((number for other, number in stems if other == stem), default=0)
    while numbered(stem, number).casefold() in taken:
        number += 1
    return number


def rename(session: Session, run: RunRow, plan: PlanRow, name: str | None) -> None:
    """With no name, the plan takes its usual one again, which is kept free for that."""
    if run.active:
        raise ConflictError("The search is still going on. Name its plan once it has ended.")
    if name and name.casefold() in _names_beside(session, run, plan):
        raise InputError([Fault(f"another plan is called “{name}”", "name", ("name",))])
    plan.name = None if name == usual_name(run, plan) else name


def _names_beside(session: Session, run: RunRow, plan: PlanRow) -> set[str]:
    others = select(RunRow, PlanRow).join(PlanRow).where(RunRow.workspace_id == run.workspace_id)
    rows = session.execute(others.where(PlanRow.id != plan.id, PlanRow.witness_of.is_(None)))
    return {name.casefold() for each in rows for name in (name_of(*each), usual_name(*each))}
