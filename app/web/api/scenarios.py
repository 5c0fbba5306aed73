"""Scenarios: saving named overrides, and running them."""

from http import HTTPStatus
from typing import Self

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.advise.scenarios.overrides import describe
from app.model.parsing import parse
from app.solve import Request
from app.store.tables import Json
from app.web.access import OpenScenario, WorkspaceDep
from app.web.api.runs import RunSummary, queued
from app.web.common.bodies import JsonBody, takes
from app.web.common.errors import API_PREFIX
from app.web.decisions import scenarios
from app.web.decisions.scenarios import Scenario, ScenarioDep

router = APIRouter(prefix="/workspaces/{workspace_id}/scenarios", tags=["scenarios"])


class SavedScenario(BaseModel):
    id: str
    name: str
    revision: int
    overrides: Json = Field(description="The `Overrides` that were given.")
    description: list[str] = Field(description="Each override in words.")

    @classmethod
    def of(cls, scenario: OpenScenario) -> Self:
        row, overrides = scenario.row, scenario.overrides
        words = describe(scenario.workspace.data, overrides)
        return cls(
            id=row.id, name=row.name, revision=row.revision, overrides=overrides.to_data(), description=words
        )


@router.get("")
def list_scenarios(workspace: WorkspaceDep) -> list[SavedScenario]:
    return [SavedScenario.of(each) for each in workspace.scenarios()]


@router.post("", status_code=HTTPStatus.CREATED, openapi_extra=takes(Scenario))
def create_scenario(body: JsonBody, workspace: WorkspaceDep, response: Response) -> SavedScenario:
    """A named set of overrides. The workspace's own data stays as it is."""
    scenario = scenarios.save(workspace, parse(Scenario, body))
    response.headers["Location"] = f"{API_PREFIX}/workspaces/{workspace.id}/scenarios/{scenario.id}"
    return SavedScenario.of(scenario)


@router.get("/{scenario_id}")
def get_scenario(scenario: ScenarioDep) -> SavedScenario:
    return SavedScenario.of(scenario)


@router.put("/{scenario_id}", openapi_extra=takes(Scenario))
def replace_scenario(body: JsonBody, scenario: ScenarioDep) -> SavedScenario:
    """New overrides make the scenario's plans outdated. A new name does not."""
    return SavedScenario.of(scenarios.save(scenario.workspace, parse(Scenario, body), scenario))


@router.delete("/{scenario_id}", status_code=HTTPStatus.NO_CONTENT)
def delete_scenario(scenario: ScenarioDep) -> None:
    """Its runs and their plans stay."""
    scenario.delete()


@router.post("/{scenario_id}/runs", status_code=HTTPStatus.ACCEPTED, openapi_extra=takes(Request))
def run_scenario(body: JsonBody, scenario: ScenarioDep, response: Response) -> RunSummary:
    """Queue a search on today's data under the scenario."""
    return queued(scenarios.run(scenario, parse(Request, body)), response)
