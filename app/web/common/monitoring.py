"""For whoever operates Muster: health, readiness, metrics and a line of log for each request.

These routes need no sign-in, and tell nothing about any one organization.
"""

import logging
import secrets
import time
from collections.abc import Iterator
from http import HTTPMethod, HTTPStatus

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_LATEST, REGISTRY, Histogram, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from sqlalchemy.exc import SQLAlchemyError
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.store import attempts
from app.store.database import Database
from app.store.solver_faults import count_faults
from app.web.access.origins import may_be_open, require_local
from app.web.common.errors import API_PREFIX

router = APIRouter(tags=["operation"])

_REQUEST_SECONDS = Histogram(
    "muster_request_seconds", "Time to answer a request.", ["method", "route", "status"]
)
_POLLED = ("/healthz", "/readyz", "/metrics")
_log = logging.getLogger(__name__)


@router.get("/healthz")
async def health() -> dict[str, str]:
    """The server answers. If it does not, restart it."""
    return {"status": "ok"}


@router.get("/readyz", responses={HTTPStatus.SERVICE_UNAVAILABLE: {"description": "Not ready"}})
def readiness(request: Request) -> JSONResponse:
    """The database answers, and the server's own worker, if it has one, can start runs."""
    try:
        request.app.state.database.ping()
        checks = {"database": "ok"}
    except SQLAlchemyError:
        checks = {"database": "unreachable"}
    if worker := request.app.state.worker:
        checks["worker"] = worker.fault or "ok"
    ready = set(checks.values()) == {"ok"}
    return JSONResponse(checks, HTTPStatus.OK if ready else HTTPStatus.SERVICE_UNAVAILABLE)


@router.get("/metrics", response_class=Response)
def metrics(request: Request) -> Response:
    """In Prometheus's text format. Unless the server is for this computer alone, it takes a bearer token."""
    _require_monitor(request)
    content = generate_latest(REGISTRY) + generate_latest(_RunFigures(request.app.state.database))
    return Response(content, media_type=CONTENT_TYPE_LATEST)


def _require_monitor(request: Request) -> None:
    settings = request.app.state.settings
    token = settings.metrics_token.get_secret_value() if settings.metrics_token else ""
    given = request.headers.get("Authorization", "").removeprefix("Bearer ")
    if not token and may_be_open(settings):
        require_local(request)
    elif not (token and secrets.compare_digest(given.encode(), token.encode())):
        message = "Send the server's MUSTER_METRICS_TOKEN as a bearer token."
        raise HTTPException(HTTPStatus.UNAUTHORIZED, message, {"WWW-Authenticate": "Bearer"})


class _RunFigures:
    """Read from the database, so that they cover every worker."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def collect(self) -> Iterator[Metric]:
        try:
            with self._database.transaction() as session:
                counts, wait = attempts.count_by_state(session), attempts.longest_wait(session)
                faults = count_faults(session)
        except SQLAlchemyError:
            counts = None
        yield GaugeMetricFamily("muster_database_up", "Whether the database answers.", counts is not None)
        if counts is not None:
            runs = GaugeMetricFamily("muster_runs", "Stored runs.", labels=["state"])
            for state, count in counts.items():
                runs.add_metric([state], count)
            yield runs
            yield GaugeMetricFamily(
                "muster_queue_wait_seconds", "Age of the oldest waiting run.", wait.total_seconds()
            )
            made = CounterMetricFamily("muster_solver_faults", "Rejected plans and proofs.", labels=["kind"])
            for kind, count in faults.items():
                made.add_metric([kind], count)
            yield made


class RequestLogger:
    """Times and logs each request under its route's pattern: the address itself may hold a name."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"].startswith(("/static/", *_POLLED)):
            return await self.app(scope, receive, send)
        began, status = time.perf_counter(), 500

        async def send_and_note(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self.app(scope, receive, send_and_note)
        finally:
            seconds = round(time.perf_counter() - began, 4)
            method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
            route = _pattern(scope)
            _REQUEST_SECONDS.labels(method, route, status).observe(seconds)
            _log.info(
                "request", extra={"method": method, "route": route, "status": status, "seconds": seconds}
            )


def _pattern(scope: Scope) -> str:
    if "route" not in scope:
        return "unknown"
    # A route knows its path only from its own router down.
    prefix = API_PREFIX if scope["path"].startswith(API_PREFIX) else ""
    return prefix + str(scope["route"].path).removeprefix(prefix)
