"""Organizations, and the data that their planners edit.

A field of the workspace format has a column of the same name if it is a plain value, and NULL there means
that it was not given. Series, links, curves and other nested fields share the JSON column `details`.
"""

from sqlalchemy import ForeignKey, ForeignKeyConstraint, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Created, Json, PublicId, Row, owned_by


class OrganizationRow(Row):
    __tablename__ = "organizations"

    id: Mapped[PublicId]
    name: Mapped[str]
    created_at: Mapped[Created]


class WorkspaceRow(Row):
    __tablename__ = "workspaces"

    id: Mapped[PublicId]
    organization_id: Mapped[str] = mapped_column(owned_by("organizations"), index=True)
    name: Mapped[str]
    revision: Mapped[int]
    digest: Mapped[str]
    # The size that the figures on teams are kept to. It is "any" where Muster leaves them alone, and NULL
    # where nobody has been asked.
    team_size: Mapped[str | None]
    details: Mapped[Json] = mapped_column(deferred=True)
    locks: Mapped[Json | None] = mapped_column(deferred=True)  # overrides that every new search keeps
    created_at: Mapped[Created]
    updated_at: Mapped[Created]


class Part(Row):
    """An item of one of a workspace's lists."""

    __abstract__ = True

    workspace_id: Mapped[str] = mapped_column(owned_by("workspaces"), primary_key=True, sort_order=-2)
    position: Mapped[int] = mapped_column(sort_order=1)
    details: Mapped[Json | None] = mapped_column(sort_order=1)


class NamedPart(Part):
    __abstract__ = True

    id: Mapped[str] = mapped_column(primary_key=True, sort_order=-1)
    name: Mapped[str | None] = mapped_column(sort_order=-1)


def _part_of(table: str, column: str) -> ForeignKeyConstraint:
    keys = [f"{table}.workspace_id", f"{table}.id"]
    return ForeignKeyConstraint(["workspace_id", column], keys, ondelete="CASCADE")


class SkillRow(NamedPart):
    __tablename__ = "skills"

    weight: Mapped[float | None]
    target: Mapped[float | None]
    external_rate: Mapped[float | None]
    external_lot: Mapped[float | None]


class PersonRow(NamedPart):
    __tablename__ = "people"

    department: Mapped[str | None]
    external: Mapped[bool | None]


class CompetenceRow(Part):
    """`details` is NULL where the competence was given as a bare efficiency."""

    __tablename__ = "competences"
    __table_args__ = (
        _part_of("people", "person_id"),
        _part_of("skills", "skill_id"),
        Index(None, "workspace_id", "skill_id"),
    )

    person_id: Mapped[str] = mapped_column(primary_key=True)
    skill_id: Mapped[str] = mapped_column(primary_key=True)
    efficiency: Mapped[float | None]
    score: Mapped[float | None]


class ResourceRow(NamedPart):
    __tablename__ = "resources"

    total: Mapped[float | None]


class ProjectRow(NamedPart):
    __tablename__ = "projects"

    description: Mapped[str | None]
    department: Mapped[str | None]
    value: Mapped[float | None]
    decision: Mapped[str | None]
    budget: Mapped[float | None]
    min_internal_ratio: Mapped[float | None]
    min_time_per_period: Mapped[float | None]
    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))


class TaskRow(NamedPart):
    __tablename__ = "tasks"
    __table_args__ = (_part_of("projects", "project_id"), Index(None, "workspace_id", "project_id"))

    project_id: Mapped[str]
    earliest: Mapped[int | None]
    latest_start: Mapped[int | None]
    deadline: Mapped[int | None]
    duration: Mapped[float | None]
    max_people: Mapped[int | None]


class GroupRow(NamedPart):
    __tablename__ = "groups"

    min: Mapped[int | None]
    max: Mapped[int | None]


class FormerIdRow(Row):
    """An id that an item had in an earlier version of the data. `kind` is the name of the item's table."""

    __tablename__ = "former_ids"

    workspace_id: Mapped[str] = mapped_column(owned_by("workspaces"), primary_key=True)
    kind: Mapped[str] = mapped_column(primary_key=True)
    id: Mapped[str] = mapped_column(primary_key=True)


class ScenarioRow(Row):
    __tablename__ = "scenarios"

    id: Mapped[PublicId]
    workspace_id: Mapped[str] = mapped_column(owned_by("workspaces"), index=True)
    name: Mapped[str]
    overrides: Mapped[Json]
    revision: Mapped[int]
    created_at: Mapped[Created]
