"""Refusals and failures as responses: JSON for the API, and the error page for everything else."""

import json
import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from http import HTTPStatus
from urllib.parse import quote, urlencode

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, PlainTextResponse
from pydantic import BaseModel, Field
from sqlalchemy.exc import IntegrityError, OperationalError
from starlette.exceptions import HTTPException

from app.model.errors import Fault, InputError
from app.runs.submit import QueueFullError
from app.store.credentials import DeadLinkError
from app.store.errors import ConflictError, NotFoundError
from app.web.access import RedirectError
from app.web.access.roles import ForbiddenError
from app.web.access.routes import API_PREFIX as API_PREFIX
from app.web.access.routes import is_api
from app.web.common.rendering import is_partial, redirect, render_error

_STATUS = {
    NotFoundError: HTTPStatus.NOT_FOUND,
    DeadLinkError: HTTPStatus.GONE,
    ConflictError: HTTPStatus.CONFLICT,
    QueueFullError: HTTPStatus.TOO_MANY_REQUESTS,
}
_PAGE_LOST = (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND)
_RELOAD = {"HX-Refresh": "true"}
_log = logging.getLogger(__name__)


class Problem(BaseModel):
    """Why a request was refused."""

    detail: str = Field(description="Everything that is wrong, in words, one fault to a line.")
    faults: list[Fault] = []


def error_response(
    request: Request,
    status: int,
    message: str,
    faults: Sequence[Fault] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    # A fault may quote what was sent, and JSON can carry halves of characters that UTF-8 cannot.
    message = message.encode(errors="replace").decode()
    if is_api(request):
        response: Response = _AsciiJSONResponse({"detail": message, "faults": [*map(asdict, faults)]}, status)
    elif is_partial(request):
        response = _notice(request, status, message)
    else:
        response = render_error(request, status, message)
    response.headers.update(headers or {})
    return response


def _notice(request: Request, status: int, message: str) -> Response:
    """A short message that static/common/base.js shows over the page, in answer to a partial request.

    Where the page has lost what it shows, it is reloaded. That ends any polling, and says what happened.
    """
    lost = request.method == "GET" and status in _PAGE_LOST
    return PlainTextResponse(message, status, {"Muster-Notice": "true"} | (_RELOAD if lost else {}))


class _AsciiJSONResponse(JSONResponse):
    def render(self, content: object) -> bytes:
        return json.dumps(content).encode()


def handle_errors(app: FastAPI) -> None:
    app.exception_handler(InputError)(_refused)
    app.exception_handler(ForbiddenError)(_forbidden)
    app.exception_handler(RedirectError)(_redirect_viewer)
    app.exception_handler(RequestValidationError)(_malformed)
    app.exception_handler(HTTPException)(_http_error)
    app.exception_handler(IntegrityError)(_concurrent_change)
    app.exception_handler(OperationalError)(_database_unavailable)
    app.exception_handler(Exception)(_failed)


def _refused(request: Request, error: InputError) -> Response:
    known = (status for kind, status in _STATUS.items() if isinstance(error, kind))
    status = next(known, HTTPStatus.UNPROCESSABLE_ENTITY)
    headers = {"Retry-After": "30"} if status == HTTPStatus.TOO_MANY_REQUESTS else None
    return error_response(request, status, str(error), error.faults, headers)


def _forbidden(request: Request, error: ForbiddenError) -> Response:
    return error_response(request, HTTPStatus.FORBIDDEN, str(error))


def _redirect_viewer(request: Request, error: RedirectError) -> Response:
    if is_api(request):
        message = "This needs a valid API token, sent as `Authorization: Bearer TOKEN`."
        return error_response(
            request, HTTPStatus.UNAUTHORIZED, message, headers={"WWW-Authenticate": "Bearer"}
        )
    if is_partial(request):
        # htmx would follow a redirect, and put what it finds there into this page.
        if error.address != "/sign-in":
            return error_response(request, HTTPStatus.FORBIDDEN, "This page is no longer open to you.")
        message = "You are signed out. Sign in, in a new tab, and then try again here."
        return error_response(request, HTTPStatus.UNAUTHORIZED, message)
    if error.address != "/sign-in" or request.scope["path"] in ("/", "/sign-out"):
        return redirect(error.address)
    if request.method != "GET":
        # A redirect would lose what was typed.
        message = (
            "You are signed out, so nothing was saved.\nSign in, then reload this page to send it again."
        )
        return error_response(request, HTTPStatus.UNAUTHORIZED, message)
    here = f"{quote(request.scope['path'])}?{request.scope['query_string'].decode('latin-1')}".rstrip("?")
    return redirect(f"{error.address}?{urlencode({'next': here})}")


def _malformed(request: Request, error: RequestValidationError) -> Response:
    faults = [
        Fault(
            each["msg"].replace("Input should", "must"), ".".join(map(str, each["loc"][1:])), each["loc"][1:]
        )
        for each in error.errors()
    ]
    return _refused(request, InputError(faults))


def _http_error(request: Request, error: HTTPException) -> Response:
    return error_response(request, error.status_code, error.detail, headers=error.headers)


def _concurrent_change(request: Request, error: IntegrityError) -> Response:
    """A concurrent change broke a constraint, as when a run starts while its workspace is being deleted."""
    _log.warning("write refused by the database", exc_info=error)
    return _refused(request, ConflictError("Something that this depends on has just changed. Try again."))


def _database_unavailable(request: Request, error: OperationalError) -> Response:
    _log.warning("database unavailable", extra={"error": type(error.orig).__name__})
    message = "Muster cannot reach its database just now. Try again in a moment."
    return error_response(request, HTTPStatus.SERVICE_UNAVAILABLE, message, headers={"Retry-After": "5"})


def _failed(request: Request, error: Exception) -> Response:
    message = "Muster ran into a fault of its own, and changed nothing. The server's log has the details."
    return error_response(request, HTTPStatus.INTERNAL_SERVER_ERROR, message)
