"""What a sheet and a column of the layout are made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, cast

from app.model.base import Record
from app.model.fields import FIELDS
from app.model.fields.description import Field
from app.model.folding import fold

# `work` is in the workspace's unit, `time` is work per period, `rate` is money per unit, and `span` is in
# periods. A cell or a heading may name another unit, which is then converted.
Figure = Literal["number", "share", "count", "money", "work", "time", "rate", "span"]
Kind = Literal[Figure, "text", "list", "flag", "choice", "first day", "last day", "period", "competence"]
# How a cell is read, for those kinds of field that a sheet does not tell from another.
_READ_AS = {
    "paragraph": "text",
    "figures": "number",
    "pace": "work",
    "paces": "work",
    "date": "first day",
    "ids": "list",
    "parts": "list",
}


@dataclass(frozen=True, eq=False)
class Column:
    """`key` is the model's name for the field, unless `direct` is off and assembly gives it its meaning."""

    key: str
    title: str
    kind: Kind
    help: str
    synonyms: frozenset[str] = frozenset()
    direct: bool = True
    series: bool = False  # a cell may hold a list, with a figure for each period
    signed: bool = False
    vital: bool = False  # a dash means 0, and "n/a" is an error
    written: bool = True  # whether the template and exported workbooks have it
    options: Mapping[str, frozenset[str]] = field(default_factory=dict)
    fills: str = ""  # the model's name for the field, if the column comes from a field's description
    described: Field | None = None

    @cached_property
    def names(self) -> frozenset[str]:
        return self.synonyms | {fold(self.title)}


@dataclass(frozen=True, eq=False)
class Sheet:
    key: str
    title: str
    help: str
    synonyms: frozenset[str]
    columns: tuple[Column, ...]
    signs: tuple[str, ...] = ()  # columns, any of which shows that a sheet of another name is of this kind
    by_need: str = ""  # what a column that is headed by a skill holds, if the sheet can have such columns
    by_period: str = ""  # the column whose figures may instead be given under each period

    @cached_property
    def column(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @cached_property
    def column_named(self) -> dict[str, Column]:
        """By every folded name. A title wins over a synonym, and an earlier column over a later."""
        keys = {fold(column.key): column for column in self.columns}
        synonyms = {name: column for column in reversed(self.columns) for name in column.synonyms}
        return keys | synonyms | {fold(column.title): column for column in self.columns}


def columns_of(model: type[Record], **after: tuple[Column, ...]) -> dict[str, Column]:
    """The columns that a record's descriptions give, by key. `after` adds others behind the fields named."""
    columns = []
    for name, described in FIELDS[model].items():
        if sheet := described.sheet:
            columns.append(
                Column(
                    sheet.key or name,
                    sheet.title,
                    "list" if described.names else cast(Kind, _READ_AS.get(described.kind, described.kind)),
                    sheet.help,
                    sheet.synonyms,
                    direct=sheet.direct and not (described.by or described.names),
                    series=described.series or described.kind in ("figures", "paces"),
                    vital=sheet.vital,
                    options=sheet.options,
                    fills=name,
                    described=described,
                )
            )
        columns += after.get(name, ())
    return {column.key: column for column in columns}
