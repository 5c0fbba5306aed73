"""One's own account: name, password, sessions and API tokens."""

from fastapi import APIRouter, Request, Response

from app.store import credentials, history, users
from app.store.tables import UserRow
from app.web.access import Account, AccountDep, Viewer, ViewerDep, identity
from app.web.access.origins import public_address
from app.web.accounts.forms import Form, Posted, confirmed_user
from app.web.accounts.handover import MINUTES_SHOWN, hand_over, secret_of
from app.web.common.rendering import redirect

router = APIRouter(prefix="/account")


@router.get("")
def show_account(request: Request, viewer: ViewerDep, account: AccountDep) -> Response:
    return _page(request, viewer, account, Form())


@router.post("")
def save_account(request: Request, viewer: ViewerDep, account: AccountDep, form: Posted) -> Response:
    with form.attempt(viewer):
        if users.plain_email(form["email"]) != account.email:
            confirmed_user(request, viewer, form, "confirmation")
        user = viewer.session.get_one(UserRow, account.id)
        users.update_user(viewer.session, user, form["email"], form["name"])
        if (user.name, user.email) != (account.name, account.email):
            # The history names people, so a change of name must be recorded there.
            for each in account.organizations:
                text = f"Became {user.name} ({user.email})"
                history.record(viewer.session, each.id, text, actor=account.name, actor_email=account.email)
        return _back(viewer, "Saved.")
    return _page(request, viewer, account, form)


@router.post("/password")
def change_password(request: Request, viewer: ViewerDep, account: AccountDep, form: Posted) -> Response:
    with form.attempt(viewer):
        user = confirmed_user(request, viewer, form, "current")
        users.set_password(viewer.session, user, form["password"])
        response = _back(viewer, "Your password is changed. Other sessions and all tokens have ended.")
        return identity.sign_in(request, response, viewer.session, user)
    return _page(request, viewer, account, form)


@router.post("/sessions/end")
def end_other_sessions(viewer: ViewerDep, account: AccountDep) -> Response:
    credentials.delete_other_sign_ins(viewer.session, account.id, account.sign_in_id)
    return _back(viewer, "You are signed out everywhere else.")


@router.post("/sessions/{sign_in_id}/end")
def end_session(viewer: ViewerDep, account: AccountDep, sign_in_id: str) -> Response:
    credentials.delete_sign_in(viewer.session, account.id, sign_in_id)
    return _back(viewer, "That browser is signed out.")


@router.post("/tokens")
def make_token(request: Request, viewer: ViewerDep, account: AccountDep, form: Posted) -> Response:
    with form.attempt(viewer, name="token"):
        secret = credentials.create_token(viewer.session, viewer.organization_id, account.id, form["token"])
        viewer.record(f"Made the API token {users.plain_name(form['token'])}")
        token = credentials.find_token(viewer.session, secret)
        assert token is not None
        return hand_over(request, viewer.in_organization(f"/account/tokens/{token.id}"), secret)
    return _page(request, viewer, account, form)


@router.get("/tokens/{token_id}")
def show_token(request: Request, viewer: ViewerDep, account: AccountDep, token_id: str) -> Response:
    secret = secret_of(request, credentials.get_token(viewer.session, account.id, token_id))
    site = public_address(request)
    return Form().show(request, "token.html", secret=secret, address=site, minutes=MINUTES_SHOWN)


@router.post("/tokens/{token_id}/revoke")
def revoke_token(viewer: ViewerDep, account: AccountDep, token_id: str) -> Response:
    token = credentials.delete_token(viewer.session, account.id, token_id)
    return _back(viewer, f"The token {token.name} no longer works.")


def _back(viewer: Viewer, notice: str) -> Response:
    return redirect(viewer.in_organization("/account"), notice)


def _page(request: Request, viewer: Viewer, account: Account, form: Form) -> Response:
    form.typed = {"name": account.name, "email": account.email} | form.typed
    return form.show(
        request,
        "account.html",
        sign_ins=credentials.list_sign_ins(viewer.session, account.id),
        tokens=credentials.list_tokens(viewer.session, account.id),
        names={each.id: each.name for each in account.organizations},
    )
