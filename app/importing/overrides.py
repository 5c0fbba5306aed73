"""PATH=VALUE settings, which change any field of a workspace's data."""

import json
from collections.abc import Iterable
from typing import Any

from app.importing.parsers.dates import DateOrder, parse_date
from app.importing.parsers.numbers import parse_number
from app.importing.parsers.words import quoted
from app.model.calendar import Calendar
from app.model.errors import Fault, InputError
from app.model.fields import FIELDS
from app.model.limits import Limits
from app.model.parsing import parse
from app.model.workspace import Workspace

_TEXT_FIELDS = {
    key
    for fields in FIELDS.values()
    for key, field in fields.items()
    if field.kind in ("text", "paragraph") and field.sheet and field.sheet.direct
}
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
            holder, name = _holder(data, path)
            if text in ("", "null"):
                holder.pop(name, None)
            else:
                holder[name] = _value(path, text, order)
        except InputError as error:
            raise InputError([Fault(str(error), f"setting {path}")]) from None


def _holder(data: Any, path: str) -> tuple[dict[str, Any], str]:
    while True:
        if isinstance(data, list):
            data, path = _item(data, path)
        if not isinstance(data, dict):
            raise InputError("there is no such field")
        name, dot, rest = path.partition(".")
        if not dot or path in data:
            return data, path
        data, path = data.setdefault(name, [] if name in LISTS and "calendar" in data else {}), rest


def _item(items: list[Any], path: str) -> tuple[Any, str]:
    """The item with the longest id that begins the path, since ids may hold dots."""
    found = [item for item in items if isinstance(item, dict) and path.startswith(f"{item.get('id')}.")]
    if not found:
        raise InputError(f"nothing there has the id {path.rpartition('.')[0] or path}")
    item = max(found, key=lambda each: len(str(each.get("id"))))
    return item, path[len(str(item.get("id"))) + 1 :]


def _value(path: str, text: str, order: DateOrder | None) -> Any:
    if path.rpartition(".")[2] in _TEXT_FIELDS:
        return text
    if path == "calendar.start":
        return parse_date(text, order).isoformat()
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        pass
    try:
        return parse_number(text, "point")
    except InputError:
        return text  # a word such as "dedicated"; validation refuses it where a number is due
