"""Tables in HTML, which many systems export under the name of an Excel file."""

import re
from html.parser import HTMLParser
from pathlib import PurePath

from app.importing.formats.grid import MOST_COLUMNS, Cell, Grid, without_empty_end
from app.model.errors import InputError

_MOST_CELLS = 10_000_000


def read_web_tables(name: str, text: str) -> list[Grid]:
    parser = _Tables()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # the parser's way to refuse a broken declaration
        raise InputError("the file is damaged") from None
    tables = [each for each in zip(parser.tables, parser.merged, strict=True) if any(each[0])]
    if not tables:
        raise InputError("this is a web page with no table in it")
    grids = []
    for number, (table, merged) in enumerate(tables, 1):
        rows = (without_empty_end([" ".join("".join(parts).split()) for parts in row]) for row in table)
        filled: dict[int, list[Cell]] = {index: cells for index, cells in enumerate(rows, 1) if cells}
        title = name if len(tables) == 1 else f"{name}, table {number}"
        grids.append(Grid(title, PurePath(name).stem, filled, name))
        grids[-1].merge(merged)
    return grids


class _Tables(HTMLParser):
    """Each table is its rows, each row its cells, and each cell the pieces of its text."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[list[str]]]] = []
        self.merged: list[list[tuple[int, int, int]]] = []  # each table's, as `Grid.merge` takes them
        self._cell: list[str] | None = None
        self._spanned: dict[int, int] = {}  # by column, the last row that a cell above reaches
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
            self.merged.append([])
            self._spanned = {}
        elif tag == "tr" and self.tables:
            self.tables[-1].append([])
        elif tag in ("td", "th") and self.tables and self.tables[-1]:
            self._open_cell(self.tables[-1], {name: value or "" for name, value in attrs})
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def _open_cell(self, table: list[list[list[str]]], attributes: dict[str, str]) -> None:
        row, before = table[-1], len(table[-1])
        while self._spanned.get(len(row), 0) >= len(table):
            row.append([])
        self._cell = []
        across, down = (_span(attributes.get(name, "")) for name in ("colspan", "rowspan"))
        if down > 1:
            self.merged[-1].append((len(table), len(row) + 1, len(table) + down - 1))
        for part in range(across):
            self._spanned[len(row)] = len(table) + down - 1
            row.append([] if part else self._cell)
        self._cells += len(row) - before
        if len(row) > MOST_COLUMNS or self._cells > _MOST_CELLS:
            raise InputError("its tables have too many cells")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)


def _span(text: str) -> int:
    return int(text) if re.fullmatch(r"[1-9][0-9]{0,2}", text) else 1
