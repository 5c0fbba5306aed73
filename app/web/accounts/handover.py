"""Showing a new link or token on a page that can be reloaded without making another.

Muster stores only a secret's digest. So the browser that asked for it keeps it for a short while, in a cookie
that goes to that page alone.
"""

from fastapi import Request, Response

from app.store import credentials
from app.store.tables import LinkRow, TokenRow
from app.web.access.identity import is_secure
from app.web.common.rendering import redirect

MINUTES_SHOWN = 5
_COOKIE = "secret"


def hand_over(request: Request, address: str, secret: str) -> Response:
    response = redirect(address)
    response.set_cookie(
        _COOKIE,
        secret,
        max_age=60 * MINUTES_SHOWN,
        path=address.partition("?")[0],
        secure=is_secure(request),
        httponly=True,
        samesite="strict",
    )
    return response


def secret_of(request: Request, row: LinkRow | TokenRow) -> str | None:
    secret = request.cookies.get(_COOKIE, "")
    return secret if credentials.digest(secret) == row.digest else None
