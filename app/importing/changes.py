"""What an import would add, change and remove, in the words of the sheets."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from app.importing import layout
from app.importing.building.links import link_text
from app.importing.building.rows import has_date
from app.importing.mapping import lists
from app.importing.mapping.competence import learning_text
from app.importing.mapping.table import MONEY
from app.model import wording
from app.model.base import Entity
from app.model.fields import FIELDS
from app.model.fields.description import Field
from app.model.workspace import Workspace

Action = Literal["added", "changed", "removed"]
_LONG_FIGURE = re.compile(r"[1-9][\d,]*\.\d{5,}")
_PLURALS = {"person": "people"}


@dataclass(frozen=True)
class Difference:
    field: str
    before: str
    after: str


@dataclass(frozen=True)
class Change:
    action: Action
    kind: str
    id: str
    name: str
    differences: list[Difference] = field(default_factory=list)


def changes_between(before: Workspace, after: Workspace) -> list[Change]:
    """Removals come first. The tasks of a proposal that comes or goes are not listed beside it."""
    kept = before.project_by_id.keys() & after.project_by_id.keys()
    old, new = (_items(workspace, kept) for workspace in (before, after))
    changes = [Change("removed", *key, name) for key, (name, _) in old.items() if key not in new]
    if differences := _differences(_settings(before), _settings(after)):
        changes.append(Change("changed", "settings", "", after.name, differences))
    for key, (name, item) in new.items():
        if key not in old:
            changes.append(Change("added", *key, name))
        elif (was := old[key][1]) != item and (
            differences := _differences(_fields(before, was), _fields(after, item))
        ):
            changes.append(Change("changed", *key, name, differences))
    return sorted(changes, key=lambda change: ("removed", "changed", "added").index(change.action))


def tally(changes: list[Change], action: Action) -> str:
    """Such as "2 proposals and 1 person", or nothing."""
    kinds = Counter(change.kind for change in changes if change.action == action)
    return wording.listing(
        "the settings" if kind == "settings" else wording.count(count, kind, _PLURALS.get(kind))
        for kind, count in kinds.items()
    )


def _items(workspace: Workspace, kept: set[str]) -> dict[tuple[str, str], tuple[str, Entity]]:
    kinds: dict[str, list[Any]] = {
        "proposal": workspace.projects,
        "person": workspace.people,
        "skill": workspace.skills,
        "resource": workspace.resources,
        "group": workspace.groups,
    }
    return {(kind, item.id): (item.label, item) for kind, items in kinds.items() for item in items} | {
        ("task", task.id): (
            f"{project.label}: {task.label}" if task.name or project.tasks[1:] else project.label,
            task,
        )
        for project in workspace.projects
        if project.id in kept
        for task in project.tasks
    }


def _differences(before: dict[str, str], after: dict[str, str]) -> list[Difference]:
    return [
        Difference(name, *_rounded(before.get(name, ""), after.get(name, "")))
        for name in before | after
        if before.get(name, "") != after.get(name, "")
    ]


def _rounded(before: str, after: str) -> tuple[str, str]:
    """Converted figures such as 17.33333334 are cut short, unless that would hide their difference."""
    one, other = (
        f"{float(text.replace(',', '')):,.2f}" if _LONG_FIGURE.fullmatch(text) else text
        for text in (before, after)
    )
    return (before, after) if one == other else (one, other)


def _settings(workspace: Workspace) -> dict[str, str]:
    data = workspace.model_dump(mode="json", exclude={"skills", "people", "resources", "projects", "groups"})
    found = {}
    for column in layout.SETTING_ROWS.columns:
        section, _, name = column.key.rpartition(".")
        found[column.title] = _shown(workspace, column.described, (data[section] if section else data)[name])
    return found


def _fields(workspace: Workspace, item: Entity) -> dict[str, str]:
    found = {}
    for key, value in item.model_dump(mode="json", exclude={"id", "tasks"}, exclude_none=True).items():
        described = FIELDS[type(item)][key]
        title = described.sheet.title if described.sheet else layout.COMPETENCES.column["level"].title
        if not described.by:
            found[title] = _shown(workspace, described, value)
        for need, each in value.items() if described.by else ():
            label = workspace.need_by_id[need].label
            name = f"{title} ({label})" if described.names else f"{title} in {label}"
            found["Cost" if key == "work" and need == MONEY else name] = _shown(workspace, described, each)
    return found


def _shown(workspace: Workspace, described: Field | None, value: Any) -> str:
    if described is None or value is None:
        return _text(value)
    if described.kind in ("share", "competence") and not isinstance(value, dict):
        return f"{100 * value:.10g}%"
    if described.kind in ("first day", "last day") and has_date(workspace.calendar, value):
        return wording.period(workspace.calendar, value)
    if described.kind == "parts" and described.names:
        return "; ".join(link_text(_predecessor(workspace, link), link, ()) for link in value)
    if described.names:
        items = workspace.person_by_id if described.names_people else workspace.project_by_id
        amounts = value if isinstance(value, dict) else {}
        return "; ".join(items[id].label + (f": {_text(amounts[id])}" if amounts else "") for id in value)
    return _text(value)


def _predecessor(workspace: Workspace, link: dict[str, Any]) -> str:
    if "task" in link:
        return workspace.task_by_id[link["task"]].label
    return workspace.project_by_id[link["project"]].label


def _text(value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return f"{value:,.12g}"
        case {"curve": _}:
            return learning_text(value)
        case dict():
            return "; ".join(f"{name}: {_text(each)}" for name, each in value.items())
        case [int() | float(), *_]:
            return lists.series_text(value)
        case list():
            return "; ".join(value)
    return value or ""
