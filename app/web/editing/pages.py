"""The forms and the Gantt chart's handles that edit a plan."""

from http import HTTPStatus
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Query, Request, Response

from app.advise.replan.edits.actions import EDITS, AddLock, LiftLock
from app.advise.replan.edits.swap import handovers, keeps, projects_of
from app.advise.replan.locks import Aspect, Lock
from app.model.errors import Fault, InputError
from app.model.grouping import grouped
from app.model.parsing import parse
from app.model.workspace import Workspace
from app.store.errors import NotFoundError
from app.web.access import PlanDep, WorkspaceDep
from app.web.access.locks import OpenLocks
from app.web.common.forms.codecs import Scalar
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import ID, period
from app.web.common.forms.figures import Figures
from app.web.common.rendering import is_partial, redirect, render_in
from app.web.editing.edits import carry_out, draft_of, undo
from app.web.workspaces.editor import Posted

router = APIRouter()


@router.post("/plans/{plan_id}/edit")
def edit_plan(
    request: Request, plan: PlanDep, form: Posted, projects: Annotated[list[str] | None, Form()] = None
) -> Response:
    """The form's `then` is the page of the new plan to open, such as "/schedule"."""
    if (kind := EDITS.get(form["action"].text)) is None:
        raise NotFoundError("edit")
    given = _read(plan.snapshot, form) | {"projects": projects}
    edit = parse(kind, {name: given[name] for name in kind.model_fields if given[name] is not None})
    run, notice = carry_out(plan, edit), None
    if isinstance(edit, AddLock | LiftLock):
        what = Lock(edit.project, edit.aspect).label(plan.snapshot)
        notice = f"Locked {what}, for new searches too." if isinstance(edit, AddLock) else f"Released {what}."
    return _go_to(request, f"/runs/{run.id}?{urlencode({'then': form['then'].text})}", notice)


def _read(workspace: Workspace, form: Entry) -> dict[str, Any]:
    when = period(workspace.calendar)
    codecs: dict[str, Scalar] = {
        **dict.fromkeys(("project", "task", "person", "other", "aspect"), ID),
        "work": Figures(workspace).work(),
        "first": when,
        "last": when,
    }
    given = {name: codec.read(form[name]) for name, codec in codecs.items()}
    if form.failed:
        raise InputError(Fault(error, name.capitalize()) for name in codecs if (error := form[name].error))
    return given


def _go_to(request: Request, address: str, notice: str | None) -> Response:
    """htmx sends the edits, so that a refusal leaves the page as it is. It needs a header to change page."""
    response = redirect(address, notice)
    if is_partial(request):
        response.status_code = HTTPStatus.NO_CONTENT
        response.headers["HX-Redirect"] = address
    return response


@router.post("/plans/{plan_id}/undo")
def undo_step(plan: PlanDep, then: Annotated[str, Form()] = "") -> Response:
    page = then if then.startswith("/") else ""
    return redirect(f"/plans/{undo(plan).id}{page}", "Undone. The other plan is still listed under Plans.")


@router.get("/plans/{plan_id}/swap")
def ask_what_to_swap(
    request: Request,
    plan: PlanDep,
    person: str,
    other: str,
    projects: Annotated[list[str] | None, Query()] = None,
    ticked: bool = False,
    then: str = "",
) -> Response:
    """All their projects are ticked at first, unless some are given."""
    draft = draft_of(plan)
    pair = draft.person(person), draft.person(other)
    theirs = projects_of(draft, pair)
    locked = [id for id in theirs if Lock(id, "team") in draft.locks]
    chosen = [id for id in theirs if id not in locked and (id in projects if projects else not ticked)]
    found = grouped(handovers(draft, pair, chosen), lambda each: draft.workspace.project_of[each.task.id].id)
    return render_in(
        plan.workspace,
        request,
        "editing/swap.html",
        workspace=plan.snapshot,
        plan=plan,
        pair=pair,
        members={id: [each for each in pair if draft.rows(id, each.id)] for id in theirs},
        locked=locked,
        handovers={id: [(each, keeps(draft, each)) for each in its] for id, its in found.items()},
        exchanges=any(each.taken for its in found.values() for each in its),
        then=then if then.startswith("/") else "",
    )


@router.post("/workspaces/{workspace_id}/locks/lift")
def lift_lock(
    opened: WorkspaceDep, project: Annotated[str, Form()], aspect: Annotated[Aspect, Form()]
) -> Response:
    OpenLocks(opened).lift([lock := Lock(project, aspect)])
    return redirect(f"/workspaces/{opened.id}/plans", f"New searches may change {lock.label(opened.data)}.")
