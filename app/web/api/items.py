"""One proposal, person, skill, resource or group at a time, and a workspace's settings."""

from http import HTTPStatus
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Header, Query, Request, Response
from fastapi.responses import JSONResponse
from pydantic import create_model

from app.model.base import Entity, Record
from app.model.parsing import parse
from app.model.workspace import Group, Person, Project, Resource, Skill, Workspace
from app.web.access import OpenWorkspace, WorkspaceDep
from app.web.common.bodies import JsonBody, takes
from app.web.workspaces.change import Edit
from app.web.workspaces.items import Data, Item, Kind, Section, Target, fingerprint
from app.web.workspaces.saving import save

router = APIRouter(prefix="/workspaces/{workspace_id}", tags=["items"])

_MODELS: dict[Kind, type[Entity]] = {
    "projects": Project,
    "people": Person,
    "skills": Skill,
    "resources": Resource,
    "groups": Group,
}
_OWN_FIELDS: dict[str, Any] = {
    name: (field.annotation, field)
    for name, field in Workspace.model_fields.items()
    if name not in (*_MODELS, "format")
}
WorkspaceSettings = create_model("WorkspaceSettings", __base__=Record, **_OWN_FIELDS)
_SETTINGS = Section(tuple(_OWN_FIELDS))

IfMatch = Annotated[str, Header(description="The `ETag` that you read. If this item has changed since: 409.")]
Cascade = Annotated[
    bool,
    Query(
        description="Also take away what depends on removed parts, and figures that lie past a shorter "
        "horizon. Without it, a 409 lists that. Scenarios always follow the data."
    ),
]


def _add_routes(kind: Kind, model: type[Entity]) -> None:
    noun, one = model.__name__.lower(), f"/{kind}/{{item_id:path}}"

    @router.get(f"/{kind}", name=f"list_{kind}", response_model=list[model])  # type: ignore[valid-type]
    def list_items(workspace: WorkspaceDep) -> Response:
        return JSONResponse([item.to_data() for item in getattr(workspace.data, kind)])

    @router.post(
        f"/{kind}",
        name=f"add_{noun}",
        status_code=HTTPStatus.CREATED,
        response_model=model,
        openapi_extra=takes(model),
    )
    def add_item(body: JsonBody, workspace: WorkspaceDep, request: Request) -> Response:
        """Without an `id`, it is given one."""
        added = save(workspace, Edit(Item(kind), _checked(model, body)))
        response = _answer(workspace, added, HTTPStatus.CREATED)
        response.headers["Location"] = (
            f"{request.url.path}/{quote(added.get(workspace.data.to_data())['id'], safe='')}"
        )
        return response

    @router.get(one, name=f"get_{noun}", response_model=model)
    def get_item(item_id: str, workspace: WorkspaceDep) -> Response:
        return _answer(workspace, Item(kind, item_id))

    @router.put(one, name=f"replace_{noun}", response_model=model, openapi_extra=takes(model))
    def replace_item(
        item_id: str,
        body: JsonBody,
        workspace: WorkspaceDep,
        if_match: IfMatch = "*",
        cascade: Cascade = False,
    ) -> Response:
        edit = Edit(Item(kind, item_id), _checked(model, body), _seen(if_match))
        return _answer(workspace, _save(workspace, edit, cascade))

    @router.delete(one, name=f"delete_{noun}", status_code=HTTPStatus.NO_CONTENT)
    def delete_item(
        item_id: str, workspace: WorkspaceDep, if_match: IfMatch = "*", cascade: Cascade = False
    ) -> None:
        _save(workspace, Edit(Item(kind, item_id), None, _seen(if_match)), cascade)


for each in _MODELS.items():
    _add_routes(*each)


@router.get("/settings", response_model=WorkspaceSettings)
def get_settings(workspace: WorkspaceDep) -> Response:
    """The workspace without its lists."""
    return _answer(workspace, _SETTINGS)


@router.put("/settings", response_model=WorkspaceSettings, openapi_extra=takes(WorkspaceSettings))
def replace_settings(
    body: JsonBody, workspace: WorkspaceDep, if_match: IfMatch = "*", cascade: Cascade = False
) -> Response:
    """On a new calendar, dates stay the same dates and amounts per period are converted, in scenarios too.

    A setting that you change in the same request is taken as you give it. Each series is cut, or continued
    with its most usual value.
    """
    edit = Edit(_SETTINGS, parse(WorkspaceSettings, body).to_data(), _seen(if_match))
    return _answer(workspace, _save(workspace, edit, cascade))


def _save(workspace: OpenWorkspace, edit: Edit, cascade: bool) -> Target:
    return save(workspace, edit, lambda found: cascade or not found.cascades)


def _checked(model: type[Entity], body: Any) -> Data:
    """The body, once it has the model's shape. It may leave out its id."""
    if not isinstance(body, dict) or "id" in body:
        return parse(model, body).to_data()
    data = parse(model, body | {"id": "without an id"}).to_data()
    return {field: value for field, value in data.items() if field != "id"}


def _seen(if_match: str) -> str | None:
    return None if if_match == "*" else if_match.removeprefix("W/").strip('"')


def _answer(workspace: OpenWorkspace, target: Target, status: int = 200) -> Response:
    value = target.get(workspace.data.to_data())
    return JSONResponse(value, status, {"ETag": f'"{fingerprint(value)}"'})
