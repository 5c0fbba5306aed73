"""Saving and running scenarios, for the pages and the API alike."""

from typing import Annotated

from fastapi import Depends
from pydantic import Field

from app.advise.scenarios.overrides import Overrides, apply
from app.model.base import Record
from app.runs.kinds import SOLVE
from app.solve import Request
from app.store.plan_names import Name
from app.web.access import OpenPlan, OpenRun, OpenScenario, OpenWorkspace, WorkspaceDep


class Scenario(Record):
    name: Name
    overrides: Overrides = Overrides()
    revision: int | None = Field(
        default=None, description="Refuse the change unless this is still the latest."
    )


def _scenario(scenario_id: str, opened: WorkspaceDep) -> OpenScenario:
    return opened.scenario(scenario_id)


ScenarioDep = Annotated[OpenScenario, Depends(_scenario)]


def save(workspace: OpenWorkspace, scenario: Scenario, existing: OpenScenario | None = None) -> OpenScenario:
    """Overrides that do not fit today's data are refused."""
    apply(workspace.data, scenario.overrides)
    if existing is None:
        return workspace.create_scenario(scenario.name, scenario.overrides)
    existing.save(scenario.name, scenario.overrides, scenario.revision)
    return existing


def run(scenario: OpenScenario, request: Request) -> OpenRun:
    """Start from the plan for today's data, so that differences come from the scenario, not from chance."""
    workspace = scenario.workspace
    return OpenRun.submit(
        workspace,
        SOLVE,
        request,
        scenario=scenario.row,
        overrides=lambda data: apply(data, scenario.overrides),
        start=None if request.front else baseline(OpenRun.all(workspace)),
    )


def baseline(searches: list[OpenRun]) -> OpenPlan | None:
    """The best plan for today's data, with nothing overridden."""
    plain = (
        each for each in searches if not (each.row.name or each.row.active or each.row.input.get("front"))
    )
    plans = [each.plans[0] for each in plain if each.plans and not each.outdated]
    return max(plans, key=lambda plan: plan.row.score, default=None)


def latest(scenario: OpenScenario, searches: list[OpenRun]) -> OpenRun | None:
    """The scenario's own newest search. Those that were steered on from it have other names."""
    own = (scenario.id, scenario.row.name)
    return next((each for each in searches if (each.row.scenario_id, each.row.name) == own), None)
