"""Ids for new items. None is given twice, as plans, scenarios and users' files go on naming deleted items."""

import re
from collections.abc import Callable, Iterable

from app.model.workspace import Workspace
from app.web.workspaces.items import Data, Kind

NEW_TASK = "new task "  # how the id of a task begins until its proposal is saved
_PREFIXES = {"projects": "P", "people": "E", "skills": "S", "resources": "R", "groups": "G"}

# Gives the ids of a kind of item that are in use beyond today's data, or once were.
UsedIds = Callable[[str], Iterable[str]]


def next_id(workspace: Workspace, kind: Kind, used: UsedIds) -> str:
    kinds = ("skills", "resources") if kind in ("skills", "resources") else (kind,)
    taken = [id for each in kinds for id in (*(item.id for item in getattr(workspace, each)), *used(each))]
    prefix = _PREFIXES[kind]
    return f"{prefix}{max(_highest(prefix, taken), len(getattr(workspace, kind))) + 1}"


def with_task_ids(workspace: Workspace, project: Data, used: UsedIds) -> Data:
    ids = [task["id"] for task in project["tasks"]]
    if not (new := [id for id in ids if id.startswith(NEW_TASK) and id not in workspace.task_by_id]):
        return project
    prefix = f"{project['id']}."
    first = _highest(prefix, [*ids, *workspace.task_by_id, *used("tasks")]) + 1
    given = {id: f"{prefix}{number}" for number, id in enumerate(new, first)}

    def renamed(task: Data) -> Data:
        links = [link | {"task": given.get(link["task"], link["task"])} for link in task.get("after", [])]
        return task | {"id": given.get(task["id"], task["id"])} | ({"after": links} if links else {})

    return project | {"tasks": [renamed(task) for task in project["tasks"]]}


def _highest(prefix: str, ids: Iterable[str]) -> int:
    """Case is ignored, as it is when a sheet's rows are matched to items."""
    pattern = re.compile(rf"{re.escape(prefix)}([0-9]+)", re.IGNORECASE)
    return max((int(match[1]) for id in ids if (match := pattern.fullmatch(id))), default=0)
