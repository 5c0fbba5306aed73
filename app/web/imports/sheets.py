"""A sheet as the preview shows it: what each column is read as, and some rows as they are understood."""

from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from app.importing.choices import IGNORE
from app.importing.findings import Findings, column_letters
from app.importing.formats.grid import text_of
from app.importing.layout import SHEETS
from app.importing.layout.headings import Numbered
from app.importing.mapping.table import NEED, PERIOD, Field, Table
from app.importing.parsers.dates import Stretch
from app.importing.parsers.numbers import Quantity
from app.model import wording
from app.web.imports.answers import correction_name

_FIRST_ROWS, _FAULTY_ROWS, _MOST_COLUMNS = 6, 20, 200
_DECISIONS = {"in": "must do", "out": "won't do"}
_KINDS = {key: sheet.title for key, sheet in SHEETS.items()} | {
    "projects": "Proposals",
    IGNORE: "Leave this sheet out",
}


class Choice(NamedTuple):
    """A list in the form. What is selected has an empty value, which stands for "as it is"."""

    name: str
    options: list[tuple[str, str]]

    @classmethod
    def of(cls, place: tuple[str, ...], options: dict[str, str], selected: str) -> "Choice":
        listed = [("" if key == selected else key, label) for key, label in options.items()]
        return cls(correction_name(*place), listed)


class ColumnView(NamedTuple):
    letter: str
    heading: str
    choice: Choice | None
    is_used: bool


class CellView(NamedTuple):
    text: str
    is_figure: bool
    tone: str
    remark: str


@dataclass
class SheetView:
    table: Table
    findings: Findings

    def __post_init__(self) -> None:
        self._fields = self.table.fields[:_MOST_COLUMNS]
        self._remarks = {
            finding.location[1:]: (tone, finding.message)
            for tone, found in (("warn", self.findings.warnings), ("bad", self.findings.errors))
            for finding in found
            if finding.location[:1] == (self.table.grid.name,)
        }

    @property
    def kind(self) -> Choice:
        options = _KINDS
        if self.table.sheet is None and not self.table.correction.kind:  # so that leaving it out is a choice
            options = {"?": "Not recognised" if not self.table.grid.workbook else "Left out"} | options
        return Choice.of((self.table.grid.name,), options, "?" if "?" in options else self.table.kind)

    @property
    def needs_attention(self) -> bool:
        return any(tone == "bad" for tone, _ in self._remarks.values())

    @property
    def columns(self) -> list[ColumnView]:
        return [
            ColumnView(
                column_letters(each.number),
                " ".join(filter(None, [each.heading.above, each.heading.text]))[:80],
                self._target(each),
                each.target != IGNORE,
            )
            for each in self._fields
        ]

    @property
    def rows(self) -> dict[int, list[CellView]]:
        """The first rows, and the first of those with an error."""
        body = self.table.body
        faulty = (row for (row, _), (tone, _) in self._remarks.items() if tone == "bad" and row in body)
        first = 30 if self.table.kind == "settings" else _FIRST_ROWS
        shown = {*islice(body, first), *map(int, islice(faulty, _FAULTY_ROWS))}
        values = {
            (entry.place.row, entry.place.column): entry.value
            for row in self.table.rows
            if row.place.row in shown
            for entry in row.every_entry()
        }
        return {
            row: [self._cell(row, each, values.get((row, each.number))) for each in self._fields]
            for row in sorted(shown)
        }

    def _target(self, field: Field) -> Choice | None:
        if not (sheet := self.table.sheet):
            return None
        options = {IGNORE: "Not used"} | {column.key: column.title for column in sheet.columns}
        if sheet.by_need:
            is_transposed = sheet.key == "competences" and not self.table.having("person")
            whose = "of this person" if is_transposed else "in this skill"
            options[NEED] = f"{sheet.by_need.capitalize()} {whose}"
        if sheet.by_period:
            options[PERIOD] = f"{sheet.column[sheet.by_period].title.split()[0]} in this period"
        return Choice.of((self.table.grid.name, field.label), options, field.target)

    def _cell(self, row: int, field: Field, value: Any) -> CellView:
        cells = self.table.body[row]
        written = text_of(cells[field.number - 1]) if field.number <= len(cells) else ""
        text = _understood(value) if value is not None else written
        text = _DECISIONS.get(text, text) if field.target == "decision" else text
        tone, remark = self._remarks.get((row, field.number), ("", ""))
        shortened = text if len(text) <= 60 else text[:59] + "…"
        return CellView(shortened, isinstance(value, Quantity), tone, remark)


def _understood(value: Any) -> str:
    match value:
        case Quantity(number, percent=True):
            return f"{100 * number:.10g}%"
        case Quantity(number, _, unit, per, currency):
            unit = unit and unit + ("" if number == 1 else "s")
            return " ".join(filter(None, [currency, f"{number:,.15g}", unit, per and f"per {per}"]))
        case Stretch(first, last):
            return " to ".join(map(wording.day, dict.fromkeys((first, last))))
        case Numbered(number, kind):
            return f"{kind or 'period'} {number}"
        case bool():
            return "yes" if value else "no"
        case list():
            return "; ".join(map(_understood, value[:30]))
    return str(value)
