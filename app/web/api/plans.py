"""One plan: its details, its name and its exports."""

from datetime import date

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.export import FORMATS
from app.model.parsing import parse
from app.model.plan import Plan
from app.store.plan_names import Naming
from app.web.access import PlanDep
from app.web.common.bodies import JsonBody, json_response, takes
from app.web.plans.download import download

router = APIRouter(tags=["plans"])


class TaskDates(BaseModel):
    task: str
    project: str
    first_day: date
    last_day: date


class PlanDetails(BaseModel):
    id: str
    name: str
    run_id: str
    workspace_id: str
    headline: str
    certainty: str
    conditions: list[str] = Field(description="What was forced, waived or changed for this plan, in words.")
    chosen: bool
    outdated: bool = Field(description="Whether the workspace's data has changed since the plan was made.")
    schedule: list[TaskDates] = Field(description="Each task's span as working days, both inclusive.")
    plan: Plan


@router.get("/plans/{plan_id}", response_model=PlanDetails)
def get_plan(plan: PlanDep) -> Response:
    report = plan.report
    schedule = [
        TaskDates(
            task=each.id, project=each.project.id, first_day=each.when.first_day, last_day=each.when.last_day
        )
        for each in report.tasks
    ]
    details = PlanDetails(
        id=plan.id,
        name=plan.name,
        run_id=plan.run.id,
        workspace_id=plan.workspace.id,
        headline=report.headline,
        certainty=report.certainty,
        conditions=report.conditions.lines,
        chosen=plan.chosen,
        outdated=plan.run.outdated,
        schedule=schedule,
        plan=report.plan,
    )
    return json_response(details.model_dump_json())


@router.patch("/plans/{plan_id}", response_model=PlanDetails, openapi_extra=takes(Naming))
def rename_plan(plan: PlanDep, body: JsonBody) -> Response:
    """Viewers see the name, unless the plan changes a person. With null, it takes its usual name again."""
    plan.rename(parse(Naming, body).name)
    return get_plan(plan)


@router.get(
    "/plans/{plan_id}/export.{format}",
    description=f"The plan as a file: {', '.join(FORMATS)}. `team` (a department of people) or `project` "
    "(an id) cuts it to that part. With ics, `person` is the id of one person.",
    response_class=Response,
    responses={200: {"content": {each.media_type: {} for each in FORMATS.values()}}},
)
def export_plan(
    plan: PlanDep, format: str, person: str | None = None, team: str | None = None, project: str | None = None
) -> Response:
    return download(plan.report, format, person, team, project)
