"""Counts of plans that the checker rejected and of proofs that a plan refuted, over all workers."""

from collections.abc import Mapping

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.queries import upsert
from app.store.tables import SolverFaultRow

KINDS = ("plan rejected", "proof refuted")


def add_faults(session: Session, counts: Mapping[str, int]) -> None:
    for kind, count in sorted(counts.items()):  # in one order, so that two workers cannot deadlock
        first = upsert(session, SolverFaultRow).values(kind=kind, count=count)
        more = {"count": SolverFaultRow.count + count}
        session.execute(first.on_conflict_do_update(index_elements=["kind"], set_=more))


def count_faults(session: Session) -> dict[str, int]:
    """The known kinds are there from the start, since an alert on a rise needs a zero to rise from."""
    return dict.fromkeys(KINDS, 0) | {row.kind: row.count for row in session.scalars(select(SolverFaultRow))}
