"""What a plan does to people's competence."""

from fastapi import APIRouter, Request, Response

from app.report.columns import Columns
from app.report.growth import NOTICEABLE, PersonGrowth
from app.web.access import PlanDep
from app.web.common.paging import alphabetical, page_of, paged
from app.web.plans.frame import render_plan
from app.web.plans.trend import trends

router = APIRouter()

_MOST_COLUMNS, _PAGE_SIZE = 12, 60


@router.get("/plans/{plan_id}/growth")
def growth(request: Request, plan: PlanDep) -> Response:
    report, workspace = plan.report, plan.report.workspace
    # Shared staff go on forgetting after the last task has ended, and targets count at the horizon's end.
    periods = report.periods if workspace.dedicated else range(1, workspace.periods + 1)
    columns = Columns.of(workspace.calendar, periods, _MOST_COLUMNS)
    competences = report.staff.growth if report.staff else []
    steady_last = sorted(competences, key=lambda each: abs(each.gain) < NOTICEABLE)
    sorts = {
        "name": lambda each: alphabetical(each.person.label),
        "skill": _skill,
        "change": lambda each: each.gain,
    }
    page = paged(request, steady_last, text=_words, sorts=sorts, size=_PAGE_SIZE)
    return render_plan(
        request,
        "growth.html",
        plan,
        columns=columns,
        skills=page_of(report.skill_growth, request.query_params.get("skills", ""), 20),
        page=page,
        trends=trends(page.rows, columns),
    )


def _skill(each: PersonGrowth) -> str:
    return alphabetical(each.skill.label)


def _words(each: PersonGrowth) -> str:
    return f"{each.person.label} {each.person.department or ''} {each.skill.label}"
