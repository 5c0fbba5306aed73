"""Minimal workspaces that are solved to trigger compilation."""

from collections.abc import Mapping

from app.model.parsing import parse_workspace
from app.model.workspace import Workspace


def warmup_workspace(task: Mapping[str, object], *, decision: str = "open", **fields: object) -> Workspace:
    """One period, and the projects A and B. Each has one such task, under the project's own id."""
    calendar = {"start": "2027-01-01", "period": "month", "periods": 1}
    projects = [
        {"id": name, "value": 1, "decision": decision, "tasks": [{"id": name, **task}]} for name in "AB"
    ]
    return parse_workspace({"calendar": calendar, "projects": projects, **fields})
