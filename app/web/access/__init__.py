"""The only way for a view to get data: fetched with the viewer's rights, or refused.

Views read and write through these objects and not through the store, so that what a viewer may see and do is
decided here alone: `routes` says who may use a route, and `redaction` what is kept from them.
"""

from collections.abc import Iterator
from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPBearer
from sqlalchemy.orm import Session

from app.settings import Settings
from app.store.database import Database
from app.web.access.identity import identify
from app.web.access.origins import given_form_token, require_same_origin
from app.web.access.routes import audience_of, is_api
from app.web.access.runs import OpenPlan, OpenRun
from app.web.access.viewer import Account, Viewer
from app.web.access.workspaces import OpenScenario, OpenWorkspace

__all__ = ["Account", "OpenPlan", "OpenRun", "OpenScenario", "OpenWorkspace", "Viewer"]

# Fewer than there are connections or threads, so that requests cannot deadlock, each holding one and waiting
# for the other.
REQUESTS_AT_ONCE = 16
# Only for the OpenAPI document: `identify` reads the header.
API_TOKEN = HTTPBearer(auto_error=False, description="An API token, once Muster has accounts.")


class RedirectError(Exception):
    """Redirects the viewer, who must first sign in, set up accounts or pick an organization."""

    def __init__(self, address: str) -> None:
        self.address = address


async def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


def _session(request: Request) -> Iterator[Session]:
    database: Database = request.app.state.database
    with database.transaction() as session:
        yield session


SettingsDep = Annotated[Settings, Depends(_settings)]
# The scope makes the commit come before the response, so that a success that was reported is never undone.
SessionDep = Annotated[Session, Depends(_session, scope="function", max_concurrency=REQUESTS_AT_ONCE)]


def current_viewer(
    request: Request,
    form_token: Annotated[str, Depends(given_form_token)],
    session: SessionDep,
    settings: SettingsDep,
) -> Viewer:
    """Every route depends on this, whether it asks for it or not."""
    viewer = request.state.viewer = identify(request, session, settings)
    require_same_origin(request, viewer.account.form_token if viewer.account else None, form_token)
    audience = audience_of(request)
    if audience == "anyone":
        return viewer
    if viewer.account is None and not viewer.open_mode:
        raise RedirectError("/sign-in")
    if viewer.open_mode and audience in ("account", "manage") and not is_api(request):
        raise RedirectError("/setup")
    if audience != "account":
        if viewer.organization is None and not is_api(request):
            raise RedirectError("/organizations")
        viewer.require(audience)
    return viewer


ViewerDep = Annotated[Viewer, Depends(current_viewer)]


def _account(viewer: ViewerDep) -> Account:
    if viewer.account is None:
        raise RedirectError("/sign-in")
    return viewer.account


def _workspace(workspace_id: str, viewer: ViewerDep) -> OpenWorkspace:
    return OpenWorkspace.get(viewer, workspace_id)


def _run(run_id: str, viewer: ViewerDep) -> OpenRun:
    return OpenRun.get(viewer, run_id)


def _plan(plan_id: str, viewer: ViewerDep) -> OpenPlan:
    return OpenPlan.get(viewer, plan_id)


AccountDep = Annotated[Account, Depends(_account)]
WorkspaceDep = Annotated[OpenWorkspace, Depends(_workspace)]
RunDep = Annotated[OpenRun, Depends(_run)]
PlanDep = Annotated[OpenPlan, Depends(_plan)]
