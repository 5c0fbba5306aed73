"""A rule case, and the forms in which it can be put so that it suits more engines."""

from copy import deepcopy
from typing import NamedTuple

from app.model.parsing import parse_workspace
from app.model.workspace import Workspace
from app.solve.core.features import Feature, features_in
from tests.builders import person, workspace_data

ANA = person("Ana", {"web": 1}, rate=1)


class Case(NamedTuple):
    rule: str
    form: str
    workspace: Workspace
    limits: dict | None
    score: float | None  # of the best plan, or None where there is no plan

    @property
    def features(self):
        """To keep a limit on bookings, an engine must count them as it does for their price."""
        counted = {Feature.BOOKINGS_GOAL} if "bookings" in (self.limits or {}) else set()
        return features_in(self.workspace).keys() | counted


def shared(data):
    return data


def dedicated(data):
    return data | {"rules": data.get("rules", {}) | {"staffing": "dedicated"}}


def resource(data):
    """The one person becomes a resource with the same capacity and rate."""
    (only,) = data["people"]
    stand_in = {"id": "web", "capacity": only.get("capacity", 1), "rate": only["rate"]}
    return data | {"people": [], "skills": [], "resources": [stand_in, *data.get("resources", [])]}


def blocks(data):
    """As `resource`, with each task's work done in one go, a unit a period."""
    data = resource(deepcopy(data))
    for task in (task for project in data["projects"] for task in project["tasks"] if "work" in task):
        task["profile"] = {need: [1] * amount for need, amount in task.pop("work").items()}
    return data


ANY = (shared, dedicated, resource, blocks)
FLEXIBLE = (shared, dedicated, resource)
STAFFED = (shared, dedicated)
BY_PERIOD = (shared, resource)
DEDICATED = (dedicated,)


def case(rule, score, *projects, forms=(shared,), people=(ANA,), limits=None, **fields):
    """Four periods, and unless `people` says otherwise Ana, who does a unit of web a period for 1."""
    data = workspace_data(*projects, people=[*people], **fields)
    return [Case(rule, form.__name__, parse_workspace(form(data)), limits, score) for form in forms]
