"""The fields of a proposal that name people. Proposers and viewers neither see them nor change them."""

from collections.abc import Iterator
from typing import Any, TypeVar

from app.model.errors import Fault, InputError, Location
from app.model.fields import FIELDS
from app.model.workspace import Project, Task, Workspace

Part = TypeVar("Part", Project, Task)
_NAMING = {
    model: [key for key, field in FIELDS[model].items() if field.names_people] for model in (Project, Task)
}


def without_names(workspace: Workspace) -> Workspace:
    def bare(part: Part) -> Part:
        naming = part.model_fields_set.intersection(_NAMING[type(part)])
        return part.only(part.model_fields_set - naming) if naming else part

    projects = [bare(each).replace(tasks=[bare(task) for task in each.tasks]) for each in workspace.projects]
    return workspace.replace(projects=projects) if projects else workspace


def with_names_of(before: Workspace, project: Project) -> Project:
    """A proposal as its proposer saved it, with the planners' names on whatever work it still has."""
    if (was := before.project_by_id.get(project.id)) is None:
        return project
    known, tasks = {task.id: task for task in was.tasks}, []
    for task in project.tasks:
        named = _given(known[task.id]) if task.id in known else {}
        kept = {
            key: {skill: value[skill] for skill in value if skill in task.needs}
            for key, value in named.items()
        }
        tasks.append(task.replace(**kept))
    return project.replace(tasks=tasks, **_given(was))


def refuse_names(project: dict[str, Any]) -> None:
    """Call before validation, whose messages would tell who has which skill."""

    def parts() -> Iterator[tuple[Location, type[Project | Task], dict[str, Any]]]:
        yield (), Project, project
        yield from ((("tasks", index), Task, task) for index, task in enumerate(project.get("tasks", [])))

    faults = [
        Fault("only a planner can name people", key, (*at, key))
        for at, model, data in parts()
        for key in _NAMING[model]
        if data.get(key)
    ]
    if faults:
        raise InputError(faults)


def _given(part: Project | Task) -> dict[str, Any]:
    return {key: getattr(part, key) for key in _NAMING[type(part)] if key in part.model_fields_set}
