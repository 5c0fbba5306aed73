"""Organizations and their members."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Select, delete, exists, func, select, update
from sqlalchemy.orm import Session, aliased

from app.store.errors import ConflictError
from app.store.queries import find
from app.store.tables import (
    LinkRow,
    MembershipRow,
    OrganizationRow,
    PlanRow,
    Role,
    RunRow,
    ScenarioRow,
    UploadRow,
    UserRow,
    WorkspaceRow,
)
from app.store.users import any_users, checked_name, create_user

DEFAULT_ORGANIZATION = "default"  # the first migration makes it, to hold what is made without accounts


@dataclass(frozen=True)
class Membership:
    """One of a user's organizations, and their role in it."""

    id: str
    name: str
    role: Role


@dataclass(frozen=True)
class Member:
    user: UserRow
    role: Role
    elsewhere: bool  # whether they belong to another organization too


def create_organization(session: Session, name: str) -> OrganizationRow:
    row = OrganizationRow(name=checked_name(name))
    session.add(row)
    session.flush()
    return row


def list_organizations(session: Session) -> Sequence[OrganizationRow]:
    return session.scalars(select(OrganizationRow).order_by(OrganizationRow.created_at)).all()


def rename_organization(session: Session, organization_id: str, name: str) -> None:
    session.get_one(OrganizationRow, organization_id).name = checked_name(name)


def delete_organization(session: Session, organization_id: str, spared_user_id: str) -> None:
    """With all its data, and the accounts that belong to no other, but for that of whoever deletes it."""
    members = [member.user.id for member in list_members(session, organization_id)]
    session.execute(delete(OrganizationRow).where(OrganizationRow.id == organization_id))
    _delete_if_no_membership(session, [each for each in members if each != spared_user_id])


def create_first_user(session: Session, email: str, name: str, password: str) -> UserRow:
    """The owner of all that was made before there were accounts."""
    _lock(session, DEFAULT_ORGANIZATION)
    if any_users(session):
        raise ConflictError("The first account has been made already.")
    user = create_user(session, email, name, password)
    add_member(session, DEFAULT_ORGANIZATION, user, "owner")
    session.execute(delete(LinkRow).where(LinkRow.purpose == "setup"))
    return user


def memberships(session: Session, user_id: str) -> list[Membership]:
    query = select(OrganizationRow.id, OrganizationRow.name, MembershipRow.role).join(MembershipRow)
    found = session.execute(query.where(MembershipRow.user_id == user_id).order_by(OrganizationRow.name))
    return [Membership(*row) for row in found]


def list_members(session: Session, organization_id: str) -> list[Member]:
    other = aliased(MembershipRow)
    elsewhere = exists().where(other.user_id == UserRow.id, other.organization_id != organization_id)
    query = _users(organization_id).add_columns(MembershipRow.role, elsewhere)
    return [Member(*row) for row in session.execute(query.order_by(func.lower(UserRow.name)))]


def get_member(session: Session, organization_id: str, user_id: str) -> Member:
    user = find(session, "member", _users(organization_id), UserRow.id, user_id)
    roles = {each.id: each.role for each in memberships(session, user.id)}
    return Member(user, roles[organization_id], len(roles) > 1)


def is_only_owner(session: Session, organization_id: str, user_id: str) -> bool:
    others = _users(organization_id).where(MembershipRow.role == "owner", UserRow.id != user_id)
    return not session.scalar(select(others.exists()))


def add_member(session: Session, organization_id: str, user: UserRow, role: Role) -> None:
    session.add(MembershipRow(organization_id=organization_id, user_id=user.id, role=role))
    user.organization_id = organization_id
    session.flush()


def set_role(session: Session, organization_id: str, user_id: str, role: Role) -> None:
    if role != "owner":
        _require_another_owner(session, organization_id, user_id)
        # Or a former owner could return by an invitation of their own making.
        issued = (LinkRow.organization_id == organization_id) & (LinkRow.issuer_id == user_id)
        session.execute(delete(LinkRow).where(issued))
    session.get_one(MembershipRow, (organization_id, user_id)).role = role


def remove_member(session: Session, organization_id: str, user_id: str) -> None:
    """With their tokens and the links that they made. An account goes with its last membership."""
    _require_another_owner(session, organization_id, user_id)
    session.execute(delete(MembershipRow).filter_by(organization_id=organization_id, user_id=user_id))
    _delete_if_no_membership(session, [user_id])


def organization_of(session: Session, ids: Mapping[str, str]) -> str | None:
    """The organization that holds what an address names, such as `{"plan_id": …}`."""
    holder = select(WorkspaceRow.organization_id)
    places = {
        "workspace_id": (holder, WorkspaceRow.id),
        "run_id": (holder.join(RunRow), RunRow.id),
        "plan_id": (holder.join(RunRow).join(PlanRow), PlanRow.id),
        "scenario_id": (holder.join(ScenarioRow), ScenarioRow.id),
        "upload_id": (select(UploadRow.organization_id), UploadRow.id),
    }
    for name, (query, column) in places.items():
        if (id := ids.get(name, "")).isalnum():
            return session.scalar(query.where(column == id))
    return None


def _users(organization_id: str) -> Select[UserRow]:
    return select(UserRow).join(MembershipRow).where(MembershipRow.organization_id == organization_id)


def _require_another_owner(session: Session, organization_id: str, user_id: str) -> None:
    _lock(session, organization_id)  # or two owners could each remove the other
    if is_only_owner(session, organization_id, user_id):
        raise ConflictError("An organization needs an owner. Make someone else an owner first.")


def _lock(session: Session, organization_id: str) -> None:
    touch = update(OrganizationRow).filter_by(id=organization_id).values(name=OrganizationRow.name)
    session.execute(touch, execution_options={"synchronize_session": False})


def _delete_if_no_membership(session: Session, user_ids: list[str]) -> None:
    belongs = exists().where(MembershipRow.user_id == UserRow.id)
    session.execute(delete(UserRow).where(UserRow.id.in_(user_ids), ~belongs))
