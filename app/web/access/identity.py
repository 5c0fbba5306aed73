"""Who is asking: a browser by its cookie, a script by its token, or anyone at this computer."""

from fastapi import Request, Response
from sqlalchemy.orm import Session

from app.settings import Settings
from app.store import credentials, organizations, users
from app.store.errors import ConflictError, NotFoundError
from app.store.organizations import DEFAULT_ORGANIZATION, Membership
from app.store.tables import SignInRow, TokenRow, UserRow
from app.web.access import origins
from app.web.access.routes import ORGANIZATION_PARAMETER, audience_of, is_api, tells_organization
from app.web.access.viewer import Account, Viewer

_WITHOUT_ACCOUNTS = Membership(DEFAULT_ORGANIZATION, "My organization", "owner")
_WHICH_ORGANIZATION = (
    "Muster cannot tell which of your organizations this is for, so nothing was saved.\n"
    "Load the page again, and repeat it."
)
_BROWSERS = {"Edg": "Edge", "Firefox": "Firefox", "Chrome": "Chrome", "Safari": "Safari"}
_SYSTEMS = {"Android": "Android", "like Mac": "iOS", "Windows": "Windows", "Mac": "macOS", "Linux": "Linux"}


def identify(request: Request, session: Session, settings: Settings) -> Viewer:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    proof: SignInRow | TokenRow | None = None
    if scheme.lower() == "bearer" and is_api(request):
        proof = credentials.find_token(session, token.strip())
    elif secret := request.cookies.get(_cookie_name(request)):
        proof = credentials.find_sign_in(session, secret)
    if proof is None:
        if origins.may_be_open(settings) and not users.any_users(session):
            origins.require_local(request)
            return Viewer(session, settings, _WITHOUT_ACCOUNTS)
        return Viewer(session, settings)
    user = session.get_one(UserRow, proof.user_id)
    if credentials.note_use(proof):
        session.commit()  # now, or SQLite would keep other writers waiting for the whole request
    own = organizations.memberships(session, user.id)
    if isinstance(proof, TokenRow):
        own = [each for each in own if each.id == proof.organization_id]
        account = Account(user.id, user.name, user.email, own)
    else:
        form_token = credentials.digest(f"form {request.cookies[_cookie_name(request)]}")
        account = Account(user.id, user.name, user.email, own, proof.id, form_token)
    return Viewer(session, settings, _organization(request, session, own, user.organization_id), account)


def _organization(
    request: Request, session: Session, own: list[Membership], usual: str | None
) -> Membership | None:
    """The one that the address belongs to or names, so that each tab keeps its own; else the usual one."""
    by_id = {each.id: each for each in own}
    if named := request.path_params.get("organization_id"):
        if named not in by_id:
            raise NotFoundError("organization")
        return by_id[named]
    if not is_api(request) and not tells_organization(request.scope["path"]):
        if (named := request.query_params.get(ORGANIZATION_PARAMETER)) in by_id:
            return by_id[named]
        if audience_of(request) not in ("anyone", "account"):
            if named:
                raise NotFoundError("organization")
            if request.method != "GET" and len(own) > 1:
                raise ConflictError(_WHICH_ORGANIZATION)
    holder = organizations.organization_of(session, request.path_params) if len(own) > 1 else None
    return by_id.get(holder or "") or by_id.get(usual or "") or next(iter(own), None)


def sign_in(request: Request, response: Response, session: Session, user: UserRow) -> Response:
    """Begin a new session in this browser, in place of any that it had."""
    sign_out(request, None, session)
    response.set_cookie(
        _cookie_name(request),
        credentials.create_sign_in(session, user.id, _device(request.headers.get("user-agent", ""))),
        max_age=int(credentials.SESSION_LIFETIME.total_seconds()),
        secure=is_secure(request),
        httponly=True,
        samesite="lax",
    )
    return response


def sign_out(request: Request, response: Response | None, session: Session) -> None:
    if row := credentials.find_sign_in(session, request.cookies.get(_cookie_name(request), "")):
        session.delete(row)
    if response:
        response.delete_cookie(_cookie_name(request), secure=is_secure(request), httponly=True)


def is_secure(request: Request) -> bool:
    return origins.public_address(request).startswith("https:")


def _cookie_name(request: Request) -> str:
    """With the prefix, a browser lets no other host of the same domain set it."""
    return "__Host-muster_session" if is_secure(request) else "muster_session"


def _device(user_agent: str) -> str:
    """Enough for someone to tell their own sessions apart."""
    browser, system = (
        next((name for mark, name in names.items() if mark in user_agent), None)
        for names in (_BROWSERS, _SYSTEMS)
    )
    return (browser or "A browser") + (f" on {system}" if system else "")
