"""Who works on what and when, demand against capacity, and what is outsourced."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from app.report import Report
from app.report.columns import Columns
from app.report.demand import SKILL_CAPACITY
from app.report.staff import Staff
from app.report.usage import HEAT_STEPS, demand_rows, job_rows
from app.report.workload import per_person, team_size
from app.web.access import PlanDep
from app.web.common.paging import page_of
from app.web.plans.bands import Timelines
from app.web.plans.frame import render_plan
from app.web.plans.roster import Roster

router = APIRouter()

_MOST_COLUMNS, _PAGE_SIZE = 30, 40


@router.get("/plans/{plan_id}/staffing")
def staffing(
    request: Request,
    plan: PlanDep,
    first: Annotated[int, Query(alias="from")] = 1,
    last: Annotated[int | None, Query(alias="to")] = None,
) -> Response:
    """`from` and `to` are the periods to look at more closely."""
    report, query = plan.report, request.query_params
    periods = report.periods[max(first - 1, 0) : last] or report.periods
    columns = Columns.of(report.workspace.calendar, periods, _MOST_COLUMNS)
    unnamed = {"roster": None, "figures": team_size(report.chosen)}
    return render_plan(
        request,
        "staffing.html",
        plan,
        periods=periods,
        columns=columns,
        skill_capacity=SKILL_CAPACITY,
        heat_names=HEAT_STEPS.values(),
        demand=page_of(demand_rows(report.demand, columns), query.get("needs", ""), _PAGE_SIZE),
        purchases=page_of(report.outsourcing, query.get("bought", ""), _PAGE_SIZE),
        **(_people(request, report, report.staff, columns) if report.staff else unnamed),
    )


def _people(request: Request, report: Report, staff: Staff, columns: Columns) -> dict[str, Any]:
    """In the address, `team` narrows the list, `show=load` gives it in figures, and `person` opens a row."""
    workspace, query = report.workspace, request.query_params
    team, opened = query.get("team") or None, query.get("person")
    roster = Roster(request, workspace, staff, columns, team)
    worked_on = {booking.project.id for each in roster.workloads for booking in each.bookings}
    projects = [each for each in report.chosen if each.project.id in worked_on]
    load = next((each for each in staff.loads if each.person.id == opened), None)
    return {
        "roster": roster,
        "team": team,
        "figures": team_size(projects) + per_person(roster.workloads, dedicated=workspace.dedicated),
        "timelines": None if query.get("show") == "load" else Timelines(workspace, columns),
        "opened": opened,
        "jobs": job_rows(staff.jobs_of(load.person.id), load, columns) if load else [],
    }
