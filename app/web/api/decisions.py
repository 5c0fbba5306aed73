"""From many plans to one: weighing trade-offs, steering, comparing and choosing."""

from datetime import datetime
from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from app.advise.replan.changes import Changes
from app.advise.scenarios.overrides import Overrides
from app.model.base import Id, Record, Text
from app.model.parsing import parse
from app.model.plan import MEASURES, Measures
from app.store.errors import NotFoundError
from app.store.plan_names import Name
from app.web.access import OpenPlan, PlanDep, RunDep, WorkspaceDep
from app.web.api.runs import RunSummary, queued
from app.web.common.bodies import JsonBody, takes
from app.web.decisions.comparison import Comparison
from app.web.decisions.front import Front
from app.web.runs.steering import retry, steer

router = APIRouter(tags=["decisions"])

_OUTLOOK = [
    {"name": f"{part}.{name}", "in": "query", "schema": {"type": "number"}, "description": meaning}
    for part, meaning in {"weight": "By default, 50.", "limit": "The worst acceptable figure."}.items()
    for name in MEASURES
]


class Variation(Record):
    overrides: Overrides
    name: Name | None = None
    time_limit: Annotated[float, Field(gt=0, le=86_400)] | None = None


class Portfolio(Record):
    projects: list[Id]


class NewChoice(Record):
    plan_id: Id
    note: Text = ""


class Choice(BaseModel):
    plan_id: str
    note: str
    chosen_at: datetime


class RankedPlan(BaseModel):
    id: str
    closeness: float = Field(description="To the ideal point, from 0 to 1.")
    measures: Measures
    selected: list[str]


class TradeOffs(BaseModel):
    plans: list[RankedPlan] = Field(description="Those within the limits, best match first.")
    projects: dict[str, list[str]] = Field(
        description="Those in `every` such plan, in `some`, and in `none`."
    )


class ComparedPlan(BaseModel):
    id: str
    name: str
    chosen: bool
    outdated: bool
    measures: Measures
    selected: list[str]
    changes: Changes = Field(description="From the first plan to this one, with both under the first's goal.")
    summary: str


@router.get("/runs/{run_id}/trade-offs", openapi_extra={"parameters": _OUTLOOK})
def weigh_trade_offs(request: Request, run: RunDep) -> TradeOffs:
    """Filter a front and rank it by the weighted ideal point. Nothing is solved again."""
    front = Front(run, request.query_params)
    plans = [
        RankedPlan(
            id=each.plan.id,
            closeness=each.closeness,
            measures=each.plan.row.measures,
            selected=front.outlines[each.place].selected,
        )
        for each in front.options
    ]
    projects = {group: [project.id for project, _ in members] for group, members in front.projects.items()}
    return TradeOffs(plans=plans, projects=projects)


@router.post("/runs/{run_id}/portfolios", status_code=HTTPStatus.ACCEPTED, openapi_extra=takes(Portfolio))
def plan_portfolio(body: JsonBody, run: RunDep, response: Response) -> RunSummary:
    """Schedule and staff exactly these projects on a front's data, to set the result among its plans."""
    return queued(Front(run, {}).pick(parse(Portfolio, body).projects), response)


@router.post("/plans/{plan_id}/steer", status_code=HTTPStatus.ACCEPTED, openapi_extra=takes(Variation))
def steer_plan(body: JsonBody, plan: PlanDep, response: Response) -> RunSummary:
    """Plan again from this plan, changing as little as the score allows.

    A plan of a front keeps its cost as the budget and its end as a deadline, where the front trades those
    off, unless the overrides give others.
    """
    given = parse(Variation, body)
    return queued(steer(plan, given.overrides, name=given.name, time_limit=given.time_limit), response)


@router.post("/runs/{run_id}/retry", status_code=HTTPStatus.ACCEPTED, openapi_extra=takes(Variation))
def retry_run(body: JsonBody, run: RunDep, response: Response) -> RunSummary:
    """The same search on the same data, with overrides such as those of one of its result's `mends`."""
    given = parse(Variation, body)
    return queued(retry(run, given.overrides, name=given.name, time_limit=given.time_limit), response)


@router.get("/workspaces/{workspace_id}/compare")
def compare_plans(workspace: WorkspaceDep, plan: Annotated[list[str], Query()]) -> list[ComparedPlan]:
    """Two to six plans, each against the first."""
    return [
        ComparedPlan(
            id=each.plan.id,
            name=each.name,
            chosen=each.plan.chosen,
            outdated=each.plan.run.outdated,
            measures=each.plan.row.measures,
            selected=each.plan.data.selected,
            changes=each.changes,
            summary=each.summary,
        )
        for each in Comparison(workspace, plan).columns
    ]


@router.get("/workspaces/{workspace_id}/choice")
def get_choice(workspace: WorkspaceDep) -> Choice:
    if (choice := workspace.choice) is None:
        raise NotFoundError("chosen plan")
    return Choice.model_validate(choice, from_attributes=True)


@router.put("/workspaces/{workspace_id}/choice", openapi_extra=takes(NewChoice))
def choose_plan(body: JsonBody, workspace: WorkspaceDep) -> Choice:
    """Mark one plan as the chosen one, in place of any other."""
    given = parse(NewChoice, body)
    plan = OpenPlan.get(workspace.viewer, given.plan_id)
    if plan.workspace.id != workspace.id:
        raise NotFoundError("plan in this workspace")
    plan.choose(given.note)
    return get_choice(workspace)


@router.delete("/workspaces/{workspace_id}/choice", status_code=HTTPStatus.NO_CONTENT)
def clear_choice(workspace: WorkspaceDep) -> None:
    workspace.withdraw_choice()
