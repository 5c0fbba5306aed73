"""The trade-off explorer, and the page that starts a search for trade-offs."""

from operator import attrgetter
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Request, Response

from app.advise.questions.sweep_parameters import settings_of
from app.model.plan import Measure
from app.model.workspace import Workspace
from app.web.access import OpenRun, RunDep, WorkspaceDep
from app.web.common.paging import paged
from app.web.common.rendering import is_partial, redirect, render_in
from app.web.decisions.front import Front
from app.web.runs.searches import SearchView

router = APIRouter()


@router.get("/workspaces/{workspace_id}/trade-offs")
def list_fronts(request: Request, opened: WorkspaceDep) -> Response:
    fronts = [view for view in map(SearchView, OpenRun.all(opened)) if view.request.front]
    offered = _tradable(opened.data)
    return render_in(opened, request, "decisions/fronts.html", page=paged(request, fronts), offered=offered)


@router.get("/runs/{run_id}/trade-offs")
def explore(request: Request, run: RunDep) -> Response:
    if run.row.active or not run.plans:
        return redirect(f"/runs/{run.id}")
    front = Front(run, request.query_params)
    names = [*front.request.front, "score"]
    sorts = {name: attrgetter(f"plan.figures.{name}") for name in names}
    return render_in(
        run.workspace,
        request,
        "decisions/front_update.html" if is_partial(request) else "decisions/front.html",
        workspace=run.snapshot,
        view=SearchView(run),
        front=front,
        page=paged(request, front.options, sorts=sorts, size=15),
        measures=names,
    )


@router.post("/runs/{run_id}/portfolios")
def pick_by_hand(
    run: RunDep, project: Annotated[list[str], Form(default_factory=list)], view: Annotated[str, Form()] = ""
) -> Response:
    """`view` is the explorer's query, to come back to."""
    picked = Front(run, {}).pick(project)
    return redirect(f"/runs/{picked.id}?{urlencode({'plot': view})}")


def _tradable(workspace: Workspace) -> list[Measure]:
    """The measures in which this workspace's plans can differ."""
    settings = settings_of(workspace)
    differs: dict[Measure, bool] = {
        "value": any(project.value for project in workspace.projects),
        "cost": "budget" in settings,
        "growth": "learning" in settings and any(skill.weight for skill in workspace.skills),
        "duration": workspace.periods > 1,
        "bookings": workspace.goal.bookings > 0 and len(workspace.people) > 1,
    }
    return [name for name, can in differs.items() if can]
