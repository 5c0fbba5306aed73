"""An owner's pages: the organization's name, its members and its invitations."""

from typing import Annotated
from urllib.parse import urlsplit

from fastapi import APIRouter, Depends, Request, Response

from app.store import credentials, organizations, users
from app.store.organizations import Member
from app.store.tables import Purpose, UserRow
from app.web.access import AccountDep, Viewer, ViewerDep
from app.web.access.origins import is_loopback, public_address
from app.web.access.roles import DESCRIPTIONS, ForbiddenError
from app.web.accounts.forms import Form, Posted
from app.web.accounts.handover import MINUTES_SHOWN, hand_over, secret_of
from app.web.accounts.links import link_address
from app.web.common.rendering import redirect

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
def invite(request: Request, viewer: ViewerDep, form: Posted) -> Response:
    with form.attempt(viewer, name="note"):
        note, role = users.checked_name(form["note"]), form.role
        viewer.record(f"Invited {note} as {role}")
        return _issue(request, viewer, "invitation", role=role, note=note)
    return _page(request, viewer, form)


@router.get("/links/{link_id}")
def show_link(request: Request, viewer: ViewerDep, link_id: str) -> Response:
    link = credentials.get_issued_link(viewer.session, viewer.organization_id, link_id)
    site, secret = public_address(request), secret_of(request, link)
    return Form().show(
        request,
        "link.html",
        link=link,
        address=secret and link_address(site, link.purpose, secret),
        name=viewer.session.get_one(UserRow, link.user_id).name if link.user_id else link.note,
        minutes=MINUTES_SHOWN,
        local=is_loopback(urlsplit(site).hostname or ""),
    )


@router.post("/invitations/{link_id}/withdraw")
def withdraw_invitation(viewer: ViewerDep, link_id: str) -> Response:
    link = credentials.delete_invitation(viewer.session, viewer.organization_id, link_id)
    viewer.record(f"Withdrew the invitation of {link.note}")
    return _back(viewer, f"The link for {link.note} no longer works.")


@router.get("/members/{user_id}")
def show_member(request: Request, viewer: ViewerDep, member: MemberDep) -> Response:
    return _member_page(request, viewer, member, Form())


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
    return _member_page(request, viewer, member, form)


@router.post("/members/{user_id}/reset")
def make_reset_link(request: Request, viewer: ViewerDep, account: AccountDep, member: MemberDep) -> Response:
    if member.elsewhere:
        # Whoever holds the link can sign in as the member, and would be in their other organizations too.
        raise ForbiddenError("This account belongs to another organization too. Ask whoever runs Muster.")
    if member.user.id == account.id:
        raise ForbiddenError("Change your own password under Your account.")
    viewer.record(f"Made a link to reset the password of {member.user.name}")
    return _issue(request, viewer, "reset", user_id=member.user.id)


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


def _issue(request: Request, viewer: Viewer, purpose: Purpose, **columns: str) -> Response:
    assert viewer.account is not None
    session, id = viewer.session, viewer.organization_id
    secret = credentials.create_link(
        session, purpose, organization_id=id, issuer_id=viewer.account.id, **columns
    )
    link = credentials.get_link(session, purpose, secret)
    return hand_over(request, f"/organizations/{id}/links/{link.id}", secret)


def _member_page(request: Request, viewer: Viewer, member: Member, form: Form) -> Response:
    form.typed = {"role": str(member.role)} | form.typed
    alone = organizations.is_only_owner(viewer.session, viewer.organization_id, member.user.id)
    return form.show(request, "member.html", member=member, roles=DESCRIPTIONS, only_owner=alone)
