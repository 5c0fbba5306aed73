"""A plan's Gantt chart, with its table."""

from dataclasses import replace
from functools import lru_cache

from fastapi import APIRouter, Request, Response

from app.model.grouping import grouped
from app.report import Report
from app.report.gantt import Axis, Chart, project_rows, task_rows
from app.report.portfolio import ScheduledTask
from app.web.access import PlanDep
from app.web.common.paging import paged
from app.web.plans.frame import render_plan

router = APIRouter()

_PAGE_SIZE = 120
_WIDTHS = {"1": 720, "2": 1800, "3": 4800}  # by zoom; static/common/gantt.css gives the chart as much


@router.get("/plans/{plan_id}/schedule")
def schedule(request: Request, plan: PlanDep, show: str = "tasks", zoom: str = "1") -> Response:
    report = plan.report
    zoom = zoom if zoom in _WIDTHS else "1"
    if show == "projects":
        projects = paged(
            request, report.chosen, text=lambda each: " ".join(map(_words, each.tasks)), size=_PAGE_SIZE
        )
        tasks, shown = None, [task for each in projects.rows for task in each.tasks]
    else:
        tasks, projects = paged(request, report.tasks, text=_words, size=_PAGE_SIZE), None
        shown = tasks.rows
    chart = _chart(report, plan.id, tuple(shown), tasks is not None, _WIDTHS[zoom])
    return render_plan(request, "schedule.html", plan, chart=chart, tasks=tasks, projects=projects, zoom=zoom)


@lru_cache(8)  # a whole meeting may open the same page at once
def _chart(
    report: Report, plan_id: str, tasks: tuple[ScheduledTask, ...], in_detail: bool, width: int
) -> Chart:
    shown = grouped(tasks, lambda task: task.project.id)
    parts = (
        replace(each, tasks=shown[each.project.id]) for each in report.chosen if each.project.id in shown
    )
    rows = [
        replace(row, plan_id=plan_id) for row in (task_rows if in_detail else project_rows)(report, parts)
    ]
    return Chart(rows, Axis.covering(report), width, fluid=True)


def _words(task: ScheduledTask) -> str:
    return f"{task.id} {task.label} {task.project.label} {task.project.department or ''}"
