"""Plans side by side, and settling on one."""

from http import HTTPStatus
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Query, Request, Response

from app.model.errors import InputError
from app.store.errors import NotFoundError
from app.web.access import OpenPlan, OpenRun, OpenWorkspace, PlanDep, WorkspaceDep
from app.web.common.rendering import redirect, render_in
from app.web.decisions.comparison import Comparison
from app.web.decisions.scenarios import baseline
from app.web.runs.searches import measures_shown

router = APIRouter()

_MOST_OFFERED = 60
_LONG_CHART = 25  # projects; beyond that, those that are the same everywhere hide the rest


@router.get("/workspaces/{workspace_id}/compare")
def compare(
    request: Request,
    opened: WorkspaceDep,
    plan: Annotated[list[str], Query(default_factory=list)],
    show: str = "",
) -> Response:
    if not request.query_params or show == "list":
        return _picker(opened, request, plan)
    try:
        comparison = Comparison(opened, plan)
    except NotFoundError:
        raise
    except InputError as error:
        return _picker(opened, request, plan, str(error))
    ids = [each.id for each in comparison.plans]
    narrowed = show == "differences" or (not show and len(comparison.projects) > _LONG_CHART)

    def link(first: str = ids[0], show: str = show) -> str:
        query = {"plan": list(dict.fromkeys([first, *ids])), "show": [show] if show else []}
        return f"{request.url.path}?{urlencode(query, doseq=True)}"

    return render_in(
        opened,
        request,
        "decisions/comparison.html",
        workspace=comparison.plans[0].snapshot,
        comparison=comparison,
        narrowed=narrowed,
        chart=comparison.chart(only_differences=narrowed),
        link=link,
    )


@router.get("/plans/{plan_id}/choose")
def ask_to_choose(request: Request, plan: PlanDep) -> Response:
    choice = plan.workspace.choice
    return _choosing(request, plan, choice.note if choice and plan.chosen else "")


@router.post("/plans/{plan_id}/choose")
def choose(
    request: Request,
    plan: PlanDep,
    note: Annotated[str, Form()] = "",
    only_note: Annotated[bool, Form()] = False,
) -> Response:
    was_chosen = plan.chosen
    if only_note and not was_chosen:
        return _choosing(request, plan, note, "This is no longer the chosen plan, so the note is not saved.")
    try:
        plan.choose(note.replace("\r\n", "\n").strip())
    except InputError as error:
        return _choosing(request, plan, note, error.faults[0].message)
    return redirect(f"/plans/{plan.id}", "Saved." if was_chosen else "This is now the chosen plan.")


@router.post("/plans/{plan_id}/unchoose")
def unchoose(plan: PlanDep) -> Response:
    if plan.chosen:
        plan.workspace.withdraw_choice()
    return redirect(f"/plans/{plan.id}", "This is no longer the chosen plan.")


def _choosing(request: Request, plan: OpenPlan, note: str, error: str | None = None) -> Response:
    choice = plan.workspace.choice
    replaced = OpenPlan.get(plan.workspace.viewer, choice.plan_id) if choice and not plan.chosen else None
    return render_in(
        plan.workspace,
        request,
        "decisions/choose.html",
        status=HTTPStatus.UNPROCESSABLE_ENTITY if error else HTTPStatus.OK,
        workspace=plan.snapshot,
        plan=plan,
        replaced=replaced,
        note=note,
        error=error,
    )


def _picker(opened: OpenWorkspace, request: Request, ticked: list[str], error: str | None = None) -> Response:
    """The chosen plan, those ticked, and those of recent searches. A front's are ticked in its explorer."""
    choice = opened.choice
    wanted = [*([choice.plan_id] if choice else []), *ticked[:_MOST_OFFERED]]
    plans = {
        each.id: each
        for each in (OpenPlan.get(opened.viewer, id) for id in wanted)
        if each.workspace.id == opened.id
    }
    searches = OpenRun.all(opened, limit=_MOST_OFFERED)
    if today := baseline(searches):
        plans.setdefault(today.id, today)
    for run in searches:
        if run.plans and not run.row.active and not run.row.input.get("front"):
            plans.setdefault(run.plans[0].id, run.plans[0])
    return render_in(
        opened,
        request,
        "decisions/plans.html",
        status=HTTPStatus.UNPROCESSABLE_ENTITY if error else HTTPStatus.OK,
        plans=list(plans.values()),
        measures=measures_shown(list(plans.values())),
        ticked=ticked or list(plans)[:2],
        choice=choice,
        error=error,
    )
