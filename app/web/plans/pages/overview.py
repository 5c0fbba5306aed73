"""A plan's overview, and its downloads."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter, Request, Response

from app.report.portfolio import ChosenProject, LeftOutProject
from app.web.access import PlanDep
from app.web.common.paging import alphabetical, page_of, paged
from app.web.plans.download import download
from app.web.plans.frame import render_plan
from app.web.plans.team_cost import TeamCost

router = APIRouter()

_PAGE_SIZE = 50
_SORTS: dict[str, Callable[[ChosenProject], Any]] = {
    "name": lambda each: alphabetical(each.project.label),
    "start": lambda each: each.when.start,
    "finish": lambda each: each.when.end,
    "team": lambda each: each.team_size,
    "value": lambda each: each.value,
    "cost": lambda each: each.cost,
    "net": lambda each: each.value - each.cost,
}


@router.get("/plans/{plan_id}")
def overview(request: Request, plan: PlanDep) -> Response:
    report = plan.report
    chosen = paged(request, report.chosen, text=_words, sorts=_SORTS, size=_PAGE_SIZE)
    matching = paged(request, report.left_out, text=_words, size=len(report.left_out) + 1).rows
    left_out = page_of(matching, request.query_params.get("left", ""), _PAGE_SIZE)
    return render_plan(
        request, "overview.html", plan, chosen=chosen, left_out=left_out, team_cost=TeamCost(plan)
    )


def _words(each: ChosenProject | LeftOutProject) -> str:
    return f"{each.project.id} {each.project.label} {each.project.department or ''}"


@router.get("/plans/{plan_id}/export.{format}")
def export_plan(
    plan: PlanDep, format: str, person: str | None = None, team: str | None = None, project: str | None = None
) -> Response:
    return download(plan.report, format, person, team, project)
