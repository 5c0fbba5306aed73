"""Where a request comes from and what it was sent to: the guards against other web pages."""

import hmac
import ipaddress
import logging
from functools import cache

from fastapi import Request

from app.settings import Settings
from app.web.access.roles import ForbiddenError
from app.web.access.routes import is_api

FORM_TOKEN_FIELD = "_csrf"
_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip")
_FORM_TYPES = ("application/x-www-form-urlencoded", "multipart/form-data")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def may_be_open(settings: Settings) -> bool:
    """Whether only this computer can reach the server, so that it can do without accounts."""
    return is_loopback(settings.host) and settings.public_url is None


def require_local(request: Request) -> None:
    """Another site can point its own name at 127.0.0.1, and a proxy can pass on the whole world."""
    host = request.headers.get("host", "")
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    if not is_loopback(name) or any(header in request.headers for header in _PROXY_HEADERS):
        raise ForbiddenError(
            "Muster has no accounts yet, so it answers only at localhost, and not through a proxy.\n"
            "To use it at this address, set MUSTER_PUBLIC_URL and start it again."
        )


def client_address(request: Request) -> str:
    """The limits on sign-in count by this, so the operator is told if it can only be their proxy's."""
    address = request.client.host if request.client else ""
    forwarded = request.headers.get("x-forwarded-for")
    untrusted = forwarded and address not in forwarded  # or uvicorn would have taken it from there
    missing = not forwarded and public_address(request).startswith("https:")  # Muster itself speaks no TLS
    if untrusted or missing:
        _warn_of_hidden_addresses()
    return address


@cache
def _warn_of_hidden_addresses() -> None:
    advice = "Have it set X-Forwarded-For, and name it in FORWARDED_ALLOW_IPS."
    logging.getLogger(__name__).warning("proxy hides client addresses", extra={"advice": advice})


def public_address(request: Request) -> str:
    """What a link that is passed on to someone else begins with."""
    settings: Settings = request.app.state.settings
    return (settings.public_url or str(request.base_url)).rstrip("/")


def require_same_origin(request: Request, expected_token: str | None, given_token: str) -> None:
    """A browser says where a request comes from. If it does not, a session's request must hold its token."""
    if request.method in ("GET", "HEAD"):
        return
    if site := request.headers.get("sec-fetch-site"):
        trusted = site in ("same-origin", "none")
    elif origin := request.headers.get("origin"):
        own = f"{request.scope['scheme']}://{request.headers.get('host', '')}"
        trusted = origin.lower() in (own.lower(), public_address(request).lower())
    elif expected_token and not hmac.compare_digest(
        given_token.encode(errors="replace"), expected_token.encode()
    ):
        hint = "A script needs an API token." if is_api(request) else "Load the page again, and repeat it."
        raise ForbiddenError(f"Muster cannot tell that this came from one of its own pages. {hint}")
    else:
        trusted = True
    if not trusted:
        raise ForbiddenError("This came from a page of another site, so Muster has changed nothing.")


async def given_form_token(request: Request) -> str:
    """The body is read for it only where it may be needed."""
    headers = request.headers
    needed = "cookie" in headers and not ("origin" in headers or "sec-fetch-site" in headers)
    if needed and not is_api(request) and headers.get("content-type", "").startswith(_FORM_TYPES):
        return str((await request.form()).get(FORM_TOKEN_FIELD, ""))
    return ""
