"""Removes references to deleted items from an edited document, and lists the removals in words."""

from collections.abc import Iterator, Mapping
from copy import copy
from typing import Any

from app.model import wording
from app.model.base import Entity, Record
from app.model.conversion import Loss
from app.model.fields import FIELDS
from app.model.fields.description import Field, Named
from app.model.workspace import Group, Person, Project, Task, Workspace

Data = dict[str, Any]
_TOPIC = "References that are removed"


def label(item: Data) -> str:
    return str(item.get("name") or item["id"])


def release(before: Workspace, document: Data) -> list[Loss]:
    """Take out every mention of what `before` had and the edited document has not."""
    gone = _Gone(before, document)
    owners: dict[tuple[str, str], list[str]] = {}  # by the sentence, and the label of what has gone
    for model, owner, item in _items(document):
        profile = item.get("profile")
        for key, field in FIELDS[model].items():
            if (field.by or field.names) and item.get(key):
                for sentence, name in gone.take_from(item, key, field):
                    owners.setdefault((sentence, name), []).append(owner)
        if profile and not item["profile"]:
            item["duration"] = len(next(iter(profile.values())))  # which the profile had fixed
    return [
        Loss(sentence.format(owner=owner, owners=owner, item=name), _TOPIC)
        for (sentence, name), each in owners.items()
        for owner in ([wording.listing(each, 10)] if "{owners}" in sentence else each)
        if sentence
    ]


class _Gone:
    """What an edit has deleted. A person who has lost a skill is gone as one of its holders."""

    def __init__(self, before: Workspace, document: Data) -> None:
        def missing(known: Mapping[str, Entity], *kept: list[Data]) -> dict[str, str]:
            return {
                id: known[id].label for id in known.keys() - {each["id"] for items in kept for each in items}
            }

        projects, people = document.get("projects", []), document.get("people", [])
        needs = missing(before.need_by_id, document.get("skills", []), document.get("resources", []))
        self._before = before
        self._held = {(person["id"], skill) for person in people for skill in person.get("skills", ())}
        self._labels: dict[Named | None, dict[str, str]] = {
            "project": missing(before.project_by_id, projects),
            "task": missing(before.task_by_id, *(project["tasks"] for project in projects)),
            "person": missing(before.person_by_id, people),
            **dict.fromkeys(("need", "skill", "own need", "own skill"), needs),
        }

    def take_from(self, item: Data, key: str, field: Field) -> list[tuple[str, str]]:
        """Give the field a value without what has gone. For each removal, a sentence and a label for it."""
        value, names = self._without(item[key], field.by or field.names)
        found = [(field.released, name) for name in names]
        if field.by and field.names:
            found = []  # the work in that skill goes too, and is reported
            for skill, people in list(value.items()):
                value[skill], names = self._without(people, field.names, skill)
                found += [(field.released, name) for name in names]
                if names and not value[skill]:
                    del value[skill]
                    found += [(field.emptied, self._before.need_by_id[skill].label)]
        item[key] = value
        return found

    def _without(self, entries: Any, named: Named | None, skill: str = "") -> tuple[Any, list[str]]:
        """A list of ids or of links, or a mapping by id, and the labels of those that are taken out."""
        ids = [entry[named] if isinstance(entry, dict) else entry for entry in entries]
        if not (gone := {id: name for id in ids if (name := self._label(named, id, skill))}):
            return entries, []
        if isinstance(entries, dict):
            kept: Any = copy(entries)  # an import's mapping also knows the cell of each entry
            for id in gone:
                del kept[id]
        else:
            kept = [entry for entry, id in zip(entries, ids, strict=True) if id not in gone]
        return kept, list(gone.values())

    def _label(self, named: Named | None, id: str, skill: str) -> str | None:
        if named != "holder":
            return self._labels[named].get(id)
        person = self._before.person_by_id.get(id)
        return person.label if person and skill in person.skills and (id, skill) not in self._held else None


def _items(document: Data) -> Iterator[tuple[type[Record], str, Data]]:
    """The records that may name others, each with its label."""
    for model, kind in ((Person, "people"), (Project, "projects"), (Group, "groups")):
        yield from ((model, label(item), item) for item in document.get(kind, []))
    for project in document.get("projects", []):
        for task in project["tasks"]:
            is_whole = len(project["tasks"]) == 1 and not task.get("name")
            yield Task, label(project) if is_whole else f"{label(task)} (in {label(project)})", task
