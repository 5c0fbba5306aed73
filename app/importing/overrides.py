"""PATH=VALUE settings, which change any field of a workspace's data."""

import json
from collections.abc import Iterable
from itertools import chain
from typing import Any

from app.importing.parsers.dates import DateOrder, parse_date
from app.importing.parsers.numbers import parse_number
from app.importing.parsers.words import quoted
from app.model import competence_scales
from app.model.calendar import Calendar
from app.model.errors import Fault, InputError
from app.model.fields import FIELDS
from app.model.fields.description import Kind
from app.model.limits import Limits
from app.model.parsing import parse
from app.model.workspace import Scale, Workspace

_DESCRIBED = [(key, field) for fields in FIELDS.values() for key, field in fields.items()]
LISTS = ("skills", "people", "resources", "projects", "groups")
PERIOD_FIELDS = ("start", "period", "periods")  # those of a calendar that say which days each period holds


def split_pair(pair: str, form: str) -> tuple[str, str]:
    left, sign, right = pair.partition("=")
    if not sign or not left.strip():
        raise InputError(f"{quoted(pair)} must have the form {form}.")
    return left.strip(), right.strip()


def names_an_item(setting: str) -> bool:
    """Whether a setting reaches into a list, as projects.P1.decision=in does."""
    return setting.strip().partition(".")[0] in LISTS


def sets_periods(setting: str) -> bool:
    return setting.partition("=")[0].strip() in (f"calendar.{key}" for key in PERIOD_FIELDS)


def other_calendar(base: Workspace, given: dict[str, Any], limits: Limits) -> Calendar | None:
    """The calendar in `given`, if it has other periods than `base`. Validation reports a faulty one."""
    try:
        calendar = parse(Calendar, {key: given.get(key) for key in PERIOD_FIELDS})
    except InputError:
        return None
    if all(getattr(calendar, key) == getattr(base.calendar, key) for key in PERIOD_FIELDS):
        return None
    limits.check_count("periods", calendar.periods)
    return calendar


def apply_settings(data: dict[str, Any], settings: Iterable[str], order: DateOrder | None = None) -> None:
    """Items of a list are named by their id. An empty value, or null, takes the field away."""
    for setting in settings:
        path, text = split_pair(setting, "PATH=VALUE")
        try:
            holder, keys = _holder(data, path)
            if text in ("", "null"):
                holder.pop(keys[-1], None)
            else:
                holder[keys[-1]] = _value(_kind(keys), text, order, data)
        except InputError as error:
            raise InputError([Fault(str(error), f"setting {path}")]) from None


def _holder(data: Any, path: str) -> tuple[dict[str, Any], list[str]]:
    """The object that holds the field, and the path's steps without the ids of items."""
    keys: list[str] = []
    while True:
        if isinstance(data, list):
            data, path = _item(data, path)
        if not isinstance(data, dict):
            raise InputError("there is no such field")
        name, dot, rest = path.partition(".")
        if not dot or path in data:
            return data, [*keys, path]
        keys.append(name)
        data, path = data.setdefault(name, [] if name in LISTS and "calendar" in data else {}), rest


def _item(items: list[Any], path: str) -> tuple[Any, str]:
    """The item with the longest id that begins the path, since ids may hold dots."""
    found = [item for item in items if isinstance(item, dict) and path.startswith(f"{item.get('id')}.")]
    if not found:
        raise InputError(f"nothing there has the id {path.rpartition('.')[0] or path}")
    item = max(found, key=lambda each: len(str(each.get("id"))))
    return item, path[len(str(item.get("id"))) + 1 :]


def _kind(keys: list[str]) -> Kind | None:
    """That of the field at the end of a path, where the last step may be a key such as a skill's id."""
    keyed = (field.kind for key, field in _DESCRIBED if field.by and [key] == keys[-2:-1] and keys[2:])
    plain = (field.kind for key, field in _DESCRIBED if key == keys[-1] and field.sheet and not field.by)
    return None if keys[-1] == "learning" else next(chain(keyed, plain), None)


def _value(kind: Kind | None, text: str, order: DateOrder | None, data: dict[str, Any]) -> Any:
    if kind in ("text", "paragraph"):
        return text
    if kind == "date":
        return parse_date(text, order).isoformat()
    if kind == "ids" and not text.startswith("["):
        return [id for each in text.split(";") if (id := each.strip())]
    if kind == "competence" and text[0].isalpha():
        return competence_scales.level_efficiency(parse(Scale, data.get("scale", {})), text)
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        pass
    try:
        return parse_number(text, "point")
    except InputError:
        return text  # a word such as "dedicated"; validation refuses it where a number is due
