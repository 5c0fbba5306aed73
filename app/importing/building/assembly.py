"""Builds a workspace's data from tables, afresh or as an update of an existing workspace."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from app.importing.building.builder import Builder
from app.importing.building.calendar_change import CalendarChange
from app.importing.building.draft import Draft, Item
from app.importing.building.horizon import follow_dates, settle_time
from app.importing.building.portfolio import add_portfolio
from app.importing.building.removals import drop_needs, needs_in_use
from app.importing.building.supply import add_supply
from app.importing.building.units import UnitConverter
from app.importing.choices import Choices
from app.importing.findings import Findings, Place
from app.importing.layout import PEOPLE, PROJECTS, SETTINGS, SHEETS, TASKS
from app.importing.mapping import lists
from app.importing.mapping.cells import interpret
from app.importing.mapping.entries import Entry
from app.importing.mapping.table import Table
from app.importing.origins import Origins, kind_of
from app.importing.overrides import LISTS, apply_settings, names_an_item, other_calendar
from app.importing.parsers.dates import Stretch
from app.importing.parsers.numbers import Quantity, parse_number
from app.importing.parsers.words import same
from app.model import wording
from app.model.dependents import release
from app.model.errors import InputError
from app.model.grouping import grouped
from app.model.limits import Limits
from app.model.workspace import Workspace

# Every figure in the workspace depends on these settings, so an empty cell keeps the value chosen before.
_KEPT_IF_EMPTY = ("name", "calendar.start", "calendar.period", "calendar.periods", "unit", "currency")


def assemble(
    tables: list[Table],
    choices: Choices,
    base: Workspace | None,
    limits: Limits,
    name: str,
    findings: Findings,
    origins: Origins,
    scheduled: Collection[str] = (),
) -> tuple[Workspace | None, Draft | None]:
    """Returns the workspace if valid, and the draft with its cell addresses. `scheduled` get tasks later."""
    tables = [table for table in tables if table.sheet]
    _check_rows(tables, base, findings)
    is_unmapped = any(error.topic == "map" or "row " not in error.place for error in findings.errors)
    interpret(tables, choices, findings)
    if is_unmapped:
        return None, None
    is_whole = _is_whole(tables, base, origins)
    draft = _with_settings(Draft(base, findings, origins), tables, choices, name)
    _settle_calendar(draft, tables, choices, is_whole=is_whole)
    change = None
    if base and (calendar := other_calendar(base, draft.data["calendar"], limits)):
        change, inferred = CalendarChange(base, calendar, tables), origins.inferred
        draft = _with_settings(Draft(change.converted, findings, origins.on(calendar)), tables, choices, name)
        draft.origins.inferred = inferred
        change.fill_added_periods(draft)
        change.convert_unchanged(draft, with_lists=False)
    frame = draft.validate(limits, without=LISTS)
    if frame is None:
        return None, None
    builder = Builder(
        draft, UnitConverter(frame, findings), tables, choices, {*map(same, scheduled)}, is_whole
    )
    _build(builder)
    if change:
        change.convert_unchanged(draft, with_lists=True)
    apply_settings(draft.data, filter(names_an_item, choices.settings), choices.date_order)
    if not draft.projects.items and not scheduled:
        findings.warn(None, "There are no proposals yet, so there is nothing to plan")
    workspace = draft.validate(limits)
    if workspace and change:
        change.report(workspace, findings)
    if workspace and draft.base:
        _warn_of_new_unit(draft.base, workspace, findings)
        _warn_of_late_deadlines(draft.base, workspace, findings)
    return workspace, draft


def _is_whole(tables: list[Table], base: Workspace | None, origins: Origins) -> bool:
    """Whether these sheets are all that the workspace is made of, as far as that can be told."""
    if base is None:
        return True
    present = {table.source for table in tables}
    if any(origins.is_missing(source, present) for source in origins.sheets):
        return False
    if origins.covers(base):
        return True
    has_tasks = any(task.name for task in base.task_by_id.values())
    needed = {PROJECTS: base.projects, TASKS: has_tasks, PEOPLE: base.people}
    return {sheet for sheet, is_needed in needed.items() if is_needed} <= {table.sheet for table in tables}


def _with_settings(draft: Draft, tables: list[Table], choices: Choices, name: str) -> Draft:
    for table in tables:
        if table.sheet is SETTINGS:
            _read_settings(draft, table)
    if draft.base is None:
        draft.data.setdefault("name", name)
    general = (each for each in choices.settings if not names_an_item(each))
    apply_settings(draft.data, general, choices.date_order)
    _settle_currency(draft, tables)
    return draft


def _settle_calendar(draft: Draft, tables: list[Table], choices: Choices, *, is_whole: bool) -> None:
    """Infer the calendar's start or end again, if it was inferred from the sheets' dates before."""
    base, origins, calendar = draft.base, draft.origins, draft.data.part("calendar")
    chosen = {each.partition("=")[0].strip().removeprefix("calendar.") for each in choices.settings}
    is_open_ended = "periods" not in calendar
    inferred = settle_time(draft.data, tables, draft.findings, is_new=base is None)
    if base is None:
        origins.inferred = sorted({*inferred, *["periods"] * is_open_ended})
        return
    if origins.calendar is None and is_whole:
        deadlines = [task.deadline or 0 for task in base.task_by_id.values()]
        origins.inferred = ["periods"] if max(deadlines, default=0) == base.periods else []
    origins.inferred = [key for key in origins.inferred if key not in chosen and key not in calendar.places]
    may_shorten = is_whole and not choices.keep_missing
    follow_dates(calendar, tables, origins.inferred, draft.findings, is_whole=may_shorten)


def _build(builder: Builder) -> None:
    draft = builder.draft
    used_before = needs_in_use(builder)
    add_supply(builder)
    add_portfolio(builder)
    drop_needs(builder, used_before)
    draft.gather()
    _note_sources(builder)
    draft.findings.removes = any(getattr(draft, kind).dropped for kind in LISTS)
    if draft.base:
        tasks = {task["id"] for project in draft.projects.items.values() for task in project["tasks"]}
        draft.findings.removes |= not tasks.issuperset(draft.base.task_by_id)
        draft.findings.losses += release(draft.base, draft.data)


def _note_sources(builder: Builder) -> None:
    """Record each item's source: the sheet that lists such items, or else the first that names it."""
    origins, tables = builder.draft.origins, {table.grid.name: table for table in builder.tables}
    for kind in LISTS:
        listed = origins.listed.setdefault(kind, {})
        is_relisted = builder.replaces(SHEETS[kind])
        for id, item in getattr(builder.draft, kind).listed.items():
            table, before = tables[item.place.sheet], listed.get(id)
            is_new = before is None and (is_relisted or builder.is_whole or not _existed(builder, kind, id))
            if is_new or table.kind in (kind, kind_of(before)) or (is_relisted and not builder.lacks(before)):
                listed[id] = table.source
    kept = [each for each in origins.sheets if builder.choices.keep_missing or builder.lacks(each)]
    origins.sheets = sorted({*kept, *builder.sources})


def _existed(builder: Builder, kind: str, id: str) -> bool:
    base = builder.draft.base
    return base is not None and any(item.id == id for item in getattr(base, kind))


def _warn_of_new_unit(before: Workspace, after: Workspace, findings: Findings) -> None:
    if before.unit_hours != after.unit_hours and (before.people or before.projects):
        was, now = (wording.effort(each, 10) for each in (before, after))
        message = f"A new unit converts nothing: work of {was} becomes {now}, unless its cell names a unit"
        findings.warn(None, message)


def _warn_of_late_deadlines(before: Workspace, after: Workspace, findings: Findings) -> None:
    late = [
        after.project_of[id].label
        for id, task in after.task_by_id.items()
        if (task.deadline or 0) > after.periods
        and (id not in before.task_by_id or before.task_by_id[id].deadline != task.deadline)
    ]
    if late:
        end, names = wording.day(after.calendar.last_day(after.periods)), wording.listing(dict.fromkeys(late))
        message = (
            f"The plan ends on {end}, so all work must be done by then, despite the later deadline of {names}"
        )
        findings.warn(None, message, "set")


def _check_rows(tables: list[Table], base: Workspace | None, findings: Findings) -> None:
    """A workbook may have empty sheets, but a file with no data at all is a mistake."""
    files = grouped(tables, lambda table: table.grid.workbook or table.grid.name)
    for file, own in files.items():
        if not any(table.body for table in own if table.sheet is not SETTINGS or base or len(files) > 1):
            findings.error(Place(file), "has headings, but no rows of data under them")
    if not tables and not findings.errors:
        findings.error(
            None, "No sheet lists projects, tasks or people under headings that Muster knows", "map"
        )


def _read_settings(draft: Draft, table: Table) -> None:
    for key in table.settings:
        section, _, name = key.rpartition(".")
        if key not in _KEPT_IF_EMPTY:
            (draft.data.get(section, Item()) if section else draft.data).forget(name)
    for entry in (entry for row in table.rows for entry in row.entries.values() if entry.value is not None):
        section, _, name = entry.column.key.rpartition(".")
        try:
            draft.put(draft.data.part(section) if section else draft.data, name, _setting(entry), entry.place)
        except InputError as error:
            draft.findings.refuse(entry.place, error)


def _setting(entry: Entry) -> Any:
    value, column = entry.value, entry.column
    if column.kind == "first day":
        if not isinstance(value, Stretch):
            raise InputError("must be a date")
        return value.first.isoformat()
    if column.kind == "list":
        pairs = map(
            lists.split_pair, lists.split_items(value, ";|\n" if ";" in value or '"' in value else ",|\n")
        )
        return {name: parse_number(figure or name, "point") for name, figure in pairs}
    if column.series:
        return [each.number for each in (value if isinstance(value, list) else [value])]
    if isinstance(value, Quantity):
        if value.unit:
            raise InputError("must be a number without a unit; the setting Period gives the unit")
        return int(value.number) if column.kind == "count" else value.number
    return value


def _settle_currency(draft: Draft, tables: list[Table]) -> None:
    entries = (entry for table in tables for row in table.rows for entry in row.every_entry())
    priced = [entry for entry in entries if isinstance(entry.value, Quantity) and entry.value.currency]
    if not priced:
        return
    usual = Counter(entry.value.currency for entry in priced).most_common(1)[0][0]
    for entry in priced:
        if entry.value.currency != usual:
            message = f"is in {entry.value.currency}, but other amounts are in {usual}; use one currency"
            draft.findings.error(entry.place, message)
    if len(own := draft.data.setdefault("currency", usual)) == 3 and own.upper() != usual.upper():
        draft.findings.warn(priced[0].place, f"amounts in {usual} are taken as {own}, without conversion")
