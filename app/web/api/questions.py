"""Questions about a plan. Each has a route of its own, so that its fields are documented."""

from collections.abc import Callable
from http import HTTPStatus
from inspect import cleandoc

from fastapi import APIRouter, Response

from app.advise.questions.kinds import QUESTIONS
from app.advise.questions.specialisation import Specialisation
from app.web.access import PlanDep, WorkspaceDep
from app.web.api.runs import RunSummary, queued
from app.web.common.bodies import JsonBody, takes
from app.web.decisions.questions import asked_about, queue_question

router = APIRouter(tags=["questions"])


def _asking(kind: str) -> Callable[..., RunSummary]:
    def ask(body: JsonBody, plan: PlanDep, response: Response) -> RunSummary:
        return queued(queue_question(plan, kind, body), response)

    return ask


for _kind, (_question, _) in QUESTIONS.items():
    router.add_api_route(
        f"/plans/{{plan_id}}/questions/{_kind}",
        _asking(_kind),
        methods=["POST"],
        name=f"ask_{_kind.replace('-', '_')}",
        description=f"{cleandoc(_question.__doc__ or '')}\n\nThe answer comes as the run's `result.answer`.",
        status_code=HTTPStatus.ACCEPTED,
        openapi_extra=takes(_question),
    )


@router.get("/plans/{plan_id}/questions")
def list_questions(plan: PlanDep) -> list[RunSummary]:
    """The newest comes first."""
    return [RunSummary.of(run) for run in asked_about(plan)]


@router.get("/plans/{plan_id}/specialisation")
def get_specialisation(plan: PlanDep) -> Specialisation:
    """How much of each skill is done in-house, and how specialised the people and the company are."""
    return plan.specialisation


@router.get("/workspaces/{workspace_id}/impossible")
def list_impossible_projects(workspace: WorkspaceDep) -> dict[str, str]:
    """The reason for each project that can never be done, by its id. Nothing is solved."""
    return workspace.impossible
