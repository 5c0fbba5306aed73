"""One project as a plan has it."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from app.report import Report, units
from app.report.columns import Columns
from app.report.gantt import Axis, Chart, task_rows
from app.report.project import ProjectReport
from app.report.usage import UsageRow, booking_rows, demand_rows
from app.store.errors import NotFoundError
from app.web.access import PlanDep
from app.web.plans.frame import render_plan

router = APIRouter()

_MOST_COLUMNS = 26


@router.get("/plans/{plan_id}/projects/{project_id:path}")
def project_page(
    request: Request,
    plan: PlanDep,
    project_id: str,
    query_id: Annotated[str | None, Query(alias="id")] = None,
) -> Response:
    """`?id=` gives an id that a path cannot carry, such as "..": see `project_url`."""
    report = plan.report
    if (project := report.workspace.project_by_id.get(query_id or project_id)) is None:
        raise NotFoundError("project")
    if detail := report.project(project.id):
        return render_plan(request, "project/chosen.html", plan, project=project, **_parts(report, detail))
    left_out = next(each for each in report.left_out if each.project.id == project.id)
    return render_plan(request, "project/left_out.html", plan, project=project, reason=left_out.reason)


def _parts(report: Report, detail: ProjectReport) -> dict[str, Any]:
    columns = Columns.of(report.workspace.calendar, detail.periods, _MOST_COLUMNS)
    team = report.staff.bookings_on(detail.chosen.project.id) if report.staff else []
    rows, in_days = booking_rows(team, columns), units.is_longer_than_a_day(report.workspace)

    def times(row: UsageRow) -> list[float]:
        pairs = zip(row.cells, columns.each, strict=True)
        return [
            units.days(report.workspace, cell.amount, at) if in_days else cell.amount for cell, at in pairs
        ]

    spending = detail.cost_per_period
    return {
        "detail": detail,
        "chosen": detail.chosen,
        "chart": Chart(task_rows(report, [detail.chosen]), Axis.covering(report), fluid=True),
        "columns": columns,
        "team": [(booking, row, times(row)) for booking, row in rows],
        "time_unit": "days" if in_days else report.workspace.unit,
        "needs": demand_rows(detail.needs, columns),
        "spending": [] if spending is None else columns.sums(spending),
    }
