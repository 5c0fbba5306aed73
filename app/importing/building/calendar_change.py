"""An update that gives the workspace another start, length of period or number of periods."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from app.importing.building.draft import Draft, Item
from app.importing.building.rows import period_heading
from app.importing.findings import Findings, Place
from app.importing.layout.headings import Numbered
from app.importing.mapping.entries import Entry
from app.importing.mapping.table import PERIOD, Table
from app.importing.overrides import LISTS, PERIOD_FIELDS
from app.importing.parsers.dates import Stretch
from app.importing.parsers.numbers import Quantity
from app.importing.parsers.units import Units
from app.model.calendar import Calendar
from app.model.calendar_change import convert_calendar
from app.model.conversion.periods import PeriodMap
from app.model.fields import FIELDS
from app.model.workspace import Task, Workspace

Data = dict[str, Any]
_SECTIONS = ("calendar", "goal")
_DATES = {key for key, field in FIELDS[Task].items() if field.kind in ("first day", "last day")}


class CalendarChange:
    """The sheets update `converted`, in which dates are kept and amounts are for the new periods."""

    def __init__(self, base: Workspace, calendar: Calendar, tables: list[Table]) -> None:
        self._base, self._calendar, self._tables = base, calendar, tables
        self.converted = convert_calendar(base, calendar).workspace
        for table in tables:
            self._date_headings(table)

    def fill_added_periods(self, draft: Draft) -> None:
        """Conversion continues a series with its commonest figure, which may not be the usual one."""
        overlaps = enumerate(PeriodMap(self._base.calendar, self._calendar).overlaps)
        added = [index for index, shares in overlaps if not any(1 <= t <= self._base.periods for t in shares)]
        for kind, capacities in draft.origins.capacities.items():
            default = Units(self.converted).full_time if kind == "people" else None
            for id, item in getattr(draft, kind).items.items():
                if id not in capacities or not isinstance(series := item.get("capacity"), list):
                    continue
                usual = default if capacities[id].usual is None else capacities[id].usual
                if isinstance(usual, int | float):
                    for index in added:
                        series[index] = usual

    def convert_unchanged(self, draft: Draft, *, with_lists: bool) -> None:
        """Convert the figures that the sheets repeat from the old calendar.

        That is any bare figure in a workbook that Muster wrote, and elsewhere a series of the old length.
        """
        ours = {table.grid.name for table in self._tables if table.is_ours}
        entries = (entry for table in self._tables for row in table.rows for entry in row.every_entry())
        explicit = {entry.place for entry in entries if _has_unit(entry)}
        old, converted = (dict(_parts(each.to_data())) for each in (self._base, self.converted))
        for path, item in _parts(draft.data):
            if with_lists == (path[0] in _SECTIONS):
                continue
            for key in item.keys() & old.get(path, {}).keys() - {*_DATES, *PERIOD_FIELDS, "tasks"}:
                place = _place_of(item, key)
                if place is None or place in explicit or item[key] != old[path][key]:
                    continue
                if (place.sheet in ours or self._is_old_series(item[key])) and key in converted[path]:
                    item[key] = Item.of(converted[path][key])

    def report(self, result: Workspace, findings: Findings) -> None:
        """List what the conversion cannot keep, leaving out whatever the import replaces or removes."""
        final, converted = (dict(_parts(each.to_data())) for each in (result, self.converted))
        data = self._base.to_data()
        for path, item in _parts(data):
            for key in item.keys() - {"id", "name", "tasks", "projects", *PERIOD_FIELDS}:
                if path not in final or final[path].get(key) != converted[path].get(key):
                    del item[key]
        findings.losses += convert_calendar(Workspace.model_validate(data), self._calendar).losses

    def _is_old_series(self, value: object) -> bool:
        if not isinstance(value, list) or not all(isinstance(each, int | float) for each in value):
            return False
        return self._base.periods == len(value) != self._calendar.periods

    def _date_headings(self, table: Table) -> None:
        """A column that an export headed "Period 3 (Mar 2027)" stays that month's."""
        old, days = self._base.calendar, dict[Stretch | Numbered, Stretch]()
        for heading in (each.heading for each in table.having(PERIOD)):
            number = heading.numbered.number if heading.numbered else 0
            if 1 <= number <= old.periods and heading.text == period_heading(old, number):
                last = old.begins(number + 1) - timedelta(1)
                days[Numbered(number)] = Stretch(old.begins(number), last, old.period)
        table.redate(days)


def _parts(data: Data) -> Iterator[tuple[tuple[str, str], Any]]:
    """Each section of settings, item and task, by its kind and id."""
    yield from (((name, ""), data[name]) for name in _SECTIONS if name in data)
    for kind in LISTS:
        for item in data.get(kind, []):
            yield (kind, item["id"]), item
            yield from ((("tasks", task["id"]), task) for task in item.get("tasks", []))


def _place_of(item: Item, key: str) -> Place | None:
    value = item[key]
    return item.places.get(key) or (
        next(iter(value.places.values()), None) if isinstance(value, Item) else None
    )


def _has_unit(entry: Entry) -> bool:
    value, is_time = entry.value, entry.column.kind in ("time", "work")
    return isinstance(value, Quantity) and bool(value.unit or value.per or (value.percent and is_time))
