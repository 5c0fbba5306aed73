"""Proposals that proposers have submitted, which a planner's sheets may know nothing of.

Muster gives a new proposal the next free id, and a planner who adds a row to a sheet picks the same one.
"""

from collections.abc import Collection, Iterator, Mapping

from app.advise.scenarios.ids import NewIds
from app.importing.findings import Place
from app.importing.layout import PROJECTS, TASKS
from app.importing.mapping.table import Table
from app.importing.origins import Origins
from app.importing.parsers.words import same
from app.model.workspace import Workspace

_ID_AND_NAME = {PROJECTS: ("id", "name"), TASKS: ("project", "project_name")}


def id_clashes(
    workspace: Workspace, submitted: Collection[str], tables: list[Table], origins: Origins
) -> Iterator[tuple[str, str, Place]]:
    """The id, name and cell of each row that has a submitted proposal's id under another name.

    A sheet that has listed the proposal before can only be renaming it.
    """
    seen = set()
    for table in tables:
        id_key, name_key = _ID_AND_NAME.get(table.sheet, ("", "")) if table.sheet else ("", "")
        for row in table.rows:
            id, name = row.get(id_key), row.get(name_key)
            if (
                id not in submitted
                or not name
                or id in seen
                or origins.source("projects", id) == table.source
            ):
                continue
            if same(name) != same(workspace.project_by_id[id].label):
                seen.add(id)
                yield id, name, row.entries[id_key].place


def ids_in(tables: list[Table]) -> set[str]:
    """Whatever the sheets call a proposal."""
    keyed = ((table, _ID_AND_NAME[table.sheet]) for table in tables if table.sheet in _ID_AND_NAME)
    return {name for table, keys in keyed for row in table.rows for key in keys if (name := row.get(key))}


def with_their_tasks(workspace: Workspace, new_ids: Mapping[str, str]) -> NewIds:
    """Proposals that get new ids take new ones for their tasks too, as a sheet may give those as well."""
    tasks = {
        task.id: f"{new}.{number}"
        for old, new in new_ids.items()
        for number, task in enumerate(workspace.project_by_id[old].tasks, 1)
    }
    return NewIds(new_ids, tasks)


def renumbered(workspace: Workspace, new: NewIds) -> Workspace:
    new_ids, task_ids = new.projects, new.tasks
    data = workspace.to_data()
    for project in data["projects"]:
        if project["id"] in new_ids:
            project["name"] = project.get("name") or project["id"]
        project["id"] = new_ids.get(project["id"], project["id"])
        for link in project.get("after", []):
            link["project"] = new_ids.get(link["project"], link["project"])
        for task in project["tasks"]:
            task["id"] = task_ids.get(task["id"], task["id"])
            for link in task.get("after", []):
                link["task"] = task_ids.get(link["task"], link["task"])
    lists = [(each, "requires") for each in data["projects"]] + [
        (each, "projects") for each in data.get("groups", [])
    ]
    for holder, field in lists:
        if field in holder:
            holder[field] = [new_ids.get(id, id) for id in holder[field]]
    return Workspace.model_validate(data)
