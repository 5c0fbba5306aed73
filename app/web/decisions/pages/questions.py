"""Questions about a plan: asking one, waiting for it, and reading its answer."""

from http import HTTPStatus
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response

from app.advise.questions.base import Question
from app.advise.questions.remedies import Ranking
from app.advise.questions.sweep import Curves, Point
from app.advise.questions.sweep_parameters import SWEEP_PARAMETERS, settings_of
from app.model import wording
from app.model.base import expand
from app.model.errors import InputError
from app.model.workspace import Workspace
from app.runs.submit import QueueFullError
from app.store.errors import NotFoundError
from app.web.access import OpenPlan, PlanDep, RunDep
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import NUMBER
from app.web.common.rendering import redirect, render, render_in
from app.web.decisions.curve import Curve
from app.web.decisions.forms import read_question
from app.web.decisions.questions import QuestionView, asked_about, queue_question
from app.web.plans.frame import render_plan
from app.web.runs.steering import steer, witness_for
from app.web.workspaces.choices import Choices, FormChoices
from app.web.workspaces.editor import Posted
from app.web.workspaces.refusal import Refusal

router = APIRouter()

_FIGURES = {"internal_share": "Done in-house", "specialisation": "Specialisation"}


@router.get("/plans/{plan_id}/analyses")
def analyses(request: Request, plan: PlanDep) -> Response:
    return _analyses(request, plan, Entry())


@router.get("/plans/{plan_id}/analyses/specialisation")
def show_specialisation(request: Request, plan: PlanDep) -> Response:
    context: dict[str, Any] = {
        "workspace": plan.snapshot,
        "plan": plan,
        "name": plan.name,
        "found": plan.specialisation,
    }
    return render_in(plan.workspace, request, "decisions/specialisation.html", **context)


@router.post("/plans/{plan_id}/questions/{kind}")
def ask(request: Request, plan: PlanDep, kind: str, form: Posted) -> Response:
    data, faults = read_question(kind, form), []
    try:
        if not form.failed:
            return redirect(f"/answers/{queue_question(plan, kind, data).id}")
    except (NotFoundError, QueueFullError):
        raise
    except InputError as error:
        faults = Refusal.of(error, form).faults
    return _analyses(request, plan, form, faults)


@router.get("/answers/{run_id}")
def show_answer(request: Request, run: RunDep, figure: str = "") -> Response:
    view, plan = QuestionView(run), run.start
    answer = None if run.row.active else view.answer
    return render_in(
        run.workspace,
        request,
        f"decisions/answers/{run.row.kind.replace('-', '_')}.html"
        if answer
        else "decisions/answers/page.html",
        workspace=run.snapshot,
        view=view,
        answer=answer,
        plan=plan,
        name=plan and plan.name,
        form=_costs_given(view.question),
        **(_curves(run.snapshot, answer, figure) if isinstance(answer, Curves) else {}),
    )


@router.get("/answers/{run_id}/progress")
def answer_progress(request: Request, run: RunDep) -> Response:
    if not run.row.active:
        return Response(status_code=HTTPStatus.NO_CONTENT, headers={"HX-Refresh": "true"})
    return render(request, "decisions/answers/progress.html", view=QuestionView(run))


@router.post("/answers/{run_id}/stop")
def stop_answering(run: RunDep) -> Response:
    QuestionView(run).opened.cancel()
    return redirect(f"/answers/{run.id}")


@router.post("/answers/{run_id}/again")
def ask_again(run: RunDep) -> Response:
    """With more time, unless the last attempt did not get to use its own."""
    if (plan := QuestionView(run).opened.start) is None:
        raise NotFoundError("plan")
    seconds = min(run.row.time_limit * (5 if run.row.state == "finished" else 1), 3600)
    return redirect(
        f"/answers/{queue_question(plan, run.row.kind, run.row.input | {'time_limit': seconds}).id}"
    )


@router.post("/answers/{run_id}/try")
def try_remedy(run: RunDep, trial: Annotated[int, Form(ge=0)]) -> Response:
    answer = QuestionView(run).answer
    if not isinstance(answer, Ranking) or trial >= len(answer.trials) or run.start is None:
        raise NotFoundError("suggestion")
    tried = answer.trials[trial]
    # A remedy's title may tell someone's competence, and everyone sees a plan's name.
    search = steer(run.start, tried.remedy.overrides)
    # Searching again could end elsewhere by chance, and the gain that was shown is this plan's.
    if witness := witness_for(run.workspace, [run], tried.remedy.overrides):
        search.finish_with(witness, proven=tried.proven)
    return redirect(f"/runs/{search.id}")


@router.post("/answers/{run_id}/delete")
def delete_answer(run: RunDep) -> Response:
    plan = QuestionView(run).opened.start
    run.delete()
    then = f"/plans/{plan.id}/analyses" if plan else f"/workspaces/{run.workspace.id}/plans"
    return redirect(then, "Removed the answer.")


def _costs_given(question: Question) -> Entry:
    form = Entry()
    for field in ("hire_cost", "training_cost"):
        NUMBER.show(getattr(question, field, None), form[field])
    return form


def _analyses(request: Request, plan: OpenPlan, form: Entry, faults: list[str] | None = None) -> Response:
    workspace = plan.snapshot
    response = render_plan(
        request,
        "analyses.html",
        plan,
        asked=[QuestionView(run) for run in asked_about(plan)],
        form=form,
        faults=faults or [],
        choices=FormChoices(workspace, form),
        left_out=Choices("left-out", {each.project.id: each.project.label for each in plan.report.left_out}),
        people=Choices("people", {each.id: each.label for each in workspace.people}),
        paid=any(any(expand(person.rate, 1)) for person in workspace.people),
        settings={name: SWEEP_PARAMETERS[name].title for name in settings_of(workspace)},
    )
    response.status_code = HTTPStatus.OK if faults is None else HTTPStatus.UNPROCESSABLE_ENTITY
    return response


def _curves(workspace: Workspace, answer: Curves, asked: str) -> dict[str, Any]:
    """The figures that the sweep has anything to say about, and the chart of one of them."""

    def of(point: Point, name: str) -> float | None:
        measures = point.measures and point.measures.before_price(workspace.goal.bookings)
        figure: float | None = getattr(point if name in _FIGURES else measures, name, None)
        return figure

    def word(name: str, figure: float) -> str:
        if name in wording.MEASURE_NAMES:
            return wording.measure(workspace, name, figure)
        return wording.percent(figure) if name == "internal_share" else wording.number(figure)

    titles = wording.measures_in_use(workspace) | _FIGURES
    columns = {name: [of(point, name) for point in answer.points] for name in titles}
    columns = {name: figures for name, figures in columns.items() if name == "score" or any(figures)}
    usual = "cost" if answer.setting == "target" and "cost" in columns else "score"
    shown = asked if asked in columns else usual
    curve = Curve.of([point.setting for point in answer.points], columns[shown])
    return {"columns": columns, "titles": titles, "shown": shown, "curve": curve, "word": word}
