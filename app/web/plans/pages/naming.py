"""Giving a plan a name."""

from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from app.model.errors import InputError
from app.model.parsing import parse
from app.store.plan_names import Naming, usual_name
from app.web.access import OpenPlan, PlanDep
from app.web.common.rendering import redirect, render_in

router = APIRouter()


@router.get("/plans/{plan_id}/rename")
def ask_for_name(request: Request, plan: PlanDep) -> Response:
    return _form(request, plan, plan.name)


@router.post("/plans/{plan_id}/rename")
def rename(request: Request, plan: PlanDep, name: Annotated[str, Form()] = "") -> Response:
    try:
        plan.rename(parse(Naming, {"name": name.strip() or None}).name)
    except InputError as error:
        return _form(request, plan, name, error.faults[0].message)
    return redirect(f"/plans/{plan.id}", "Renamed the plan.")


def _form(request: Request, plan: OpenPlan, name: str, error: str | None = None) -> Response:
    return render_in(
        plan.workspace,
        request,
        "plans/rename.html",
        status=HTTPStatus.UNPROCESSABLE_ENTITY if error else HTTPStatus.OK,
        workspace=plan.snapshot,
        plan=plan,
        name=name,
        usual=usual_name(plan.run.row, plan.row),
        error=error,
    )
