"""Runs: starting, polling, cancelling and deleting them."""

from datetime import datetime
from http import HTTPStatus
from typing import Self

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.advise.questions.departments import Comparison
from app.advise.questions.kinds import Reply
from app.advise.questions.remedies import Ranking
from app.advise.questions.savings import Rivals
from app.advise.questions.sweep import Curves
from app.advise.questions.why_not import Because
from app.model.parsing import parse
from app.model.plan import Result
from app.runs.kinds import SOLVE
from app.solve import Request
from app.store.documents import Cache
from app.store.tables import Json, State
from app.web.access import OpenRun, RunDep, WorkspaceDep
from app.web.common.bodies import JsonBody, json_response, takes
from app.web.common.errors import API_PREFIX

router = APIRouter(tags=["runs"])
_RESULTS: Cache[str] = Cache(4)  # scripts poll far more often than plans change


class RunSummary(BaseModel):
    id: str
    workspace_id: str
    kind: str
    name: str | None
    state: State
    input: Json
    scenario_id: str | None
    start_plan_id: str | None = Field(description="The plan that it began with, or asks about.")
    error: str | None = Field(description="Why the run failed.")
    outdated: bool = Field(description="Whether the data has changed since the run read it.")
    plan_ids: list[str] = Field(description="One for each plan of the result, in its order.")
    seconds_left: float | None
    created_at: datetime
    finished_at: datetime | None

    @classmethod
    def of(cls, run: OpenRun) -> Self:
        stored = {name: getattr(run.row, name) for name in cls.model_fields if hasattr(run.row, name)}
        if run.row.warm_start_id and run.before:
            stored["start_plan_id"] = run.before.id
        return cls(**stored, outdated=run.outdated, plan_ids=[plan.id for plan in run.plans])


class Run(RunSummary):
    result: (
        Result | Reply[Because] | Reply[Ranking] | Reply[Rivals] | Reply[Comparison] | Reply[Curves] | None
    ) = Field(description="What it has found so far. A search gives a `Result`, and a question a `Reply`.")


def queued(run: OpenRun, response: Response) -> RunSummary:
    response.headers["Location"] = f"{API_PREFIX}/runs/{run.id}"
    return RunSummary.of(run)


@router.post("/workspaces/{workspace_id}/runs", status_code=HTTPStatus.ACCEPTED, openapi_extra=takes(Request))
def start_run(body: JsonBody, workspace: WorkspaceDep, response: Response) -> RunSummary:
    """Queue a search for the best plan, or with `front` for the trade-offs."""
    return queued(OpenRun.submit(workspace, SOLVE, parse(Request, body)), response)


@router.get("/workspaces/{workspace_id}/runs")
def list_runs(workspace: WorkspaceDep) -> list[RunSummary]:
    """The newest comes first."""
    return [RunSummary.of(run) for run in OpenRun.all(workspace, kind=None)]


@router.get("/runs/{run_id}", response_model=Run)
def get_run(run: RunDep) -> Response:
    result = _RESULTS.get(run.version, lambda: run.output.model_dump_json() if run.output else "null")
    return json_response(f'{RunSummary.of(run).model_dump_json()[:-1]},"result":{result}}}')


@router.post("/runs/{run_id}/cancel", response_model=Run)
def cancel_run(run: RunDep) -> Response:
    """Stop the run. It keeps its best plan. A run that has already ended stays as it is."""
    run.cancel()
    return get_run(run)


@router.delete("/runs/{run_id}", status_code=HTTPStatus.NO_CONTENT)
def delete_run(run: RunDep) -> None:
    """Delete the run with its plans, and stop it if it is running."""
    run.delete()
