"""The web application, put together."""

import pkgutil
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager
from importlib import import_module
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, Depends, FastAPI
from fastapi.concurrency import run_in_threadpool
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.staticfiles import StaticFiles
from starlette.types import ASGIApp

from app import paths, web
from app.runs.worker import Worker
from app.settings import Settings
from app.store.database import open_database
from app.web.access import API_TOKEN, current_viewer
from app.web.common import monitoring
from app.web.common.bodies import body_schemas
from app.web.common.errors import API_PREFIX, Problem, handle_errors
from app.web.common.middleware import SecurityHeaders, SizeLimit

_FORM_FIELDS = 100_000  # a form may have a field for each cell of a table


class Application(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        # Outside Starlette's server-error middleware, so that a crash is counted and its page gets the
        # headers.
        return monitoring.RequestLogger(SecurityHeaders(super().build_middleware_stack()))

    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            components = super().openapi()["components"]
            components["schemas"] = components["schemas"] | body_schemas()
        return super().openapi()


def create_app(settings: Settings) -> FastAPI:
    """Open the database, bringing it up to date, and mount every page and API route."""
    app = Application(
        title="Muster",
        summary="Choose which projects to do, when, and who works on what.",
        version=version("muster"),
        docs_url=None,  # FastAPI's viewers load their scripts from other sites
        redoc_url=None,
        separate_input_output_schemas=False,
        form_limits={"max_fields": _FORM_FIELDS, "max_part_size": settings.limits.upload_mb * 2**20},
        lifespan=_lifespan,
    )
    app.state.settings = settings
    app.state.database = open_database(settings.database)
    app.state.worker = None
    handle_errors(app)
    app.add_middleware(SizeLimit, megabytes=settings.limits.upload_mb)
    app.add_middleware(GZipMiddleware, compresslevel=3)
    _include_guarded_routes(app)
    app.include_router(monitoring.router)
    app.mount("/static", StaticFiles(directory=paths.STATIC))
    return app


def _include_guarded_routes(app: FastAPI) -> None:
    """Routers are found, not listed, so that none can be added without the check of who is asking.

    A common parent router would do the same, but FastAPI then matches each address twice.
    """
    guard = Depends(current_viewer)
    refusals: dict[int | str, dict[str, Any]] = {"4XX": {"model": Problem, "description": "Refused"}}
    for router in _routers("api"):
        app.include_router(
            router, prefix=API_PREFIX, dependencies=[guard, Depends(API_TOKEN)], responses=refusals
        )
    for router in _routers("pages"):
        app.include_router(router, dependencies=[guard], include_in_schema=False)


def _routers(kind: str) -> Iterator[APIRouter]:
    """The router of each module that is named `kind`, or lies in a package of that name."""
    for module in pkgutil.walk_packages(web.__path__, f"{web.__name__}."):
        if kind in module.name.split(".") and not module.ispkg:
            yield import_module(module.name).router


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    settings, database = app.state.settings, app.state.database
    app.state.worker = worker = Worker(settings, database) if settings.solvers else None
    try:
        yield
    finally:
        if worker:
            await run_in_threadpool(worker.close)
        database.close()
