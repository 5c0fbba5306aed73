"""Who may use Muster, how they prove it, and what they have done. Of a secret, only its digest is kept."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, ForeignKeyConstraint, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Created, PublicId, Row, owned_by

Role = Literal["owner", "planner", "proposer", "viewer"]
Purpose = Literal["setup", "invitation", "reset"]


class UserRow(Row):
    __tablename__ = "users"

    id: Mapped[PublicId]
    email: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str]
    # The one that opens where the address names none, such as after signing in.
    organization_id: Mapped[str | None] = mapped_column(ForeignKey("organizations.id", ondelete="SET NULL"))
    created_at: Mapped[Created]


class MembershipRow(Row):
    __tablename__ = "memberships"

    organization_id: Mapped[str] = mapped_column(owned_by("organizations"), primary_key=True)
    user_id: Mapped[str] = mapped_column(owned_by("users"), primary_key=True, index=True)
    role: Mapped[Role] = mapped_column(Text)
    created_at: Mapped[Created]


def _ends_with_membership(user_column: str) -> ForeignKeyConstraint:
    keys = ["memberships.organization_id", "memberships.user_id"]
    return ForeignKeyConstraint(["organization_id", user_column], keys, ondelete="CASCADE")


class SignInRow(Row):
    """A browser's session."""

    __tablename__ = "sign_ins"

    id: Mapped[PublicId]
    digest: Mapped[str] = mapped_column(unique=True)
    user_id: Mapped[str] = mapped_column(owned_by("users"), index=True)
    device: Mapped[str]
    created_at: Mapped[Created]
    used_at: Mapped[Created]


class TokenRow(Row):
    """Lets a script act as one member of one organization."""

    __tablename__ = "tokens"
    __table_args__ = (_ends_with_membership("user_id"),)

    id: Mapped[PublicId]
    digest: Mapped[str] = mapped_column(unique=True)
    organization_id: Mapped[str]
    user_id: Mapped[str] = mapped_column(index=True)
    name: Mapped[str]
    created_at: Mapped[Created]
    used_at: Mapped[datetime | None]


class LinkRow(Row):
    """An address that works once. One that an administrator made has no issuer."""

    __tablename__ = "links"
    __table_args__ = (_ends_with_membership("issuer_id"),)

    id: Mapped[PublicId]
    digest: Mapped[str] = mapped_column(unique=True)
    purpose: Mapped[Purpose] = mapped_column(Text)
    organization_id: Mapped[str | None] = mapped_column(owned_by("organizations"))
    issuer_id: Mapped[str | None]
    user_id: Mapped[str | None] = mapped_column(owned_by("users"))  # whose password it resets
    role: Mapped[Role | None] = mapped_column(Text)  # that it invites to
    note: Mapped[str | None]
    expires_at: Mapped[datetime]


class GuessRow(Row):
    """How often a password has been tried of late, for one account or from one address."""

    __tablename__ = "guesses"

    digest: Mapped[str] = mapped_column(primary_key=True)
    count: Mapped[int]
    expires_at: Mapped[datetime] = mapped_column(index=True)


class EventRow(Row):
    """A line of the history. It holds names as they were, so that it outlives what it speaks of."""

    __tablename__ = "events"
    __table_args__ = (Index(None, "organization_id", "id"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    organization_id: Mapped[str] = mapped_column(owned_by("organizations"))
    workspace_id: Mapped[str | None] = mapped_column(index=True)
    workspace_name: Mapped[str | None]
    actor: Mapped[str | None]
    actor_email: Mapped[str | None]
    text: Mapped[str]
    details: Mapped[str | None]  # for planners only, whatever `personal` says
    personal: Mapped[bool]
    plan_id: Mapped[str | None]
    created_at: Mapped[Created]
