"""An owner's pages: the organization's name, its members and its invitations."""

from typing import Annotated
from urllib.parse import urlsplit

from fastapi import APIRouter, Depends, Request, Response

from app.store import credentials, organizations, users
from app.store.organizations import Member
from app.store.tables import Role
from app.web.access import AccountDep, Viewer, ViewerDep
from app.web.access.origins import is_loopback, public_address
from app.web.access.roles import DESCRIPTIONS, ForbiddenError
from app.web.accounts.forms import Form, Posted
from app.web.accounts.links import new_link
from app.web.rendering import redirect

router = APIRouter(prefix="/organizations/{organization_id}")


def _member(user_id: str, viewer: ViewerDep) -> Member:
    return organizations.get_member(viewer.session, viewer.organization_id, user_id)


MemberDep = Annotated[Member, Depends(_member)]


@router.get("")
def show_organization(request: Request, viewer: ViewerDep) -> Response:
    return _page(request, viewer, Form())


@router.post("")
def rename_organization(request: Request, viewer: ViewerDep, form: Posted) -> Response:
    with form.attempt(viewer):
        organizations.rename_organization(viewer.session, viewer.organization_id, form["name"])
        viewer.record(f"Named the organization {users.plain_name(form['name'])}", personal=False)
        return _back(viewer, "Saved.")
    return _page(request, viewer, form)


@router.post("/invitations")
def invite(request: Request, viewer: ViewerDep, account: AccountDep, form: Posted) -> Response:
    with form.attempt(viewer, name="note"):
        note, role = users.checked_name(form["note"]), form.role
        issued = {"organization_id": viewer.organization_id, "issuer_id": account.id}
        link = new_link(viewer.session, public_address(request), "invitation", role=role, note=note, **issued)
        viewer.record(f"Invited {note} as {role}")
        return _link_page(request, link, note, role)
    return _page(request, viewer, form)


@router.post("/invitations/{link_id}/withdraw")
def withdraw_invitation(viewer: ViewerDep, link_id: str) -> Response:
    link = credentials.delete_invitation(viewer.session, viewer.organization_id, link_id)
    viewer.record(f"Withdrew the invitation of {link.note}")
    return _back(viewer, f"The link for {link.note} no longer works.")


@router.get("/members/{user_id}")
def show_member(request: Request, member: MemberDep) -> Response:
    return _member_page(request, member, Form())


@router.post("/members/{user_id}")
def change_role(
    request: Request, viewer: ViewerDep, account: AccountDep, member: MemberDep, form: Posted
) -> Response:
    with form.attempt(viewer):
        if form.role != member.role:
            organizations.set_role(viewer.session, viewer.organization_id, member.user.id, form.role)
            viewer.record(f"Changed the role of {member.user.name} from {member.role} to {form.role}")
        if member.user.id == account.id and form.role != "owner":
            return redirect(viewer.in_organization("/"), f"You are now a {form.role}.")
        return _back(viewer, "Saved.")
    return _member_page(request, member, form)


@router.post("/members/{user_id}/reset")
def make_reset_link(request: Request, viewer: ViewerDep, account: AccountDep, member: MemberDep) -> Response:
    if member.elsewhere:
        # Whoever holds the link can sign in as the member, and would be in their other organizations too.
        raise ForbiddenError("This account belongs to another organization too. Ask whoever runs Muster.")
    if member.user.id == account.id:
        raise ForbiddenError("Change your own password under Your account.")
    issued = {"organization_id": viewer.organization_id, "issuer_id": account.id}
    link = new_link(viewer.session, public_address(request), "reset", user_id=member.user.id, **issued)
    viewer.record(f"Made a link to reset the password of {member.user.name}")
    return _link_page(request, link, member.user.name, None)


@router.post("/members/{user_id}/remove")
def remove_member(viewer: ViewerDep, member: MemberDep) -> Response:
    name = member.user.name
    organizations.remove_member(viewer.session, viewer.organization_id, member.user.id)
    viewer.record(f"Removed {name} from the organization")
    return _back(viewer, f"Removed {name}.")


def _back(viewer: Viewer, notice: str) -> Response:
    return redirect(f"/organizations/{viewer.organization_id}", notice)


def _page(request: Request, viewer: Viewer, form: Form) -> Response:
    assert viewer.organization is not None
    form.typed = {"name": viewer.organization.name, "role": "viewer"} | form.typed
    return form.show(
        request,
        "members.html",
        members=organizations.list_members(viewer.session, viewer.organization_id),
        invitations=credentials.list_invitations(viewer.session, viewer.organization_id),
        roles=DESCRIPTIONS,
    )


def _link_page(request: Request, link: str, name: str, role: Role | None) -> Response:
    """An invitation to a role, or with none, a reset."""
    days = credentials.LINK_LIFETIMES["invitation" if role else "reset"].days
    local = is_loopback(urlsplit(link).hostname or "")
    return Form().show(request, "link.html", link=link, name=name, role=role, days=days, local=local)


def _member_page(request: Request, member: Member, form: Form) -> Response:
    form.typed = {"role": str(member.role)} | form.typed
    return form.show(request, "member.html", member=member, roles=DESCRIPTIONS)
