"""A workspace's settings: its own fields, the lists of skills, resources and groups, and deleting it."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from fastapi import APIRouter, Request, Response

from app.model import competence_scales
from app.model.base import Entity
from app.model.workspace import Group, Workspace
from app.web.access import OpenRun, OpenWorkspace, WorkspaceDep
from app.web.common.forms.codecs import Codec
from app.web.common.paging import alphabetical, paged
from app.web.common.rendering import redirect, render_in
from app.web.workspaces import forms
from app.web.workspaces.editor import Editor, Posted
from app.web.workspaces.general import General
from app.web.workspaces.items import Kind, Section
from app.web.workspaces.list_urls import ITEM_LISTS
from app.web.workspaces.team_choice import TeamChoice

router = APIRouter(prefix="/workspaces/{workspace_id}")


def _add_form(
    path: str, template: str, fields: Sequence[str], codec: Callable[[OpenWorkspace], Codec]
) -> None:
    section = Section(tuple(fields))

    def editor(opened: OpenWorkspace, request: Request) -> Editor:
        current, own = section.get(opened.data.to_data()), codec(opened)
        return Editor(opened, request, template, section, current, own, {"codec": own})

    @router.get(path)
    def edit_settings(request: Request, opened: WorkspaceDep) -> Response:
        page = editor(opened, request)
        return page.show(page.filled())

    @router.post(path)
    def save_settings(request: Request, opened: WorkspaceDep, form: Posted) -> Response:
        return editor(opened, request).submit(form, f"/workspaces/{opened.id}{path}")


_add_form(
    "/settings",
    "workspaces/settings/general.html",
    [*forms.general().codecs],
    lambda opened: General(opened.data),
)
_add_form("/settings/rules", "workspaces/settings/rules.html", ["rules", "goal"], TeamChoice)
_add_form(
    "/settings/scale", "workspaces/settings/scale.html", ["scale"], lambda opened: forms.Scale(opened.data)
)


@router.get("/settings/skills")
def skills(request: Request, opened: WorkspaceDep) -> Response:
    workspace = opened.data
    holders, users = Counter(skill for _, skill in workspace.holdings), _users(workspace)
    sorts = {
        "people": lambda skill: holders[skill.id],
        "tasks": lambda skill: users[skill.id],
        "weight": lambda skill: skill.weight,
        "rate": lambda skill: skill.external_rate or 0,
    }
    return _list(
        opened,
        request,
        "skills",
        sorts,
        holders=holders,
        users=users,
        progress_of=competence_scales.progress_of,
    )


@router.get("/settings/resources")
def resources(request: Request, opened: WorkspaceDep) -> Response:
    users = _users(opened.data)
    return _list(opened, request, "resources", {"tasks": lambda resource: users[resource.id]}, users=users)


@router.get("/settings/groups")
def groups(request: Request, opened: WorkspaceDep) -> Response:
    projects = opened.data.project_by_id

    def members(group: Group) -> list[str]:
        return [projects[member].label for member in group.projects]

    return _list(opened, request, "groups", {}, members=members)


@router.get("/settings/data")
def data(request: Request, opened: WorkspaceDep) -> Response:
    return render_in(opened, request, "workspaces/settings/data.html")


@router.get("/delete")
def ask_to_delete_workspace(request: Request, opened: WorkspaceDep) -> Response:
    return render_in(opened, request, "workspaces/settings/delete.html", runs=len(OpenRun.all(opened)))


@router.post("/delete")
def delete_workspace(opened: WorkspaceDep) -> Response:
    name = opened.row.name
    opened.delete()
    return redirect(opened.viewer.in_organization("/"), f"Deleted {name}.")


def _list(
    opened: OpenWorkspace,
    request: Request,
    kind: Kind,
    sorts: dict[str, Callable[[Any], Any]],
    **context: Any,
) -> Response:
    items: list[Entity] = getattr(opened.data, kind)
    sorts = sorts | {"name": lambda item: alphabetical(item.label)}
    page = paged(request, items, text=lambda item: f"{item.id} {item.label}", sorts=sorts)
    return render_in(
        opened, request, f"workspaces/settings/{kind}.html", item_list=ITEM_LISTS[kind], page=page, **context
    )


def _users(workspace: Workspace) -> Counter[str]:
    """How many tasks need each skill and resource."""
    return Counter(need for task in workspace.task_by_id.values() for need in task.needs)
