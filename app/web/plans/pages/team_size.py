"""From a plan's page: what its small teams cost, and taking up or declining the offer of them."""

from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from app.advise.team_size import TeamSize
from app.solve import Request as Search
from app.web.access import OpenRun, PlanDep
from app.web.common.rendering import redirect, render
from app.web.plans.team_cost import TeamCost

router = APIRouter()


@router.get("/plans/{plan_id}/team-cost")
def show_team_cost(request: Request, plan: PlanDep) -> Response:
    """The part of the page that waits for the second search."""
    if not (cost := TeamCost(plan)).applies:
        return Response(status_code=HTTPStatus.NO_CONTENT)
    return render(request, "plans/team_cost.html", plan=plan, team_cost=cost)


@router.post("/plans/{plan_id}/team-cost")
def work_out_team_cost(plan: PlanDep) -> Response:
    cost = TeamCost(plan)
    if cost.applies and not cost.alternative and not (cost.search and cost.search.row.active):
        plan.compare_without_small_teams()
    return redirect(f"/plans/{plan.id}")


@router.post("/plans/{plan_id}/team-size")
def answer_offer(plan: PlanDep, size: Annotated[TeamSize, Form()]) -> Response:
    workspace = plan.workspace
    if not TeamCost(plan).offered:
        return redirect(f"/workspaces/{workspace.id}/settings/rules", "The team size has been set meanwhile.")
    workspace.edit(lambda data: data, team_size=size)
    if size == "any":
        return redirect(f"/plans/{plan.id}", "Teams stay of any size. You can change that in Settings.")
    return redirect(f"/runs/{OpenRun.search(workspace, Search()).id}")
