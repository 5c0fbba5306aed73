"""Write typed cells to a worksheet, in a consistent style."""

from datetime import date
from typing import Any

from app.export.tables import Cell, Kind, Table
from app.model import wording
from app.report.text import printable

INK, MUTED, LINE, HEAD = "#182225", "#566468", "#e1e5e6", "#f0f2f2"
HEADING = {"bold": True, "bg_color": HEAD, "valign": "vcenter"}
RULED = {"bottom": 1, "bottom_color": LINE}


class Sheet:
    def __init__(self, book: Any, name: str, currency: str | None) -> None:
        self._book, self._currency = book, currency
        self._formats: dict[tuple[object, ...], Any] = {}
        self.raw = book.add_worksheet(name)
        self.raw.hide_gridlines(2)
        self.raw.set_landscape()
        self.raw.set_paper(9)  # A4
        self.raw.fit_to_pages(1, 0)

    def put(self, row: int, column: int, value: Cell, kind: Kind = "text", /, **looks: Any) -> None:
        """Text is always written as text, so that a name such as =1+1 never becomes a formula."""
        style = self._format(**self._number_format(value, kind) | looks)
        if isinstance(value, date):
            self.raw.write_datetime(row, column, value, style)
        elif isinstance(value, float | int):
            self.raw.write_number(row, column, round(value, 6), style)
        elif not (words := printable(value or "")):
            self.raw.write_blank(row, column, None, style)
        elif words.startswith("<r>"):  # XlsxWriter would take it for its own markup, and not escape it
            self.raw.write_rich_string(row, column, words[0], words[1], words[2:], style)
        else:
            self.raw.write_string(row, column, words, style)

    def table(self, table: Table, top: int = 0) -> int:
        """Gives the first row below the table."""
        for column, field in enumerate(table.fields):
            self.put(top, column, field.heading, **HEADING, align="left" if field.kind == "text" else "right")
        for row, cells in enumerate(table.rows, top + 1):
            for column, (field, cell) in enumerate(zip(table.fields, cells, strict=True)):
                after_figure = field.kind == "text" and column > 0 and table.fields[column - 1].kind != "text"
                self.put(row, column, cell, field.kind, **RULED, indent=int(after_figure))
        return top + len(table.rows) + 1

    def fill_with(self, table: Table) -> None:
        """A sheet that is one table, ready to sort and filter."""
        self.table(table)
        for column, field in enumerate(table.fields):
            longest = max((len(str(row[column])) for row in table.rows if field.kind == "text"), default=10)
            self.raw.set_column(column, column, min(max(longest, len(field.heading) + 2) + 3, 48))
        self.raw.autofilter(0, 0, len(table.rows), len(table.fields) - 1)
        self.raw.freeze_panes(1, 0)
        self.raw.repeat_rows(0)

    def _number_format(self, value: Cell, kind: Kind) -> dict[str, object]:
        small = isinstance(value, float | int) and abs(value) < 1000
        # The sign is escaped letter by letter, since a currency is free text.
        sign = "".join(f"\\{letter}" for letter in wording.money(0, self._currency)[:-1][:12])
        patterns = {
            "text": "@",
            "date": "d mmm yyyy",
            "number": "#,##0" if isinstance(value, int) else "#,##0.00",
            "money": sign + ("#,##0.00" if small else "#,##0"),
            "percent": "0%",
        }
        return {"num_format": patterns[kind]}

    def _format(self, **looks: object) -> Any:
        key = tuple(looks.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"font_color": INK} | looks)
        return self._formats[key]
