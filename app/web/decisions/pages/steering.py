"""Forcing a project in or out, or pinning its start, from the plan itself."""

from http import HTTPStatus

from fastapi import APIRouter, Request, Response

from app.advise.scenarios.overrides import Overrides
from app.model.errors import InputError
from app.model.parsing import parse
from app.solve import Request as Search
from app.store.errors import NotFoundError
from app.web.access import OpenPlan, PlanDep
from app.web.common.forms.codecs import Required
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import period
from app.web.common.rendering import redirect, render_in
from app.web.runs.steering import spending_cap, steer
from app.web.workspaces.choices import FormChoices
from app.web.workspaces.editor import Posted

router = APIRouter()


@router.get("/plans/{plan_id}/steer")
def ask_how_to_steer(request: Request, plan: PlanDep, project: str) -> Response:
    return _form(request, plan, Entry.of([("project", project)]))


@router.post("/plans/{plan_id}/steer")
def steer_plan(request: Request, plan: PlanDep, form: Posted) -> Response:
    project, decision = form["project"].text, form["decision"].text
    if decision != "pin":
        overrides = parse(Overrides, {"decisions": {project: decision}})
        # After a why-not answer, the search gets as long as the answer had.
        seconds = form["seconds"].text
        time_limit = parse(Search, {"time_limit": seconds}).time_limit if seconds else None
        return redirect(f"/runs/{steer(plan, overrides, time_limit=time_limit).id}")
    if (start := Required(period(plan.snapshot.calendar)).read(form["start"])) is not None:
        try:
            return redirect(f"/runs/{steer(plan, parse(Overrides, {'starts': {project: start}})).id}")
        except InputError as error:
            if not error.faults[0].location:
                raise
            form["start"].error = error.faults[0].message
    return _form(request, plan, form)


def _form(request: Request, plan: OpenPlan, form: Entry) -> Response:
    workspace = plan.snapshot
    if (project := workspace.project_by_id.get(form["project"].text)) is None:
        raise NotFoundError("proposal")
    return render_in(
        plan.workspace,
        request,
        "decisions/steer.html",
        status=HTTPStatus.UNPROCESSABLE_ENTITY if form.failed else HTTPStatus.OK,
        workspace=workspace,
        plan=plan,
        name=plan.name,
        project=project,
        scheduled=next((each for each in plan.report.chosen if each.project.id == project.id), None),
        cap=spending_cap(plan),
        form=form,
        choices=FormChoices(workspace, form),
    )
