"""Who changed what, and who chose which plan."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Request, Response

from app.store.errors import NotFoundError
from app.store.tables import EventRow
from app.web.access import OpenPlan, OpenWorkspace, Viewer, ViewerDep, WorkspaceDep
from app.web.common.paging import Page, page_of
from app.web.common.rendering import render, render_in

router = APIRouter()
_PAGE_SIZE = 50


@router.get("/history")
def organization_history(request: Request, viewer: ViewerDep) -> Response:
    existing = {workspace.id for workspace in OpenWorkspace.all(viewer)}
    return render(request, "accounts/history.html", existing=existing, **_listing(request, viewer, None))


@router.get("/workspaces/{workspace_id}/history")
def workspace_history(request: Request, opened: WorkspaceDep) -> Response:
    listing = _listing(request, opened.viewer, opened.id)
    return render_in(opened, request, "accounts/history.html", existing={opened.id}, **listing)


def _listing(request: Request, viewer: Viewer, workspace_id: str | None) -> dict[str, Any]:
    """A plan that was once chosen may since have been deleted, or be for planners only again."""
    page, plans = _page(request, viewer, workspace_id), set()
    for id in {event.plan_id for event in page.rows if event.plan_id}:
        with suppress(NotFoundError):
            plans.add(OpenPlan.get(viewer, id).id)
    return {"page": page, "plans": plans}


def _page(request: Request, viewer: Viewer, workspace_id: str | None) -> Page[EventRow]:
    """Only the rows that are shown are read."""
    empty: Page[EventRow] = Page([], 1, _PAGE_SIZE, viewer.history_length(workspace_id))
    number = page_of([None] * empty.total, request.query_params.get("page", ""), _PAGE_SIZE).number
    rows = viewer.history(workspace_id, (number - 1) * _PAGE_SIZE, _PAGE_SIZE)
    return replace(empty, rows=rows, number=number)
