"""Ids are unique, every id that is named exists, and links form no loop."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from typing import Any

from app.model.base import Entity
from app.model.errors import Location
from app.model.fields.description import Named
from app.model.validation import places
from app.model.validation.places import Findings
from app.model.workspace import Workspace


def findings(workspace: Workspace) -> Findings:
    yield from _repeated_ids(workspace)
    yield from _dangling_ids(workspace)
    yield from _loops(workspace)


def _repeated_ids(workspace: Workspace) -> Findings:
    def listed(*kinds: str) -> list[tuple[Location, Entity]]:
        return [((kind, i), item) for kind in kinds for i, item in enumerate(getattr(workspace, kind))]

    sets: dict[str, Iterable[tuple[Location, Entity]]] = {
        "skill or resource": listed("skills", "resources"),
        "person": listed("people"),
        "project": listed("projects"),
        "group": listed("groups"),
        "task": places.tasks(workspace),
    }
    for noun, items in sets.items():
        seen = set()
        for at, item in items:
            if item.id in seen:
                yield (*at, "id"), f"another {noun} has the id {item.id}"
            seen.add(item.id)


def _dangling_ids(workspace: Workspace) -> Findings:
    for at, record, field, value in places.given(workspace):
        if field.by:
            for key, inner in value.items():
                if message := _fault(workspace, record, field.by, key):
                    yield (*at, key), message
                for i, id in enumerate(inner if field.names else ()):
                    if message := _fault(workspace, record, field.names, id, key):
                        yield (*at, key, id if isinstance(inner, dict) else i), message
        elif field.names:
            for i, entry in enumerate(value):
                path, id = (
                    ((i,), entry)
                    if isinstance(entry, str)
                    else ((i, field.names), getattr(entry, field.names))
                )
                if message := _fault(workspace, record, field.names, id):
                    yield (*at, *path), message


def _fault(workspace: Workspace, record: Any, named: Named | None, id: str, skill: str = "") -> str | None:
    """`skill` is the one under which a holder is listed."""
    if named in ("own need", "own skill"):
        name = workspace.need_by_id[id].label if id in workspace.need_by_id else id
        if id not in record.needs:
            return f"the task has no work in {name}"
        is_resource = named == "own skill" and id in workspace.resource_by_id
        return f"{name} is a resource, and only a skill has people" if is_resource else None
    noun = "person" if named == "holder" else named
    if (item := getattr(workspace, f"{noun}_by_id").get(id)) is None:
        return f"there is no {'skill or resource' if noun == 'need' else noun} {id}"
    if named == "holder" and skill in workspace.skill_by_id and skill not in item.skills:
        return f"{item.label} has no competence in {workspace.skill_by_id[skill].label}"
    return None


def _loops(workspace: Workspace) -> Findings:
    """Projects may require each other, which means "all or none", but nothing comes after itself."""
    projects = {
        project.id: (("projects", p), [link.project for link in project.after])
        for p, project in enumerate(workspace.projects)
    }
    tasks = {task.id: (at, [link.task for link in task.after]) for at, task in places.tasks(workspace)}
    for graph in (projects, tasks):
        try:
            TopologicalSorter({name: before for name, (_, before) in graph.items()}).prepare()
        except CycleError as error:
            loop = error.args[1][::-1]
            shown = loop if len(loop) <= 20 else [*loop[:10], "…", *loop[-3:]]
            yield (*graph[loop[0]][0], "after"), "the links form a loop: " + " after ".join(shown)
