"""Whole workspaces: listing, creating, replacing and deleting them."""

from datetime import datetime
from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Header, Response
from pydantic import BaseModel

from app.model.errors import InputError
from app.model.parsing import parse_workspace
from app.model.workspace import Workspace
from app.store.documents import workspace_json
from app.web.access import OpenWorkspace, SettingsDep, ViewerDep, WorkspaceDep
from app.web.common.bodies import JsonBody, json_response, takes
from app.web.common.errors import API_PREFIX

router = APIRouter(prefix="/workspaces", tags=["workspaces"])


class WorkspaceSummary(BaseModel):
    id: str
    name: str
    revision: int
    updated_at: datetime


@router.get("")
def list_workspaces(viewer: ViewerDep) -> list[WorkspaceSummary]:
    """The one changed last comes first."""
    return [_summary(workspace) for workspace in OpenWorkspace.all(viewer)]


@router.post("", status_code=HTTPStatus.CREATED, openapi_extra=takes(Workspace))
def create_workspace(
    body: JsonBody, viewer: ViewerDep, settings: SettingsDep, response: Response
) -> WorkspaceSummary:
    workspace = OpenWorkspace.create(viewer, parse_workspace(body, settings.limits))
    response.headers["Location"] = f"{API_PREFIX}/workspaces/{workspace.id}"
    return _summary(workspace)


@router.get("/{workspace_id}", response_model=Workspace)
def get_workspace(workspace: WorkspaceDep) -> Response:
    """The workspace as it went in. Its `ETag` is its revision."""
    return json_response(workspace_json(workspace.data), {"ETag": f'"{workspace.row.revision}"'})


@router.put("/{workspace_id}", openapi_extra=takes(Workspace))
def replace_workspace(
    body: JsonBody,
    workspace: WorkspaceDep,
    settings: SettingsDep,
    if_match: Annotated[
        str, Header(description="The revision that you read. If it is not the latest: 409.")
    ] = "*",
) -> WorkspaceSummary:
    """Replace the data. Runs and plans stay, and say that their data has changed."""
    data = parse_workspace(body, settings.limits)
    if if_match == "*":
        workspace.edit(lambda _: data)
    else:
        workspace.save(data, _revision(if_match))
    return _summary(workspace)


@router.delete("/{workspace_id}", status_code=HTTPStatus.NO_CONTENT)
def delete_workspace(workspace: WorkspaceDep) -> None:
    """Delete the workspace with its scenarios, runs and plans."""
    workspace.delete()


def _summary(workspace: OpenWorkspace) -> WorkspaceSummary:
    return WorkspaceSummary.model_validate(workspace.row, from_attributes=True)


def _revision(tag: str) -> int:
    try:
        return int(tag.removeprefix("W/").strip('"'))
    except ValueError:
        raise InputError('If-Match must hold a revision, such as "3".') from None
