"""Scenarios: their list, their form, and running and deleting one."""

from fastapi import APIRouter, Request, Response

from app.advise.scenarios.overrides import apply, describe
from app.model.errors import InputError
from app.model.parsing import parse
from app.solve import Request as Search
from app.store.errors import ConflictError
from app.web.access import OpenRun, OpenScenario, OpenWorkspace, WorkspaceDep
from app.web.common.forms.entry import Entry
from app.web.common.forms.figures import Figures
from app.web.common.rendering import redirect, render_in
from app.web.decisions import scenarios
from app.web.decisions.forms import fits_form, scenario_form
from app.web.decisions.scenarios import ScenarioDep
from app.web.runs.searches import SearchView
from app.web.workspaces.choices import Choices, FormChoices
from app.web.workspaces.editor import Posted
from app.web.workspaces.refusal import Refusal, calendar_mark

router = APIRouter(prefix="/workspaces/{workspace_id}/scenarios")


@router.get("")
def list_scenarios(request: Request, opened: WorkspaceDep) -> Response:
    searches, workspace = OpenRun.all(opened), opened.data
    rows = [
        (
            each,
            describe(workspace, each.overrides),
            (run := scenarios.latest(each, searches)) and SearchView(run),
        )
        for each in opened.scenarios()
    ]
    return render_in(
        opened, request, "decisions/scenarios.html", rows=rows, baseline=scenarios.baseline(searches)
    )


@router.get("/new")
def new_scenario(request: Request, opened: WorkspaceDep) -> Response:
    return _show(opened, request, None, Entry())


@router.post("/new")
def create_scenario(request: Request, opened: WorkspaceDep, form: Posted) -> Response:
    return _submit(opened, request, None, form)


@router.get("/{scenario_id}")
def edit_scenario(request: Request, scenario: ScenarioDep) -> Response:
    if not fits_form(scenario.overrides.to_data()):
        raise InputError("This scenario holds more detail than the form can show. Change it by the API.")
    return _show(scenario.workspace, request, scenario, _filled(scenario))


@router.post("/{scenario_id}")
def save_scenario(request: Request, scenario: ScenarioDep, form: Posted) -> Response:
    return _submit(scenario.workspace, request, scenario, form)


@router.post("/{scenario_id}/run")
def run_scenario(request: Request, scenario: ScenarioDep) -> Response:
    try:
        apply(scenario.workspace.data, scenario.overrides)
    except InputError as error:  # the data has changed since it was saved
        form = _filled(scenario)
        return _show(scenario.workspace, request, scenario, form, _refusal(error, form))
    return redirect(f"/runs/{scenarios.run(scenario, Search()).id}")


@router.get("/{scenario_id}/delete")
def ask_to_delete_scenario(request: Request, scenario: ScenarioDep) -> Response:
    return render_in(scenario.workspace, request, "decisions/delete_scenario.html", scenario=scenario)


@router.post("/{scenario_id}/delete")
def delete_scenario(scenario: ScenarioDep) -> Response:
    scenario.delete()
    return redirect(f"/workspaces/{scenario.workspace.id}/scenarios", "Deleted the scenario.")


def _filled(scenario: OpenScenario) -> Entry:
    """The form, filled in from the saved scenario."""
    form, row = Entry(), scenario.row
    saved = {"name": row.name, "revision": row.revision, "overrides": scenario.overrides.to_data()}
    codec = scenario_form(scenario.workspace.data)
    codec.show(saved, form)
    codec.read(form)  # reading records which field each fault would belong to
    return form


def _submit(opened: OpenWorkspace, request: Request, existing: OpenScenario | None, form: Entry) -> Response:
    """Handle a posted form: add or remove a row, show it again with its faults, or save it."""
    if form["_add"].text:
        return _show(opened, request, existing, form, added=form.find(form["_add"].text).add_row().name)
    if form["_remove"].text:
        form.remove(form["_remove"].text)
        return _show(opened, request, existing, form)
    if stale := Refusal.unless_on(opened.data.calendar, form):
        return _show(opened, request, existing, form, stale)
    if existing:
        form.recall(_filled(existing))
    data = scenario_form(opened.data).read(form)
    if refusal := Refusal() if form.failed else Refusal.unless_agreed(form):
        return _show(opened, request, existing, form, refusal)
    try:
        saved = scenarios.save(opened, parse(scenarios.Scenario, data), existing)
    except ConflictError:
        assert existing is not None
        theirs = _filled(existing)
        form.compare(theirs)
        form["revision"].text = theirs["revision"].text  # having been told, the user may now save over it
        return _show(opened, request, existing, form, Refusal(conflict=True))
    except InputError as error:
        return _show(opened, request, existing, form, _refusal(error, form))
    if form["_run"].text:
        return run_scenario(request, saved)
    return redirect(f"/workspaces/{opened.id}/scenarios", "Saved the scenario.")


def _refusal(error: InputError, form: Entry) -> Refusal:
    # Faults from `apply` have locations without the prefix `overrides`.
    form.sources.update(form["overrides"].children.items())
    return Refusal.of(error, form)


def _show(
    opened: OpenWorkspace,
    request: Request,
    scenario: OpenScenario | None,
    form: Entry,
    refusal: Refusal | None = None,
    added: str | None = None,
) -> Response:
    workspace = opened.data
    form["_calendar"].text = form["_calendar"].text or calendar_mark(workspace.calendar)
    return render_in(
        opened,
        request,
        "decisions/scenario.html",
        status=refusal.status if refusal else 200,
        action=f"/workspaces/{opened.id}/scenarios/{scenario.id if scenario else 'new'}",
        scenario=scenario,
        form=form,
        refusal=refusal or Refusal(),
        added=added,
        figures=Figures(workspace),
        choices=FormChoices(workspace, form),
        people=Choices("people", {each.id: each.label for each in workspace.people}),
        resources=Choices("resources", {each.id: each.label for each in workspace.resources}),
    )
