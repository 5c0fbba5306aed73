"""One's organizations: opening, starting and leaving one, and for an owner, exporting and deleting it."""

from fastapi import APIRouter, Request, Response

from app.store import history, organizations
from app.store.tables import UserRow
from app.web.access import Account, AccountDep, OpenWorkspace, Viewer, ViewerDep
from app.web.access.roles import ForbiddenError
from app.web.accounts.archive import download_archive
from app.web.accounts.forms import Form, Posted, confirmed_user, refusal
from app.web.common.rendering import redirect

router = APIRouter(prefix="/organizations")


@router.get("")
def list_organizations(request: Request) -> Response:
    return Form().show(request, "organizations.html")


@router.post("")
def start_organization(request: Request, viewer: ViewerDep, account: AccountDep, form: Posted) -> Response:
    if not account.can_create_organization:
        raise ForbiddenError("Only an owner can start another organization.")
    session = viewer.session
    with form.attempt(viewer):
        id = organizations.create_organization(session, form["name"]).id
        organizations.add_member(session, id, session.get_one(UserRow, account.id), "owner")
        history.record(session, id, "Started the organization", actor=account.name, actor_email=account.email)
        return redirect(f"/organizations/{id}", "The organization is ready for its members.")
    return form.show(request, "organizations.html")


@router.post("/{organization_id}/open")
def open_organization(viewer: ViewerDep, account: AccountDep) -> Response:
    viewer.session.get_one(UserRow, account.id).organization_id = viewer.organization_id
    return redirect(viewer.in_organization("/"))


@router.get("/{organization_id}/leave")
def ask_to_leave(request: Request, viewer: ViewerDep, account: AccountDep) -> Response:
    return _leaving(request, viewer, account, Form())


@router.post("/{organization_id}/leave")
def leave(request: Request, viewer: ViewerDep, account: AccountDep, form: Posted) -> Response:
    with form.attempt(viewer):
        organizations.remove_member(viewer.session, viewer.organization_id, account.id)
        viewer.record("Left the organization")
        if len(account.organizations) == 1:
            return redirect("/sign-in", "You have left, and your account is deleted.")
        return redirect("/organizations", "You have left the organization.")
    return _leaving(request, viewer, account, form)


def _leaving(request: Request, viewer: Viewer, account: Account, form: Form) -> Response:
    alone = organizations.is_only_owner(viewer.session, viewer.organization_id, account.id)
    return form.show(request, "leave.html", only_owner=alone)


@router.get("/{organization_id}/export.zip")
def export_organization(viewer: ViewerDep) -> Response:
    return download_archive(viewer)


@router.get("/{organization_id}/delete")
def ask_to_delete(request: Request, viewer: ViewerDep) -> Response:
    return Form().show(request, "delete.html", workspaces=len(OpenWorkspace.all(viewer)))


@router.post("/{organization_id}/delete")
def delete_organization(request: Request, viewer: ViewerDep, account: AccountDep, form: Posted) -> Response:
    assert viewer.organization is not None
    with form.attempt(viewer):
        if form["name"].strip() != viewer.organization.name:
            raise refusal("name", "that is not its name")
        confirmed_user(request, viewer, form, "current")
        organizations.delete_organization(viewer.session, viewer.organization_id, account.id)
        return redirect("/organizations", f"Deleted {viewer.organization.name}.")
    return form.show(request, "delete.html", workspaces=len(OpenWorkspace.all(viewer)))
