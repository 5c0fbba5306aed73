"""Adding, changing and deleting a proposal, person, skill, resource or group.

An item is named in the query, as in `…/proposals/edit?id=P1`, because an id may hold any character.
"""

from dataclasses import replace
from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response

from app.model.dependents import label
from app.model.workspace import Workspace
from app.store.errors import ConflictError, NotFoundError
from app.web.access import OpenWorkspace, WorkspaceDep
from app.web.access.proposing import NOT_YOURS
from app.web.access.roles import ForbiddenError
from app.web.common.forms.codecs import Codec
from app.web.common.forms.entry import Entry
from app.web.common.paging import page_of
from app.web.common.rendering import redirect, render_in
from app.web.workspaces import forms
from app.web.workspaces.change import Edit
from app.web.workspaces.curve_preview import curve_preview
from app.web.workspaces.editor import Editor, Posted
from app.web.workspaces.items import Data, Item, Kind, fingerprint
from app.web.workspaces.list_urls import ITEM_LISTS, ItemList
from app.web.workspaces.refusal import Refusal
from app.web.workspaces.saving import Consequences, consequences_of, save

router = APIRouter(prefix="/workspaces/{workspace_id}")
_TASKS_PER_PAGE = 15
_FIRST_STEPS = {
    "skills": "Next, under People, say who has it.",
    "people": "Next, under Proposals, add the work that they could do.",
    "projects": "Add the others, then press “Find the best plan”.",
}


def _add_routes(item_list: ItemList) -> None:
    @router.get(f"/{item_list.path}/edit")
    def edit_item(request: Request, opened: WorkspaceDep, id: str | None = None) -> Response:
        editor = _editor(opened, request, Item(item_list.kind, id))
        form = editor.filled()
        if id is None:
            opened.viewer.require("propose")
            _begin(item_list.kind, form)
        return editor.show(form)

    @router.post(f"/{item_list.path}/edit")
    def save_item(request: Request, opened: WorkspaceDep, form: Posted, id: str | None = None) -> Response:
        try:
            editor = _editor(opened, request, Item(item_list.kind, id))
        except NotFoundError:
            return _offer_to_add_again(opened, request, Item(item_list.kind, id), form)
        then = _list_url(opened, item_list) + ("/edit" if form["_again"].text else "")
        step = "" if opened.data.projects or form["_again"].text else _FIRST_STEPS.get(item_list.kind, "")
        return editor.submit(form, then, f"Saved {form['name'].text.strip() or id}. {step}".rstrip())

    @router.get(f"/{item_list.path}/delete")
    def ask_to_delete(request: Request, opened: WorkspaceDep, id: str) -> Response:
        if not opened.may_edit(id):
            raise ForbiddenError(NOT_YOURS)
        return _confirmation(opened, request, Item(item_list.kind, id))

    @router.post(f"/{item_list.path}/delete")
    def delete_item(request: Request, opened: WorkspaceDep, form: Posted, id: str) -> Response:
        item = Item(item_list.kind, id)
        name = label(item.get(opened.data.to_data()))
        edit = Edit(item, None, seen=form["_seen"].text or None)
        try:
            save(opened, edit, lambda found: not found.all or form["_agreed"].text == found.fingerprint)
        except ConflictError:
            return _confirmation(opened, request, item, changed=True)
        return redirect(_list_url(opened, item_list), f"Deleted {name}.")


for each in ITEM_LISTS.values():
    _add_routes(each)


@router.get("/learning-curve")
def learning_curve(request: Request, opened: WorkspaceDep) -> Response:
    """The drawing beside a form's learning fields, as they are being typed."""
    typed = Entry.of(request.query_params.multi_items())["learning"]
    return render_in(
        opened, request, "workspaces/edit/curve.html", curve_preview=curve_preview(opened.data, typed)
    )


def _editor(opened: OpenWorkspace, request: Request, item: Item) -> Editor:
    workspace = opened.data
    current = item.get(workspace.to_data())
    tasks = page_of((current or {}).get("tasks", []), request.query_params.get("page", ""), _TASKS_PER_PAGE)
    codec = _codec(workspace, item.kind, current or {}, slice(tasks.first - 1, tasks.last))
    context: dict[str, Any] = {"item_list": ITEM_LISTS[item.kind], "tasks": tasks}
    if item.kind == "projects" and item.id and not opened.viewer.can.plan and opened.may_edit(item.id):
        context["obstacle"] = _on_deleting(opened, item)[1]
    return Editor(opened, request, f"workspaces/edit/{item.kind}.html", item, current, codec, context)


def _codec(workspace: Workspace, kind: Kind, current: Data, tasks: slice) -> Codec:
    if kind == "projects":
        return forms.project(workspace, current, tasks)
    others = {
        "people": forms.person,
        "skills": forms.skill,
        "resources": forms.resource,
        "groups": forms.group,
    }
    return others[kind](workspace, current)


def _begin(kind: Kind, form: Entry) -> None:
    """What nearly everyone would add to a new item. A row that stays empty is ignored."""
    if kind == "projects":
        form["tasks"].add_row()["work"].add_row()
    elif kind == "people":
        form["skills"].add_row()
    elif kind == "groups":
        form["projects"].add_row()
        form["projects"].add_row()


def _offer_to_add_again(opened: OpenWorkspace, request: Request, item: Item, form: Entry) -> Response:
    editor = _editor(opened, request, Item(item.kind))
    form["id"].text, form["_seen"].text = item.id or "", ""
    as_new = replace(editor, context=editor.context | {"action": request.url.path})
    return as_new.show(form, Refusal(deleted=True))


def _confirmation(opened: OpenWorkspace, request: Request, item: Item, changed: bool = False) -> Response:
    current = item.get(opened.data.to_data())
    consequences, obstacle = _on_deleting(opened, item)
    return render_in(
        opened,
        request,
        "workspaces/edit/delete.html",
        status=HTTPStatus.CONFLICT if changed else HTTPStatus.OK,
        item_list=ITEM_LISTS[item.kind],
        name=label(current),
        seen=fingerprint(current),
        consequences=consequences,
        obstacle=obstacle,
        changed=changed,
    )


def _on_deleting(opened: OpenWorkspace, item: Item) -> tuple[Consequences | None, str | None]:
    """What deleting the item would do, or else why this viewer may not delete it."""
    try:
        return consequences_of(opened, Edit(item, None)), None
    except ForbiddenError as error:
        return None, str(error)


def _list_url(opened: OpenWorkspace, item_list: ItemList) -> str:
    return f"/workspaces/{opened.id}/{item_list.path}"
