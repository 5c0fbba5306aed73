"""The ways in and out: signing in, the first account, an invitation, and a new password by link."""

import re
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.model.errors import InputError
from app.store import credentials, history, organizations, users, workspaces
from app.store.credentials import DeadLinkError
from app.store.organizations import DEFAULT_ORGANIZATION
from app.store.tables import LinkRow, OrganizationRow, UserRow
from app.web.access import Viewer, ViewerDep, identity
from app.web.access.roles import DESCRIPTIONS
from app.web.accounts.forms import Form, Posted, proven_user
from app.web.common.rendering import redirect

router = APIRouter()
Next = Annotated[str, Query(alias="next")]


@router.get("/sign-in")
def ask_to_sign_in(request: Request, viewer: ViewerDep, then: Next = "/") -> Response:
    if viewer.account or viewer.open_mode:
        return redirect(_on_this_site(then))
    return Form().show(request, "sign_in.html" if users.any_users(viewer.session) else "no_accounts.html")


@router.post("/sign-in")
def sign_in(request: Request, viewer: ViewerDep, form: Posted, then: Next = "/") -> Response:
    with form.attempt(viewer):
        if (user := proven_user(request, viewer, form["email"], form["password"])) is None:
            raise InputError("That email address and password do not match.")
        return identity.sign_in(request, redirect(_on_this_site(then)), viewer.session, user)
    return form.show(request, "sign_in.html")


def _on_this_site(address: str) -> str:
    """Browsers read a backslash as a slash and skip tabs, so "/\\host" would lead away too."""
    return address if re.fullmatch(r"/(?!/)[!-\[\]-~]*", address) else "/"


@router.post("/sign-out")
def sign_out(request: Request, viewer: ViewerDep) -> Response:
    response = redirect("/sign-in", "You are signed out.")
    identity.sign_out(request, response, viewer.session)
    return response


@router.get("/setup")
@router.get("/setup/{secret}")
def ask_for_first_account(request: Request, viewer: ViewerDep) -> Response:
    if not _may_set_up(request, viewer):
        return redirect("/sign-in")
    return Form().show(request, "setup.html", workspaces=_inherited(viewer))


@router.post("/setup")
@router.post("/setup/{secret}")
def make_first_account(request: Request, viewer: ViewerDep, form: Posted) -> Response:
    if not _may_set_up(request, viewer):
        return redirect("/sign-in")
    session = viewer.session
    with form.attempt(viewer):
        user = organizations.create_first_user(session, form["email"], form["name"], form["password"])
        with form.attempt(viewer, name="organization"):
            organizations.rename_organization(session, DEFAULT_ORGANIZATION, form["organization"])
            _record(viewer, DEFAULT_ORGANIZATION, user, "Made the first account")
            response = redirect(f"/organizations/{DEFAULT_ORGANIZATION}", "Your account is ready.")
            return identity.sign_in(request, response, session, user)
    return form.show(request, "setup.html", workspaces=_inherited(viewer))


def _may_set_up(request: Request, viewer: Viewer) -> bool:
    """Whoever can use Muster without an account has all its data already, and needs no link."""
    if secret := request.path_params.get("secret"):
        credentials.get_link(viewer.session, "setup", secret)
    return bool(secret) or viewer.open_mode


def _inherited(viewer: Viewer) -> int:
    return len(workspaces.list_workspaces(viewer.session, DEFAULT_ORGANIZATION))


@router.get("/join/{secret}")
def show_invitation(request: Request, viewer: ViewerDep, secret: str) -> Response:
    return _invitation(request, viewer, credentials.get_link(viewer.session, "invitation", secret), Form())


@router.post("/join/{secret}")
def accept_invitation(request: Request, viewer: ViewerDep, form: Posted, secret: str) -> Response:
    session = viewer.session
    link = credentials.get_link(session, "invitation", secret)
    assert link.organization_id and link.role
    with form.attempt(viewer):
        if _is_member(viewer, link):
            raise InputError("You are a member already.")
        if viewer.account:
            user = session.get_one(UserRow, viewer.account.id)
        else:
            user = users.create_user(session, form["email"], form["name"], form["password"])
        credentials.spend_link(session, link)
        organizations.add_member(session, link.organization_id, user, link.role)
        _record(viewer, link.organization_id, user, f"Joined as {link.role}", f"Invited: {link.note}")
        response = redirect("/", f"Welcome to {session.get_one(OrganizationRow, link.organization_id).name}.")
        return response if viewer.account else identity.sign_in(request, response, session, user)
    return _invitation(request, viewer, credentials.get_link(session, "invitation", secret), form)


def _is_member(viewer: Viewer, link: LinkRow) -> bool:
    own = viewer.account.organizations if viewer.account else []
    return any(each.id == link.organization_id for each in own)


def _invitation(request: Request, viewer: Viewer, link: LinkRow, form: Form) -> Response:
    name = viewer.session.get_one(OrganizationRow, link.organization_id).name
    context = {"role": link.role, "roles": DESCRIPTIONS, "member": _is_member(viewer, link)}
    return form.show(request, "join.html", organization=name, **context)


@router.get("/reset/{secret}")
def ask_for_new_password(request: Request, viewer: ViewerDep, secret: str) -> Response:
    return Form().show(request, "reset.html", email=_user_to_reset(viewer, secret)[0].email)


@router.post("/reset/{secret}")
def reset_password(request: Request, viewer: ViewerDep, form: Posted, secret: str) -> Response:
    user, link = _user_to_reset(viewer, secret)
    with form.attempt(viewer):
        credentials.spend_link(viewer.session, link)
        users.set_password(viewer.session, user, form["password"])
        for each in organizations.memberships(viewer.session, user.id):
            _record(viewer, each.id, user, "Set a new password through a reset link")
        return identity.sign_in(request, redirect("/", "Your new password is set."), viewer.session, user)
    return form.show(request, "reset.html", email=user.email)


def _user_to_reset(viewer: Viewer, secret: str) -> tuple[UserRow, LinkRow]:
    """An owner's link holds only while the account belongs to that organization and to no other."""
    link = credentials.get_link(viewer.session, "reset", secret)
    user = viewer.session.get_one(UserRow, link.user_id)
    own = [each.id for each in organizations.memberships(viewer.session, user.id)]
    if link.organization_id and own != [link.organization_id]:
        raise DeadLinkError
    return user, link


def _record(
    viewer: Viewer, organization_id: str, user: UserRow, text: str, details: str | None = None
) -> None:
    """Record an event for a user who is not signed in yet, or not yet in this organization."""
    history.record(
        viewer.session, organization_id, text, actor=user.name, actor_email=user.email, details=details
    )
