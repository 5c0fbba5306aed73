"""Whom a token stands for, and their organization as a whole."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from app.store.organizations import Membership
from app.web.access import OpenWorkspace, ViewerDep
from app.web.accounts.archive import Event, download_archive

router = APIRouter(tags=["account"])


class Me(BaseModel):
    name: str | None = Field(description="Null while Muster has no accounts.")
    email: str | None
    organization: Membership | None


@router.get("/me")
def get_me(viewer: ViewerDep) -> Me:
    name, email = (viewer.account.name, viewer.account.email) if viewer.account else (None, None)
    return Me(name=name, email=email, organization=viewer.organization)


@router.get("/history")
def list_history(
    viewer: ViewerDep,
    workspace_id: str | None = None,
    skip: Annotated[int, Query(ge=0, le=10**9)] = 0,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> list[Event]:
    """Who changed what, and who chose which plan. The newest comes first."""
    within = None if workspace_id is None else OpenWorkspace.get(viewer, workspace_id).id
    return [Event.model_validate(event) for event in viewer.history(within, skip, limit)]


@router.get(
    "/organization/export.zip", response_class=Response, responses={200: {"content": {"application/zip": {}}}}
)
def export_organization(viewer: ViewerDep) -> Response:
    """All of the organization's data, for an owner."""
    return download_archive(viewer)
