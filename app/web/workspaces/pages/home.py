"""The list of workspaces, and starting one from an example or from nothing."""

from datetime import date

from fastapi import APIRouter, Request, Response

from app.advise.team_size import USUAL_SIZE
from app.importing.examples import EXAMPLE_NAMES, FROM_PAPERS, load_example
from app.importing.mapping.table import MONEY
from app.model.errors import InputError
from app.model.parsing import parse_workspace
from app.store.errors import NotFoundError
from app.web.access import OpenWorkspace, SettingsDep, ViewerDep
from app.web.common.forms.entry import Entry
from app.web.common.paging import folded, paged
from app.web.common.rendering import redirect, render
from app.web.workspaces import forms
from app.web.workspaces.editor import Posted
from app.web.workspaces.inputs import Inputs
from app.web.workspaces.refusal import Refusal

router = APIRouter()
# A money resource lets a first proposal have a cost before there are skills or people.
_INPUTS = Inputs(forms.BLANK)
_BLANK = {"format": 1, "resources": [{"id": MONEY, "rate": 1}]}


@router.get("/")
def home(request: Request, viewer: ViewerDep) -> Response:
    page = paged(
        request,
        [workspace.row for workspace in OpenWorkspace.all(viewer)],
        text=lambda row: row.name,
        sorts={"name": lambda row: folded(row.name), "changed": lambda row: row.updated_at},
        size=20,
    )
    examples = {name: load_example(name) for name in EXAMPLE_NAMES}
    return render(
        request, "workspaces/home/index.html", page=page, sizes=viewer.workspace_sizes(), examples=examples
    )


@router.post("/examples/{name}")
def open_example(name: str, viewer: ViewerDep) -> Response:
    if name not in EXAMPLE_NAMES:
        raise NotFoundError("example")
    # A paper's example must give the paper's result.
    workspace = OpenWorkspace.create(viewer, load_example(name), "any" if name in FROM_PAPERS else USUAL_SIZE)
    notice = "This copy of the example is yours to change. Start with “Find the best plan”."
    return redirect(f"/workspaces/{workspace.id}/proposals", notice)


@router.get("/new")
def new_workspace(request: Request) -> Response:
    today, form = date.today(), Entry()
    next_month = date(today.year + today.month // 12, today.month % 12 + 1, 1)
    calendar = {"start": next_month, "period": "month", "periods": 12}
    forms.general().show({"currency": "EUR", "unit": "person-months", "calendar": calendar}, form)
    return render(request, "workspaces/home/new.html", form=form, inputs=_INPUTS, refusal=Refusal())


@router.post("/new")
def create_workspace(request: Request, viewer: ViewerDep, settings: SettingsDep, form: Posted) -> Response:
    data, refusal = forms.general().read(form), Refusal()
    if not form.failed:
        try:
            workspace = OpenWorkspace.create(
                viewer, parse_workspace(_BLANK | data, settings.limits), USUAL_SIZE
            )
            return redirect(f"/workspaces/{workspace.id}/proposals")
        except InputError as error:
            refusal = Refusal.of(error, form)
    return render(
        request, "workspaces/home/new.html", status=refusal.status, form=form, inputs=_INPUTS, refusal=refusal
    )
