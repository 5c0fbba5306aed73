"""Codecs convert between JSON data and a form's entries. They nest as the data does."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import mode
from typing import Any, Protocol

from app.model.errors import InputError
from app.web.common.forms.entry import Entry


class Codec(Protocol):
    def show(self, value: Any, entry: Entry) -> None:
        """Fill the entry from a value, which is None if it is absent."""

    def read(self, entry: Entry) -> Any:
        """The entry's value, or None if it is absent. What cannot be read is marked on its field."""


@dataclass(frozen=True)
class Scalar:
    """A field that is left alone keeps its value, which may be shown rounded, and raises no question."""

    format: Callable[[Any], str]
    parse: Callable[[str], Any]
    question: Callable[[str, Any], str | None] = lambda text, value: None

    def show(self, value: Any, entry: Entry) -> None:
        entry.text = "" if value is None else self.format(value)
        entry.shown = entry.text, value

    def read(self, entry: Entry) -> Any:
        if not entry.text.strip():
            return None
        if entry.shown and entry.untouched:
            return entry.shown[1]
        try:
            value = self.parse(entry.text)
        except InputError as error:
            entry.error = str(error)
            return None
        entry.question = self.question(entry.text.strip(), value)
        return value


@dataclass(frozen=True)
class Required:
    codec: Codec
    message: str = "is required"

    def show(self, value: Any, entry: Entry) -> None:
        self.codec.show(value, entry)

    def read(self, entry: Entry) -> Any:
        value = self.codec.read(entry)
        if value is None and not entry.failed:
            entry.error = self.message
        return value


@dataclass(frozen=True)
class Default:
    """Shows what an absent value stands for, and leaves it absent if that is not changed."""

    codec: Codec
    value: Any

    def show(self, value: Any, entry: Entry) -> None:
        self.codec.show(self.value if value is None else value, entry)

    def read(self, entry: Entry) -> Any:
        value = self.codec.read(entry)
        return None if value == self.value else value


@dataclass(frozen=True)
class Suggested:
    """An empty field stands for `value`, where the workspace format would take an absent one as `absent`."""

    codec: Scalar
    value: float
    absent: float
    is_new: bool = False  # a new item's form begins with the suggestion

    def show(self, value: Any, entry: Entry) -> None:
        value = self.value if self.is_new else value
        self.codec.show(self.absent if value is None and self.value != self.absent else value, entry)
        entry.shown = entry.text, value

    def read(self, entry: Entry) -> Any:
        if entry.text.strip():
            return self.codec.read(entry)
        return None if self.value == self.absent else self.value


@dataclass(frozen=True)
class Fields:
    codecs: Mapping[str, Codec]

    def show(self, value: Any, entry: Entry) -> None:
        for name, codec in self.codecs.items():
            codec.show((value or {}).get(name), entry[name])

    def read(self, entry: Entry) -> Any:
        values = {name: codec.read(entry[name]) for name, codec in self.codecs.items()}
        return {name: value for name, value in values.items() if value is not None} or None


@dataclass(frozen=True)
class Rows:
    """A list. The items `before` and `after` are on other pages, and stay as they are."""

    codec: Codec
    before: Sequence[Any] = ()
    after: Sequence[Any] = ()

    def show(self, value: Any, entry: Entry) -> None:
        items = value or []
        for item in items[len(self.before) : len(items) - len(self.after)]:
            self.codec.show(item, entry.add_row())

    def read(self, entry: Entry) -> Any:
        rows = [row for row in entry.rows if row.filled]
        entry.sources = dict.fromkeys(range(len(self.before) + len(rows) + len(self.after)), entry)
        entry.sources.update(enumerate(rows, len(self.before)))
        return [*self.before, *map(self.codec.read, rows), *self.after] or None


@dataclass(frozen=True)
class Keyed:
    """A mapping, as rows of `key` and `value`. A value's codec may depend on its key."""

    key: Codec
    value: Callable[[str], Codec]

    def show(self, value: Any, entry: Entry) -> None:
        for key, item in (value or {}).items():
            row = entry.add_row()
            self.key.show(key, row["key"])
            self.value(key).show(item, row["value"])

    def read(self, entry: Entry) -> Any:
        values: dict[str, Any] = {}
        for row in (row for row in entry.rows if row.filled):
            key = Required(self.key).read(row["key"])
            if key in values:
                row["key"].error = "is listed twice"
            elif key is not None:
                if not row["key"].untouched:
                    row["value"].shown = None  # that was the value of another key
                values[key] = Required(self.value(key)).read(row["value"])
                entry.sources[key] = row["value"]
        return values or None


@dataclass(frozen=True)
class Series:
    """A number for every period, as its `usual` value and the `changes` from `first` to `last` period."""

    number: Codec
    period: Codec
    periods: int
    default: float | None = None
    usual: Codec | None = None  # if it differs from `number`

    def show(self, value: Any, entry: Entry) -> None:
        values = value if isinstance(value, list) else [value]
        usual, first = mode(values), 1
        (self.usual or self.number).show(usual, entry["usual"])
        for number, run in groupby(values):
            last = first + len(list(run)) - 1
            if number != usual:
                self._change.show({"first": first, "last": last, "value": number}, entry["changes"].add_row())
            first = last + 1

    def read(self, entry: Entry) -> Any:
        rows = [row for row in entry["changes"].rows if row.filled]
        codec = self.usual or self.number
        usual = (Required(codec) if rows and self.default is None else codec).read(entry["usual"])
        if not rows:
            return usual
        values = [self.default if usual is None else usual] * self.periods
        entry.sources = dict.fromkeys(range(self.periods), entry["usual"])
        for row in rows:
            change = self._change.read(row)
            for index in [] if row.failed else self._indexes(entry, row, change):
                values[index], entry.sources[index] = change["value"], row["value"]
        return values

    @property
    def _change(self) -> Fields:
        return Fields({"first": Required(self.period), "last": self.period, "value": Required(self.number)})

    def _indexes(self, entry: Entry, row: Entry, change: dict[str, Any]) -> range:
        first, last = change["first"], change.get("last", change["first"])
        if not 1 <= first <= self.periods:
            row["first"].error = "is outside the planning horizon"
        elif not first <= last <= self.periods:
            row["last"].error = "must be from the first period to the end of the horizon"
        elif any(entry.sources[index] is not entry["usual"] for index in range(first - 1, last)):
            row["first"].error = "overlaps another change"
        return range(0) if row.failed else range(first - 1, last)


@dataclass(frozen=True)
class Grouped:
    """Names under keys, as rows of `key` and `name`. Given `value`, each name has a value too."""

    id: Codec
    value: Callable[[str], Codec] | None = None

    def show(self, value: Any, entry: Entry) -> None:
        for key, names in (value or {}).items():
            for name in names:
                row = entry.add_row()
                self.id.show(key, row["key"])
                self.id.show(name, row["name"])
                if self.value:
                    self.value(key).show(names[name], row["value"])

    def read(self, entry: Entry) -> Any:
        groups: dict[str, dict[str, Any]] = {}
        for row in (row for row in entry.rows if row.filled):
            key, name = (Required(self.id).read(row[part]) for part in ("key", "name"))
            if name in groups.get(key, ()):
                row["name"].error = "is listed twice"
            elif not row.failed:
                groups.setdefault(key, {})[name] = self.value and Required(self.value(key)).read(row["value"])
                step = name if self.value else len(groups[key]) - 1
                entry.sources.setdefault(key, row["key"]).sources[step] = row["name"]
        return {key: names if self.value else list(names) for key, names in groups.items()} or None
