"""Staffing by rule of thumb: work down a list, and give each item to whoever is free.

These are algorithms 1 and 2 of Heimerl, "Quantitative approaches to the management of human resources in
IT-projects", which differ only in the order of the list. They depart from the thesis by charging each person
the time that their efficiency implies, and by calling a failure unknown, not infeasible.

The thesis knows only work profiles, which start as early as they may. Where timing is more than that, or a
rule asks who works with whom, the list holds whole projects, and the shared decoder finds room for each.
"""

from pydantic import Field

from app.model.base import Record
from app.model.checker import check
from app.solve.core.commitments import committed_projects
from app.solve.core.features import (
    ELIGIBILITY,
    LEARNING,
    TEAM_RULES,
    Feature,
    features_in,
)
from app.solve.core.search import Search
from app.solve.methods.papers.rules_of_thumb.packages import Urgency, by_package
from app.solve.methods.papers.rules_of_thumb.projects import by_project

_BEYOND_THESIS = (LEARNING | TEAM_RULES | ELIGIBILITY) | {
    Feature.MAX_PROJECTS,
    Feature.MIN_ALLOCATION,
    Feature.NAMED_WORK,
    Feature.EXTERNAL_LOT,
    Feature.FLEXIBLE_WORK,
    Feature.MIN_TIME,
    Feature.PROJECT_LINKS,
    Feature.RESOURCE_CAPACITY,
}


class Parameters(Record):
    tries: int = Field(default=5, ge=1, description="How often to start anew before giving up.")


def follow(search: Search, parameters: Parameters, urgency: Urgency) -> None:
    """Offer the first plan that keeps every rule. The most urgent work is staffed first."""
    if (projects := committed_projects(search)) is None:
        return
    attempts = by_package if _BEYOND_THESIS.isdisjoint(features_in(search.workspace)) else by_project
    fault = None
    for number, plan in zip(search.iterations(), attempts(search, projects, urgency), strict=False):
        if not (violations := check(search.workspace, plan).violations):
            search.offer(plan)
            return
        fault = violations[0]
        if number + 1 == parameters.tries:
            break
    if fault:
        search.reasons.append(
            f"This rule of thumb found no plan, though one may exist. In its last try, {fault.message}."
        )
