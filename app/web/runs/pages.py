"""Searching for a plan: starting, watching and stopping a search, and the list of past ones."""

from collections.abc import Callable
from http import HTTPStatus
from operator import attrgetter
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response

from app.advise.replan.locks import Lock, in_words
from app.advise.scenarios.overrides import Overrides
from app.model import wording
from app.model.errors import InputError
from app.model.parsing import parse
from app.model.plan import MEASURES
from app.runs.kinds import SOLVE
from app.solve import Request as Search
from app.solve.core.suitability import Suitability
from app.store.errors import NotFoundError
from app.store.tables import PlanRow
from app.web.access import OpenRun, OpenWorkspace, RunDep, WorkspaceDep
from app.web.access.locks import OpenLocks
from app.web.common.forms.entry import Entry
from app.web.common.paging import paged
from app.web.common.rendering import redirect, render, render_in
from app.web.runs import search_form
from app.web.runs.method_choice import method_groups, objections, suitability_of
from app.web.runs.searches import SearchView, measures_shown
from app.web.runs.steering import retry
from app.web.workspaces.editor import Posted

router = APIRouter()


@router.get("/workspaces/{workspace_id}/plans")
def list_searches(request: Request, opened: WorkspaceDep) -> Response:
    return _list(opened, request, Entry(), [])


@router.get("/workspaces/{workspace_id}/method")
def method_options(request: Request, opened: WorkspaceDep) -> Response:
    """The part of the advanced form that depends on the method."""
    form = Entry.of(request.query_params.multi_items())
    return render_in(opened, request, "runs/method.html", **_method(opened, form))


@router.post("/workspaces/{workspace_id}/runs")
def start_search(request: Request, opened: WorkspaceDep, form: Posted) -> Response:
    faults, asked = [], None
    try:
        if not opened.data.projects:
            raise InputError("There are no proposals to choose from yet.")
        if asked := search_form.read_request(form):
            warm_start = None
            if asked.method == "auto":
                warm_start = (
                    _best_so_far(opened) if asked.front else _promised(opened) or _under_locks(opened)
                )
            return redirect(f"/runs/{OpenRun.search(opened, asked, warm_start).id}")
    except InputError as error:
        faults = _refusal(opened, asked, form, error)
    return _list(opened, request, form, faults, HTTPStatus.UNPROCESSABLE_ENTITY)


@router.get("/runs/{run_id}")
def show_search(
    request: Request, run: RunDep, plot: str | None = None, why: bool = False, then: str = ""
) -> Response:
    """`plot` is the query of the explorer in which a portfolio was picked, and in which it is to be shown.

    A search that found no plan leads on to the one that fell back on fewer rules, unless `why` is asked.
    `then` is the page of the plan to open, such as "/schedule".
    """
    if run.row.kind != SOLVE.name:
        return redirect(f"/answers/{run.id}")
    view = _view(run)
    if view.plans and run.row.state in ("finished", "cancelled"):
        if view.best is None:
            return redirect(f"/runs/{run.id}/trade-offs")
        if plot is not None and run.start:
            explorer = f"/runs/{run.start.run.id}/trade-offs?{plot}".rstrip("?")
            return redirect(explorer, "Your portfolio is marked with a diamond.")
        stopped = "You stopped the search. This is the best plan that it had found."
        tab = then if then.startswith("/") else ""
        return redirect(f"/plans/{view.best.id}{tab}", stopped if run.row.state == "cancelled" else None)
    if (fallback := view.fallback) and fallback.plans and not why:
        return redirect(f"/runs/{fallback.id}")
    measures = measures_shown(run.plans, view.request.front)
    page = paged(request, run.plans, sorts={name: attrgetter(f"figures.{name}") for name in measures})
    context: dict[str, Any] = {"workspace": run.snapshot, "view": view, "page": page, "measures": measures}
    return render_in(run.workspace, request, "runs/run.html", **context)


@router.get("/runs/{run_id}/progress")
def progress(request: Request, run: RunDep) -> Response:
    if not run.row.active:
        # A reload takes the search's place in the history, so Back from the plan does not bounce forward.
        return Response(status_code=HTTPStatus.NO_CONTENT, headers={"HX-Refresh": "true"})
    return render(request, "runs/progress.html", workspace=run.snapshot, view=_view(run))


@router.get("/runs/{run_id}/fallback")
def await_fallback(run: RunDep) -> Response:
    fallback = _view(run).fallback
    waiting = fallback and fallback.row.active and not fallback.plans
    return Response(status_code=HTTPStatus.NO_CONTENT, headers={} if waiting else {"HX-Refresh": "true"})


@router.post("/runs/{run_id}/stop")
def stop_search(run: RunDep) -> Response:
    _view(run).opened.cancel()
    return redirect(f"/runs/{run.id}")


@router.post("/runs/{run_id}/again")
def search_again(run: RunDep, usual_method: Annotated[bool, Form()] = False) -> Response:
    """The same search, on the data that it read."""
    asked = _view(run).request
    return _continue_search(run, asked.replace(method="auto", options={}) if usual_method else asked)


@router.post("/runs/{run_id}/longer")
def search_longer(run: RunDep) -> Response:
    """The same search with five times the time."""
    return _continue_search(run, _view(run).request.replace(time_limit=min(5 * run.row.time_limit, 86_400)))


@router.post("/runs/{run_id}/mend")
def try_mend(run: RunDep, mend: Annotated[int, Form(ge=0)]) -> Response:
    mends = _view(run).mends
    if mend >= len(mends) or not mends[mend].overrides:
        raise NotFoundError("suggestion")
    return redirect(f"/runs/{retry(run, parse(Overrides, mends[mend].overrides)).id}")


@router.get("/runs/{run_id}/delete")
def ask_to_delete_search(request: Request, run: RunDep) -> Response:
    return render_in(run.workspace, request, "runs/delete.html", view=_view(run))


@router.post("/runs/{run_id}/delete")
def delete_search(run: RunDep) -> Response:
    _view(run).opened.delete()
    return redirect(f"/workspaces/{run.workspace.id}/plans", "Deleted the search.")


def _view(run: OpenRun) -> SearchView:
    if run.row.kind != SOLVE.name:
        raise NotFoundError("search")
    return SearchView(run)


def _continue_search(run: OpenRun, asked: Search) -> Response:
    """From the run's best plan, so that it cannot end lower, and near the same baseline."""
    best = max(_view(run).plans, key=attrgetter("score"), default=None) or run.warm_start
    more = OpenRun.submit(
        run.workspace, SOLVE, asked, name=run.row.name, start=run.start, warm_start=best, basis=run
    )
    if run.row.role == "main":
        more.row.role = "main"
    return redirect(f"/runs/{more.id}")


def _best_so_far(opened: OpenWorkspace) -> PlanRow | None:
    """On today's data as it is. Trade-offs begin with it, so that it cannot beat them all."""
    views = (SearchView(run) for run in OpenRun.all(opened) if not run.row.name and not run.row.active)
    plans = (view.best for view in views if view.best and not view.opened.outdated)
    return max(plans, key=attrgetter("score"), default=None)


def _promised(opened: OpenWorkspace) -> PlanRow | None:
    """The plan behind a mend of the last search, if the user has since made that change to the data."""
    witnesses = opened.witnesses([run.row for run in OpenRun.all(opened, limit=1)])
    return next((row for row in witnesses if opened.admits(row)), None)


def _refusal(opened: OpenWorkspace, asked: Search | None, form: Entry, error: InputError) -> list[str]:
    """Why a search was not started. Faults in an option are marked on its field instead."""
    faults = search_form.mark_faults(form, error)
    if asked is None or form.failed:
        return faults
    return objections(Suitability.of(opened.data, asked.front), search_form.chosen_method(form)) or faults


def _under_locks(opened: OpenWorkspace) -> PlanRow | None:
    """The latest plan with all of today's locks, as a search may not find one that keeps them by itself."""
    if not (locks := set(OpenLocks(opened).each)):
        return None
    runs = (run for run in OpenRun.all(opened) if not run.row.scenario_id and run.row.role != "comparison")
    views = (SearchView(run) for run in runs if locks <= set(run.locks))
    return next((view.best for view in views if view.best), None)


def _locks(opened: OpenWorkspace) -> dict[Lock, str]:
    """What a lock holds is for planners only."""
    locks, is_planner = OpenLocks(opened), opened.viewer.can.plan
    return {lock: in_words(opened.data, locks.overrides, lock) if is_planner else "" for lock in locks.each}


def _list(
    opened: OpenWorkspace, request: Request, form: Entry, faults: list[str], status: int = 200
) -> Response:
    views = [SearchView(run) for run in OpenRun.all(opened)]
    measures = measures_shown([view.opened.plans[0] for view in views if view.best])
    sorts = {name: _by_measure(name) for name in measures} | {"time": attrgetter("run.created_at")}
    return render_in(
        opened,
        request,
        "runs/index.html",
        status=status,
        page=paged(request, views, text=attrgetter("title"), sorts=sorts, size=25),
        measures=measures,
        chosen_run=opened.chosen_run_id,
        faults=faults,
        locks=_locks(opened),
        impossible=opened.impossible,
        defaults=search_form.DEFAULTS,
        all_measures=[name for name in MEASURES if name in wording.measures_in_use(opened.data)],
        **_method(opened, form),
    )


def _method(opened: OpenWorkspace, form: Entry) -> dict[str, Any]:
    method, suitability = search_form.chosen_method(form), suitability_of(opened)
    return {
        "form": form,
        "methods": method_groups(suitability),
        "method": method,
        "objections": objections(suitability, method),
        "options": search_form.options_of(method),
    }


def _by_measure(name: str) -> Callable[[SearchView], Any]:
    return lambda view: (view.best is not None, getattr(view.figures, name, 0))
