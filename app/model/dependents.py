"""Removes references to deleted items from an edited document, and lists the removals in words."""

from collections.abc import Iterator
from typing import Any

from app.model import wording
from app.model.conversion import Loss
from app.model.workspace import Workspace

Data = dict[str, Any]
_TOPIC = "References that are removed"
_BY_NEED = ("work", "profile", "max_per_period", "expert_work")


def label(item: Data) -> str:
    return str(item.get("name") or item["id"])


def release(before: Workspace, document: Data) -> list[Loss]:
    """Take out every mention of what `before` had and the edited document has not."""
    texts = [*_projects(before, document), *_tasks(before, document), *_needs(before, document)]
    return [Loss(text, _TOPIC) for text in texts]


def _projects(before: Workspace, document: Data) -> Iterator[str]:
    kept = {project["id"] for project in document.get("projects", [])}
    for gone in (project for project in before.projects if project.id not in kept):
        for project in document.get("projects", []):
            if _remove(project, "requires", gone.id):
                yield f"{label(project)} will no longer require {gone.label}."
            if _remove(project, "after", gone.id, key="project"):
                yield f"{label(project)} will no longer wait for {gone.label}."
        for group in document.get("groups", []):
            if _remove(group, "projects", gone.id):
                yield f"The group {label(group)} will lose {gone.label}."


def _tasks(before: Workspace, document: Data) -> Iterator[str]:
    tasks = _all_tasks(document)
    gone = before.task_by_id.keys() - {task["id"] for _, task in tasks}
    for project, task in tasks if gone else []:
        for other in [link["task"] for link in task.get("after", []) if link["task"] in gone]:
            if _remove(task, "after", other, key="task"):
                yield f"{_named(project, task)} will no longer wait for {before.task_by_id[other].label}."


def _needs(before: Workspace, document: Data) -> Iterator[str]:
    kept = {need["id"] for kind in ("skills", "resources") for need in document.get(kind, [])}
    for gone in (need for need in before.need_by_id.values() if need.id not in kept):
        people = document.get("people", [])
        holders = [label(each) for each in people if each.get("skills", {}).pop(gone.id, None) is not None]
        if holders:
            yield f"{wording.listing(holders, 10)} will lose their competence in {gone.label}."
        for project, task in _all_tasks(document):
            removed = {field: task.get(field, {}).pop(gone.id, None) for field in _BY_NEED}
            if removed["profile"] and not task["profile"]:
                task["duration"] = len(removed["profile"])  # which the profile had fixed
            if any(amount is not None for amount in removed.values()):
                yield f"{_named(project, task)} will no longer need {gone.label}."


def _all_tasks(document: Data) -> list[tuple[Data, Data]]:
    return [(project, task) for project in document.get("projects", []) for task in project["tasks"]]


def _named(project: Data, task: Data) -> str:
    unnamed = len(project["tasks"]) == 1 and not task.get("name")
    return label(project) if unnamed else f"{label(task)} (in {label(project)})"


def _remove(holder: Data, field: str, name: str, key: str | None = None) -> bool:
    entries = holder.get(field, [])
    kept = [entry for entry in entries if (entry[key] if key else entry) != name]
    if len(kept) < len(entries):
        holder[field] = kept
    return len(kept) < len(entries)
