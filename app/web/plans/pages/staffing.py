"""Who works when, demand against capacity, and what is outsourced."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from app.report import Report
from app.report.columns import Columns
from app.report.gantt import Axis, Chart, person_rows
from app.report.staff import Staff
from app.report.usage import HEAT_STEPS, UsageRow, demand_rows, job_rows, load_rows
from app.web.access import PlanDep
from app.web.common.paging import alphabetical, page_of, paged
from app.web.plans.frame import render_plan

router = APIRouter()

_MOST_COLUMNS, _PAGE_SIZE = 30, 40
_SORTS: dict[str, Callable[[UsageRow], Any]] = {
    "name": lambda row: alphabetical(row.subject.label),
    "booked": lambda row: row.total.share or 0,
}


@router.get("/plans/{plan_id}/staffing")
def staffing(
    request: Request,
    plan: PlanDep,
    person: str | None = None,
    first: Annotated[int, Query(alias="from")] = 1,
    last: Annotated[int | None, Query(alias="to")] = None,
) -> Response:
    """`person` is the one whose row is open. `from` and `to` are the periods to look at more closely."""
    report, query = plan.report, request.query_params
    periods = report.periods[max(first - 1, 0) : last] or report.periods
    columns = Columns.of(report.workspace.calendar, periods, _MOST_COLUMNS)
    demand = demand_rows(report.demand, columns)
    people = _people(request, report, report.staff, columns, person) if report.staff else {"people": None}
    return render_plan(
        request,
        "staffing.html",
        plan,
        periods=periods,
        columns=columns,
        heat_names=HEAT_STEPS.values(),
        demand=page_of(demand, query.get("needs", ""), _PAGE_SIZE),
        purchases=page_of(report.outsourcing, query.get("bought", ""), _PAGE_SIZE),
        **people,
    )


def _people(
    request: Request, report: Report, staff: Staff, columns: Columns, opened: str | None
) -> dict[str, Any]:
    workspace = report.workspace

    def words(row: UsageRow) -> str:
        person = workspace.person_by_id[row.subject.id]
        skills = (workspace.skill_by_id[skill].label for skill in person.skills)
        return " ".join([person.id, person.label, person.department or "", *skills])

    idle_last = sorted(load_rows(staff.loads, columns), key=lambda row: not row.total.amount)
    page = paged(request, idle_last, text=words, sorts=_SORTS, size=_PAGE_SIZE)
    busy = [workspace.person_by_id[row.subject.id] for row in page.rows if row.total.amount]
    lanes = None
    if workspace.dedicated and busy:
        lanes = Chart(person_rows(report, busy), Axis(workspace.calendar, columns.periods), 860, fluid=True)
    load = next((each for each in staff.loads if each.person.id == opened), None)
    jobs = job_rows(staff.jobs_of(load.person.id), load, columns) if load else []
    return {"people": page, "lanes": lanes, "opened": opened, "jobs": jobs}
