"""What the assembly of every kind of sheet shares: finding a row's item, and setting its plain fields."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from app.importing.building.draft import Draft, Item, Register
from app.importing.building.units import UnitConverter
from app.importing.choices import Choices
from app.importing.findings import Findings
from app.importing.layout import PROJECTS
from app.importing.layout.columns import Sheet
from app.importing.mapping.entries import Entry, Row
from app.importing.mapping.table import Table
from app.importing.origins import Source
from app.importing.parsers.words import one_line, quoted, same
from app.model.errors import InputError

Rows = list[tuple[Table, Row, Item]]


@dataclass
class Builder:
    draft: Draft
    converter: UnitConverter
    tables: list[Table]
    choices: Choices
    scheduled: set[str]  # the names of projects whose tasks are still to come from other files
    is_whole: bool  # whether the import has every sheet that the workspace is made of
    rows_listed: dict[Sheet, set[str]] = field(default_factory=dict)  # the ids in each kind's own sheets
    _departments: dict[str, str] = field(default_factory=dict)  # each as it was first spelled

    @property
    def findings(self) -> Findings:
        return self.draft.findings

    @cached_property
    def sources(self) -> set[Source]:
        return {table.source for table in self.tables}

    def lacks(self, source: Source | None) -> bool:
        """Whether a sheet of an earlier import is missing from this one, so that what it gave should stay."""
        return source is not None and self.draft.origins.is_missing(source, self.sources)

    def tables_of(self, *sheets: Sheet) -> list[Table]:
        return [table for table in self.tables if table.sheet in sheets]

    def replaces(self, sheet: Sheet) -> bool:
        """Whether the import lists everything of this kind, so that whatever it lacks is removed."""
        return bool(self.tables_of(sheet)) and not self.choices.keep_missing

    def listed(self, sheet: Sheet, register: Register, noun: str) -> Rows:
        """Each row of a kind with its item, whose plain fields are now set."""
        tables = self.tables_of(sheet)
        rows = [(table, *found) for table in tables for found in self._list(table, register, noun)]
        self.rows_listed[sheet] = {item["id"] for _, _, item in rows}
        return rows

    def _list(self, table: Table, register: Register, noun: str) -> Iterator[tuple[Row, Item]]:
        may_repeat = bool(table.having("skill", "period"))
        has_ids = bool(table.having("id"))
        first_rows: dict[str, int] = {}
        id = None
        for row in table.rows:
            _join_names(row)
            try:
                continues = may_repeat and id and not row.entries.keys() & {"id", "name"}
                id = id if continues else _identify(row, register, noun)
            except InputError as error:
                self.findings.refuse(row.place, error)
                continue
            if id is None:
                continue
            if first_rows.setdefault(id, row.place.row) != row.place.row and not may_repeat:
                cell = (row.entries.get("id") or row.entries["name"]).place
                self.findings.error(
                    cell, f"row {first_rows[id]} has the {noun} {quoted(id)} too; give each its own ID"
                )
                continue
            item = register.mark_listed(id, row.place)
            if has_ids and table.having("name"):
                item.forget("name")
            if "id" in row.entries and "name" in row.entries:
                self.draft.put(item, "name", row.get("name"), row.entries["name"].place)
            elif "name" in row.entries and first_rows[id] == row.place.row:
                _respell(item, row.entries["name"])
            self.fill(item, table, row)
            yield row, register.add(item)

    def fill(self, item: Item, table: Table, row: Row) -> None:
        """Set the fields that the table has a column for. In an update, an empty cell clears its field."""
        for key in table.plain_keys:
            if entry := row.entries.get(key):
                value = self.converter.value(entry)
                if key == "department" and value:
                    value = self._departments.setdefault(same(value), value)
                self.draft.put(item, key, value, entry.place)
            elif key in item and not self.is_from_missing_tasks(table, item, key):
                item.forget(key)

    def is_from_missing_tasks(self, table: Table, item: Item, key: str) -> bool:
        """Whether a proposal has this field from a sheet of tasks that is not in this import."""
        origins = self.draft.origins
        is_from_tasks = table.sheet is PROJECTS and key in origins.from_tasks.get(item["id"], ())
        return is_from_tasks and self.lacks(origins.tasks.get(item["id"]))


def _respell(item: Item, entry: Entry) -> None:
    """A sheet without IDs finds an item by its name in any case, and may correct that case."""
    is_first_row = item.place is not None and item.place[:2] == entry.place[:2]
    name = one_line(entry.value or "")
    if is_first_row and name != one_line(item.label) and same(name) == same(item.label):
        item["name"] = name


def _join_names(row: Row) -> None:
    first, last, name = (row.entries.get(key) for key in ("first_name", "last_name", "name"))
    if (first or last) and not (name and last):  # beside a first name alone, Name holds the last name
        parts = [entry for entry in (first, last or name) if entry]
        row.entries["name"] = replace(parts[-1], value=" ".join(entry.value or "" for entry in parts))


def _identify(row: Row, register: Register, noun: str) -> str | None:
    """None for a row whose identity is in a cell that has an error already."""
    if not (entry := row.entries.get("id") or row.entries.get("name")):
        raise InputError(f"this {noun} has neither an ID nor a name")
    name: str | None = entry.value
    found = register.find(name) if name and "id" not in row.entries else None
    return found["id"] if found else name and one_line(name)
