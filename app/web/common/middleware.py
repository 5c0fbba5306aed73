"""What holds for every request, whichever route it reaches."""

import asyncio
from http import HTTPStatus

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_FORM_OVERHEAD = 64 * 1024  # so that a file of exactly the limit fits in its form


class SecurityHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in (_HEADERS | {"Cache-Control": _caching(scope)}).items():
                    headers.setdefault(name, value)
            await send(message)

        await self.app(scope, receive, send_with_headers)


def _caching(scope: Scope) -> str:
    """Pages hold pay and competence, so they are never kept. A static file's `v` changes when it does."""
    if not scope["path"].startswith("/static/"):
        return "no-store"
    return "max-age=31536000, immutable" if scope["query_string"].startswith(b"v=") else "no-cache"


class OneAtATime:
    """Serves requests one at a time, in order of arrival. A slow one lets the next start beside it.

    Threads that compete for Python's interpreter lock are slower together than one after the other.
    """

    def __init__(self, app: ASGIApp, max_wait: float = 0.05) -> None:
        self.app = app
        self._max_wait, self._turn = max_wait, asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"].startswith(("/static/", "/healthz")):
            await self.app(scope, receive, send)
            return
        async with self._turn:
            answering = asyncio.ensure_future(self.app(scope, receive, send))
            await asyncio.wait([answering], timeout=self._max_wait)
        await answering


class SizeLimit:
    """Refuses a large body when it is first read. Starlette's own limit would not say how large."""

    def __init__(self, app: ASGIApp, megabytes: int) -> None:
        self.app = app
        self.megabytes = megabytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        length = dict(scope.get("headers", [])).get(b"content-length", b"")
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            self._check(int(length) if length.isdigit() else 0)
            message = await receive()
            received += len(message.get("body", b""))
            self._check(received)
            return message

        await self.app(scope, receive_within_limit, send)

    def _check(self, size: int) -> None:
        if size > self.megabytes * 2**20 + _FORM_OVERHEAD:
            message = f"That is more than the {self.megabytes} MB that Muster takes in one upload."
            raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message)
