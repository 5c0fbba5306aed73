"""Runs, the frozen data that they read, and the plans that they find."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, ForeignKeyConstraint, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.model.plan import Measures
from app.store.tables.base import Created, Json, PublicId, Row, now, owned_by

State = Literal["queued", "running", "finished", "cancelled", "failed"]
# A main search is followed by a second one. A comparison is such a one, and is shown only beside the first.
RunRole = Literal["main", "comparison"]
ACTIVE: tuple[State, ...] = ("queued", "running")


class SnapshotRow(Row):
    """A workspace as compressed JSON. Runs on the same data share one."""

    __tablename__ = "snapshots"

    workspace_id: Mapped[str] = mapped_column(owned_by("workspaces"), primary_key=True)
    digest: Mapped[str] = mapped_column(primary_key=True)
    content: Mapped[bytes]


class RunRow(Row):
    """A queued job of any kind: a search for plans, or a question that is answered by solving again."""

    __tablename__ = "runs"
    __table_args__ = (
        ForeignKeyConstraint(["workspace_id", "snapshot"], ["snapshots.workspace_id", "snapshots.digest"]),
        Index(None, "workspace_id", "created_at"),
    )

    id: Mapped[PublicId]
    workspace_id: Mapped[str] = mapped_column(owned_by("workspaces"))
    kind: Mapped[str]
    name: Mapped[str | None]
    number: Mapped[int] = mapped_column(server_default="1")  # among the runs that go by the same name
    personal: Mapped[bool] = mapped_column(default=False)  # whether its overrides change any person
    input: Mapped[Json]
    time_limit: Mapped[float]
    snapshot: Mapped[str]
    booking_price: Mapped[float] = mapped_column(server_default="0")  # the snapshot's, for lists of plans
    workspace_digest: Mapped[str]  # of the data before any overrides
    scenario_id: Mapped[str | None] = mapped_column(ForeignKey("scenarios.id", ondelete="SET NULL"))
    scenario_revision: Mapped[int | None]
    locks: Mapped[Json | None]  # the projects whose "team" and whose "dates" are locked in the snapshot
    # These two have no foreign key, since plans point at runs, and a loop cannot be restored.
    start_plan_id: Mapped[str | None]  # the baseline to stay near, or the plan that a question is about
    warm_start_id: Mapped[str | None]  # a plan to go on from, and never to end below
    role: Mapped[RunRole | None] = mapped_column(Text)
    follows_id: Mapped[str | None]  # the search that this is the second one to

    state: Mapped[State] = mapped_column(Text, default="queued", index=True)
    stop_requested: Mapped[bool] = mapped_column(default=False)
    output: Mapped[Json | None]  # so far, and without its plans
    error: Mapped[str | None]

    attempt: Mapped[int] = mapped_column(default=0)  # a worker may write only under the latest number
    interruptions: Mapped[int] = mapped_column(default=0)
    crashes: Mapped[int] = mapped_column(default=0)
    seconds_spent: Mapped[float] = mapped_column(default=0)  # by earlier attempts
    worker: Mapped[str | None]
    heartbeat_at: Mapped[datetime | None]

    created_at: Mapped[Created]
    started_at: Mapped[datetime | None]  # when its clock started, which is after any compiling
    finished_at: Mapped[datetime | None]

    @property
    def active(self) -> bool:
        return self.state in ACTIVE

    @property
    def seconds_left(self) -> float | None:
        """Of the time limit, while the clock runs."""
        if self.state != "running" or self.started_at is None:
            return None
        return max(self.time_limit - (now() - self.started_at).total_seconds(), 0)


class PlanRow(Row):
    """Only a plan's name changes. One that its run has improved on has no `position`, and still opens.

    A witness is a plan of the run's data under the overrides in `witness_of`. It only ever serves as a warm
    start: it has no `position`, and never opens.
    """

    __tablename__ = "plans"

    id: Mapped[str] = mapped_column(primary_key=True)
    run_id: Mapped[str] = mapped_column(owned_by("runs"), index=True)
    position: Mapped[int | None]
    name: Mapped[str | None]  # one that a planner gave it
    witness_of: Mapped[Json | None]
    value: Mapped[float]
    cost: Mapped[float]
    growth: Mapped[float]
    duration: Mapped[float]
    bookings: Mapped[float] = mapped_column(server_default="0")
    score: Mapped[float]
    projects: Mapped[int]  # how many are selected
    content: Mapped[bytes] = mapped_column(deferred=True)
    created_at: Mapped[Created]

    @property
    def measures(self) -> Measures:
        return Measures(**{name: getattr(self, name) for name in Measures.model_fields})


class ChoiceRow(Row):
    """The plan that a workspace's planners have settled on."""

    __tablename__ = "choices"

    workspace_id: Mapped[str] = mapped_column(owned_by("workspaces"), primary_key=True)
    plan_id: Mapped[str] = mapped_column(owned_by("plans"), index=True)
    note: Mapped[str]
    chosen_at: Mapped[Created]


class SolverFaultRow(Row):
    """How often solvers have made one kind of fault. It names no run, so it outlasts them all."""

    __tablename__ = "solver_faults"

    kind: Mapped[str] = mapped_column(primary_key=True)
    count: Mapped[int]
