"""Interprets each cell by its column's kind, under the decimal mark and the date order of its file."""

import math
import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from app.importing.choices import IGNORE, Choices
from app.importing.findings import Findings
from app.importing.formats.grid import Broken, Cell, Percentage, text_of
from app.importing.layout import AVAILABILITY, COMPETENCES, SETTING_ROWS, SETTINGS, TASKS, referral
from app.importing.layout.columns import Column
from app.importing.layout.headings import Heading, Numbered
from app.importing.mapping import lists
from app.importing.mapping.conventions import Conventions, Use
from app.importing.mapping.entries import Entry, Row
from app.importing.mapping.table import MONEY, NEED, PERIOD, Field, Table
from app.importing.parsers.dates import Stretch, parse_stretch
from app.importing.parsers.numbers import Quantity, readings
from app.importing.parsers.words import one_line, quoted, yes_or_no
from app.model.errors import InputError
from app.model.folding import fold, folded
from app.model.grouping import grouped

_NOTHING = folded("n/a, none, null, nan, k.a., keine, aucun, ninguno")
_AT_ONCE = folded("asap, now, immediately, any time, sofort")
_REFERRALS = frozenset(map(referral, (TASKS, COMPETENCES, AVAILABILITY)))
_DASH = re.compile(r"[€$£]? ?[-–—]{1,3} ?[€$£]?")


def interpret(tables: list[Table], choices: Choices, findings: Findings) -> None:
    """Fill in the rows of each table. The sheets of one workbook share their conventions."""
    files = grouped(tables, lambda table: table.grid.workbook or table.grid.name)
    for group in files.values():
        uses = {table: list(_uses(table, findings)) for table in group}
        conventions = Conventions(
            [use for each in uses.values() for use in each], group[0], choices, findings
        )
        for table in group:
            table.rows = _rows(table, uses[table], conventions, findings)


def _uses(table: Table, findings: Findings) -> Iterator[Use]:
    """Each column with its cells. On the Settings sheet, each row is a column of one cell."""
    assert table.sheet
    if table.sheet is SETTINGS:
        yield from _setting_uses(table, findings)
        return
    for each in table.fields:
        if each.target == IGNORE:
            continue
        heading, key = each.heading, each.target
        if key == NEED:
            heading = Heading(heading.text.replace(each.need, ""), heading.above)  # PM is no unit here
            column = (
                COMPETENCES.column["level"]
                if table.sheet.by_need == "competence"
                else table.sheet.column["effort"]
            )
        else:
            column = table.sheet.column[table.sheet.by_period if key == PERIOD else key]
        if key == PERIOD:
            notes = re.findall(r"\(.*\)|^Period", heading.text[:200])
            heading = Heading(" ".join([heading.subject, *notes]), heading.above)
            column = table.sheet.column["cost"] if each.need == MONEY else column
        yield Use(each, column, heading, _cells(table, each, column))


def _cells(table: Table, each: Field, column: Column) -> dict[int, Cell]:
    index = each.number - 1
    own = {
        number: cells[index]
        for number, cells in table.body.items()
        if index < len(cells) and cells[index] != ""
    }
    if not table.grid.merged or column.key in ("effort", "cost"):  # merged, these are one amount for all rows
        return own
    return {
        n: table.grid.merged[n, each.number] for n in table.body if (n, each.number) in table.grid.merged
    } | own


def _setting_uses(table: Table, findings: Findings) -> Iterator[Use]:
    labels, values = table.having("setting"), table.having("value")
    if not labels or not values:
        findings.error(table.place(), "needs a column Setting and a column Value", "map")
        return
    given = _cells(table, values[0], SETTINGS.column["value"])
    for number, label in _cells(table, labels[0], SETTINGS.column["setting"]).items():
        heading, place = Heading(text_of(label)), table.place(number, labels[0])
        if not (column := heading.column_in(SETTING_ROWS)):
            hint = findings.hint(heading.text, [each.title for each in SETTING_ROWS.columns])
            (findings.error if hint else findings.warn)(
                place, f"{quoted(heading.text)} is not a setting{hint}"
            )
        elif column.key in table.settings:
            findings.error(place, f"{column.title} is set twice")
        else:
            table.settings.append(column.key)
            field = Field(values[0].number, heading, heading.text, column.key)
            yield Use(field, column, heading, {number: given[number]} if number in given else {})


def _rows(table: Table, uses: list[Use], conventions: Conventions, findings: Findings) -> list[Row]:
    rows = {number: Row(table.place(number)) for number in table.body}
    periods = _periods(table, conventions, findings)
    table.periods = list(periods.values())
    for use in uses:
        may_refer = use.column.key in ("cost", "capacity", "level")
        for number, cell in use.cells.items():
            if may_refer and cell in _REFERRALS:
                rows[number].elsewhere += (use.field.need if use.field.target == NEED else use.column.key,)
                continue
            place = table.place(number, use.field)
            try:
                if (value := _value(cell, use, conventions)) is None:
                    continue
            except InputError as error:
                findings.refuse(place, error)
                value = None
            entry, row = Entry(value, place, use.column, use.heading), rows[number]
            if use.field.target == NEED:
                row.needs.append((use.field.need, entry))
            elif use.field.target != PERIOD:
                row.entries[use.column.key] = entry
            elif when := periods.get(use.field.number):
                row.periods.append((when, entry))
        _finish_column(use, rows)
    for row in rows.values():
        if table.sheet and row.get("period") and table.sheet.by_period in row.entries:
            row.periods.append((row.get("period"), row.entries.pop(table.sheet.by_period)))
    if table.sheet is SETTINGS:
        return [row for row in rows.values() if row.entries]
    return list(rows.values())


def _finish_column(use: Use, rows: dict[int, Row]) -> None:
    """Under a heading with a percent sign, 80 is 80%; but so is 0.8, in a column that stays near 1."""
    kind, is_headcount = use.column.kind, use.heading.is_headcount
    if not (is_headcount and kind in ("time", "work")) and not (
        use.heading.is_share and kind in ("time", "competence", "number")
    ):
        return
    own = (
        entry for n in use.cells for entry in rows[n].every_entry() if entry.place.column == use.field.number
    )
    plain = [entry for entry in own if isinstance(entry.value, Quantity) and not entry.value.percent]
    most = 1.5 if use.heading.is_share else 10 if kind == "time" else math.inf  # a person's 80 FTE is 80%
    are_shares = kind != "number" and all(entry.value.number <= most for entry in plain)
    for entry in plain if use.heading.is_share or are_shares else []:
        entry.value = Quantity(entry.value.number / (1 if are_shares else 100), percent=True)


def _periods(table: Table, conventions: Conventions, findings: Findings) -> dict[int, Stretch | Numbered]:
    """The period of each column that is headed by one. A month without a year counts on from January."""
    found: dict[int, Stretch | Numbered] = {}
    month = 0
    for each in table.having(PERIOD):
        try:
            if each.heading.month:
                month += (each.heading.month - month - 1) % 12 + 1
                found[each.number] = Numbered(month, "month name")
            else:
                found[each.number] = _when(each.heading.period_text, conventions)
        except InputError as error:
            findings.refuse(table.place(table.header, each), error)
    return found


def _value(cell: Cell, use: Use, conventions: Conventions) -> Any:
    """None stands for a cell that says "nothing"."""
    column = use.column
    if isinstance(cell, Broken):
        raise InputError(cell.reason)
    if column.kind == "text":
        is_prose = column.key in ("name", "description")
        return text_of(cell) if is_prose else one_line(text_of(cell))
    if isinstance(cell, str):
        if _DASH.fullmatch(cell):
            return Quantity(0) if column.vital and use.field.target != NEED else None
        is_vital = column.vital and use.field.target == column.key
        if column.kind != "list" and not is_vital and len(cell) < 9 and fold(cell) in _NOTHING:
            return None
        if column.key == "earliest" and fold(cell) in _AT_ONCE:
            return None
    match column.kind:
        case "list":
            return text_of(cell)
        case "flag":
            return _flag(text_of(cell))
        case "choice":
            return _choice(text_of(cell), column)
        case "first day" | "last day" | "period":
            return Stretch(cell, cell) if isinstance(cell, date) else _when(text_of(cell), conventions)
        case "competence" if isinstance(cell, bool) or (isinstance(cell, str) and not readings(cell)):
            return text_of(cell)
    if column.series and isinstance(cell, str) and lists.is_series(cell):
        return [_quantity(each, use, conventions) for each in lists.split_series(cell)]
    return _quantity(cell, use, conventions)


def _flag(text: str) -> bool:
    if (answer := yes_or_no(text)) is None:
        raise InputError(f"{quoted(text)} must be yes or no")
    return answer


def _choice(text: str, column: Column) -> str:
    for option, synonyms in column.options.items():
        if fold(text) == fold(option) or fold(text) in synonyms:
            return option
    if column.key == "decision" and (answer := yes_or_no(text)) is not None:
        return "yes" if answer else "no"  # what that means depends on the heading
    raise InputError(f"{quoted(text)} must be one of: {', '.join(column.options)}")


def _when(text: str, conventions: Conventions) -> Stretch | Numbered:
    if numbered := re.fullmatch(r"period (\d{1,10})", text):
        return Numbered(int(numbered[1]))
    try:
        return parse_stretch(text, conventions.date_order(text))
    except InputError:
        if found := Heading(text).numbered:
            return found
        raise


def _quantity(cell: Cell, use: Use, conventions: Conventions) -> Quantity:
    column, heading = use.column, use.heading
    if isinstance(cell, float):
        quantity = Quantity(float(cell), percent=isinstance(cell, Percentage))
    elif isinstance(cell, str):
        quantity = conventions.quantity(cell, use)
    else:
        raise InputError(f"{text_of(cell)} is not a number")
    shown = text_of(cell)
    if quantity.number < 0 and not column.signed:
        raise InputError(f"{quoted(shown)} must not be negative")
    if column.kind == "count" and quantity.number % 1:
        raise InputError(f"{quoted(shown)} must be a whole number")
    if quantity.percent and column.kind in ("money", "rate", "span", "count"):
        raise InputError(f"{quoted(shown)} must be an amount, not a percentage")
    if (quantity.unit and column.kind not in ("work", "time", "span", "count")) or (
        quantity.per and column.kind not in ("work", "time", "rate")
    ):
        raise InputError(f"{quoted(shown)} must be a number without a unit of time")
    if column.kind == "share":
        return Quantity(_share(quantity, heading), percent=True)
    if column.kind in ("money", "rate"):
        per = (quantity.per or heading.per or heading.unit) if column.kind == "rate" else None
        power = 0 if re.search(r"\d ?(k|m|bn)", shown.casefold()) else heading.power
        return Quantity(quantity.number * 10**power, per=per, currency=quantity.currency or heading.currency)
    if column.kind in ("work", "time", "span") and not (
        quantity.percent or quantity.unit or quantity.currency
    ):
        return quantity._replace(unit=heading.unit, per=quantity.per or heading.per)
    return quantity._replace(per=quantity.per or heading.per) if quantity.unit else quantity


def _share(quantity: Quantity, heading: Heading) -> float:
    """20%, 20 and 0.2 are the same. A bare figure from 1 to 2 could be either kind."""
    figure = quantity.number
    if quantity.currency:
        raise InputError("must be a percentage, not money")
    if quantity.percent or figure < 1:
        return figure
    if figure <= 2 and not heading.is_share:
        raise InputError(f"{figure:g} could be {figure:g}% or {100 * figure:g}%; add the percent sign")
    return figure / 100
