"""The parts of a workspace's JSON document that are edited one at a time."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any, Literal

from app.model.errors import Location
from app.store.errors import NotFoundError

Data = dict[str, Any]
Kind = Literal["projects", "people", "skills", "resources", "groups"]

NOUNS: dict[str, str] = {
    "projects": "proposal",
    "people": "person",
    "skills": "skill",
    "resources": "resource",
    "groups": "group",
}


@dataclass(frozen=True)
class Item:
    """A proposal, person, skill, resource or group. With no id, one that is yet to be added."""

    kind: Kind
    id: str | None = None

    def location(self, document: Data) -> Location:
        items = document.get(self.kind, [])
        if self.id is None:
            return self.kind, len(items)
        for index, item in enumerate(items):
            if item["id"] == self.id:
                return self.kind, index
        raise NotFoundError(NOUNS[self.kind])

    def get(self, document: Data) -> Any:
        return None if self.id is None else document[self.kind][self.location(document)[1]]

    def put(self, document: Data, value: Any) -> None:
        index = int(self.location(document)[1])
        document.setdefault(self.kind, [])[index : index + 1] = [] if value is None else [value]


@dataclass(frozen=True)
class Cell:
    """One person's competence in one skill."""

    person: str
    skill: str

    def location(self, document: Data) -> Location:
        Item("skills", self.skill).location(document)
        return *Item("people", self.person).location(document), "skills", self.skill

    def get(self, document: Data) -> Any:
        self.location(document)
        return Item("people", self.person).get(document).get("skills", {}).get(self.skill)

    def put(self, document: Data, value: Any) -> None:
        _set(Item("people", self.person).get(document).setdefault("skills", {}), self.skill, value)


@dataclass(frozen=True)
class Section:
    """Some of the fields at the top of the workspace."""

    fields: tuple[str, ...]

    def location(self, document: Data) -> Location:
        return ()

    def get(self, document: Data) -> Any:
        return {field: document[field] for field in self.fields if field in document}

    def put(self, document: Data, value: Any) -> None:
        for field in self.fields:
            _set(document, field, value.get(field))


Target = Item | Cell | Section


def fingerprint(value: object) -> str:
    """Changes when the value does, and only then."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def _set(fields: Data, name: str, value: object) -> None:
    if value is None:
        fields.pop(name, None)
    else:
        fields[name] = value
