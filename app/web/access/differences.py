"""What a save changes, for the history and for the rule that proposers change only what is theirs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any, Literal, NamedTuple

from app.model import wording
from app.model.base import Entity, Record
from app.model.fields import FIELDS
from app.model.fields.description import Field
from app.model.workspace import Workspace

_NOUNS = {
    "projects": ("proposal", "proposals"),
    "people": ("person", "people"),
    "skills": ("skill", "skills"),
    "resources": ("resource", "resources"),
    "groups": ("group", "groups"),
}
_DECISIONS = {"in": "must do", "out": "won’t do", "open": "open"}
_MOST_DETAILS = 30


@dataclass(frozen=True)
class Difference:
    kind: str  # one of the workspace's lists, or "settings"
    verb: Literal["added", "changed", "deleted"]
    id: str
    label: str
    before: Record | None
    after: Record | None


class _Names(NamedTuple):
    needs: Mapping[str, str]
    people: Mapping[str, str]


def differences(before: Workspace, after: Workspace) -> list[Difference]:
    found = []
    for kind in _NOUNS:
        old, new = _by_id(getattr(before, kind)), _by_id(getattr(after, kind))
        for id, item in (old | new).items():
            if old.get(id) != new.get(id):
                verb: Any = "added" if id not in old else "deleted" if id not in new else "changed"
                found.append(Difference(kind, verb, id, item.label, old.get(id), new.get(id)))
    was, now = (each.replace(**{kind: [] for kind in _NOUNS}) for each in (before, after))
    return found + ([Difference("settings", "changed", "", "Settings", was, now)] if was != now else [])


def summary(found: list[Difference]) -> str:
    """Such as "Added 3 proposals and changed the person Ada"."""
    phrases = []
    ordered = sorted(found, key=lambda each: each.verb)
    for (verb, kind), group in groupby(ordered, key=lambda each: (each.verb, each.kind)):
        items = list(group)
        if kind == "settings":
            phrases.append("changed the settings")
        elif len(items) == 1:
            phrases.append(f"{verb} the {_NOUNS[kind][0]} {items[0].label[:100]}")
        else:
            phrases.append(f"{verb} {wording.count(len(items), *_NOUNS[kind])}")
    text = wording.listing(phrases, 16)
    return text[:1].upper() + text[1:]


def details(found: list[Difference], before: Workspace, after: Workspace) -> str | None:
    """A line for each changed value, such as "rate: 500 → 550". It may hold pay and competence."""
    needs, people = before.need_by_id | after.need_by_id, before.person_by_id | after.person_by_id
    names = _Names(*({id: each.label for id, each in items.items()} for items in (needs, people)))

    def lines() -> Iterator[str]:
        for each in found:
            path = (each.label,) if len(found) > 1 else ()
            if each.verb == "changed":
                yield from _lines(path, each.before, each.after, names)
            elif path:
                yield _line(path, each.verb)

    shown = list(islice(lines(), _MOST_DETAILS + 1))
    return "\n".join(shown[:_MOST_DETAILS] + (["and more"] if shown[_MOST_DETAILS:] else [])) or None


def _lines(path: tuple[str, ...], old: Any, new: Any, names: _Names) -> Iterator[str]:
    if old == new:
        return
    if isinstance(old, Record) and type(old) is type(new):
        for key, field in FIELDS[type(old)].items():
            title = field.sheet.title.lower() if field.sheet else key.replace("_", " ")
            step = () if key in ("tasks", "skills") else (title,)
            was, now = (_readable(field, getattr(each, key), names) for each in (old, new))
            yield from _lines(path + step, was, now, names)
    elif isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _lines((*path, names.needs.get(key, key)), old.get(key), new.get(key), names)
    elif all(isinstance(side, list) and side and isinstance(side[0], Entity) for side in (old, new)):
        was, now = _by_id(old), _by_id(new)
        for id, task in (was | now).items():
            if id in was and id in now:
                yield from _lines((*path, task.label), was[id], now[id], names)
            else:
                yield _line((*path, task.label), "added" if id in now else "deleted")
    else:
        words = _DECISIONS if path[-1:] == ("decision",) else {}
        yield _line(path, " → ".join(_shown(side, words) for side in (old, new)))


def _readable(field: Field, value: Any, names: _Names) -> Any:
    """People go by their names, and a share or a bare competence is a percentage, as on the pages."""

    def one(given: Any) -> Any:
        if field.names_people:
            amounts = given if isinstance(given, dict) else {}
            return [names.people[id] + (f" {_shown(amounts[id], {})}" if amounts else "") for id in given]
        is_share = field.kind in ("share", "competence") and isinstance(given, int | float)
        return f"{wording.number(100 * given)}%" if is_share else given

    return {key: one(each) for key, each in value.items()} if field.by else one(value)


def _line(path: tuple[str, ...], what: str) -> str:
    return " ".join(f"{', '.join(step[:60] for step in path)}: {what}".split())


def _shown(value: Any, words: Mapping[str, str]) -> str:
    if value is None or value == []:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return wording.number(value, 4)
    if isinstance(value, Record):
        value = [f"{name.replace('_', ' ')} {_shown(part, {})}" for name, part in value.to_data().items()]
    text = "; ".join(_shown(each, {}) for each in value[:40]) if isinstance(value, list) else str(value)
    return words.get(text, text if len(text) <= 120 else text[:119] + "…")


def _by_id(items: list[Entity]) -> dict[str, Entity]:
    return {item.id: item for item in items}
