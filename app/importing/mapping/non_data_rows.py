"""Rows of a table that are not its data: totals, section titles, remarks and a budget."""

import math
import re
from itertools import pairwise

from app.importing.findings import Findings
from app.importing.formats.grid import Broken, Cell, Grid, text_of
from app.importing.layout import PROJECTS, SETTINGS
from app.importing.layout.headings import Heading
from app.importing.mapping.table import Field, Table, filled
from app.importing.parsers.numbers import readings
from app.importing.parsers.words import quoted
from app.model.fields import synonyms
from app.model.folding import fold, folded, words

_REMARK = re.compile(
    r"[#*]\s|(?:notes?|source|remarks?):|(?:exported|generated|printed) (?:on|at|by|from)\b", re.I
)
_LONGEST_SECTION = 300
_BUDGET = synonyms.BUDGET | synonyms.qualified(
    synonyms.BUDGET, folded("available, max, limit, cap, gesamt, disponible")
)


def take_budget(table: Table, findings: Findings) -> Table | None:
    """A row such as "Budget: 500,000" above the proposals, or set off below them, as settings."""
    grid = table.grid
    last = max(grid.rows)
    for number, cells in grid.rows.items():
        is_apart = number < table.header or (number == last and last - 1 not in grid.rows)
        if not is_apart or len(columns := filled(cells)) != 2 or not _figures(cells[-1]):
            continue
        if not _BUDGET.isdisjoint(Heading(text_of(cells[columns[0]])).forms):
            findings.warn(table.place(number), "is read as the budget of all chosen projects together")
            table.body.pop(number, None)
            label = f"Budget ({' '.join(re.split(r'[():]', text_of(cells[columns[0]])))})"  # it may hold k€
            row = [label if index == columns[0] else cell for index, cell in enumerate(cells)]
            part = Grid(f"{grid.name}, budget", "Budget", {number: row}, grid.workbook or grid.name)
            names = zip(columns, ("Setting", "Value"), strict=True)
            fields = [Field(index + 1, Heading(name), name, name.lower()) for index, name in names]
            return Table(part, number - 1, fields, SETTINGS)
    return None


def drop_other_rows(table: Table, findings: Findings) -> None:
    """Take totals, repeated headings and remarks out of the body. Each is reported, unless it is headings.

    A workbook that Muster wrote has no totals but those that a user has added, which must then add up.
    """
    grid, headings = table.grid, table.grid.rows.get(table.header)
    for number in (number for number in grid.rows if number <= table.header - table.heading_rows):
        if len(set(grid.rows[number]) - {""}) > 2:
            findings.warn(
                table.place(number), f"is left out, as it is above the headings in row {table.header}"
            )
    kept: list[list[Cell]] = []
    section, last = 0, max(table.body, default=0)
    remarks, titles = _remarks(table), _section_titles(table)
    for number, cells in list(table.body.items()):
        is_last = all(
            later in remarks for later in range(number + 1, min(last, number + 50) + 1) if later in table.body
        )
        is_total = _is_total(cells, kept, section, is_last) and (
            not table.is_ours or (len(kept) > 1 and _adds_up(cells, kept))
        )
        if cells == headings:
            del table.body[number]
        elif number in remarks or number in titles or is_total:
            what = "a remark" if number in remarks else "a section's title" if number in titles else "a total"
            shown = quoted(text_of(cells[filled(cells)[0]]))
            findings.warn(table.place(number), f"{shown} is taken for {what}, and left out")
            del table.body[number]
            section = len(kept)
        else:
            kept.append(cells)
            _check_width(table, number, findings)


def _remarks(table: Table) -> set[int]:
    """Rows of one text, set off by a blank row at the end of the table or worded as a remark."""
    if len(table.fields) < 2:
        return set()
    lone = {n for n, cells in table.body.items() if len(filled(cells)) == 1 and isinstance(cells[-1], str)}
    last_full = max(table.body.keys() - lone, default=0)
    is_set_off = last_full and last_full + 1 not in table.body and last_full - 1 in table.grid.rows
    return {n for n in lone if (is_set_off and n > last_full) or _REMARK.match(text_of(table.body[n][-1]))}


def _section_titles(table: Table) -> set[int]:
    """In a list of proposals with costs, rows of one text, if the list opens with one and has more."""
    if table.sheet is not PROJECTS or not table.having("cost") or table.is_ours:
        return set()
    lone = {n for n, cells in table.body.items() if len(filled(cells)) == 1 and not _figures(cells[-1])}
    titles = {number for number, after in pairwise(table.body) if number in lone and after not in lone}
    return titles if len(titles) > 1 and min(table.body) in titles else set()


def _figures(cell: Cell) -> set[float]:
    if isinstance(cell, str):
        return {each.number for each in readings(cell).values()}
    return {cell} if isinstance(cell, float) else set()


def _is_total(cells: list[Cell], above: list[list[Cell]], section: int, is_last: bool) -> bool:
    """A project may be called Total or "Total rewards", so the name alone does not decide."""
    first = next(cell for cell in cells if cell != "")
    label = words(first[:100]) if isinstance(first, str) and not readings(first) else ()
    may_be = any(
        isinstance(cell, str) and not synonyms.TOTAL.isdisjoint(words(cell[:100])) for cell in cells[:3]
    )
    if not above or not (may_be or (is_last and not label)):
        return False
    texts = {cell for cell in cells if isinstance(cell, str) and fold(cell) and not readings(cell)}
    texts = {text for text in texts if not text.startswith("=")}
    if len(texts) > 1 and not (len(texts) == 2 and any(fold(text) in synonyms.TOTAL for text in texts)):
        return False
    # Adding up takes time, so a long sheet is only added up for its last row.
    parts = [above[first:] for first in (section, 0) if is_last or len(above) - first <= _LONGEST_SECTION]
    adds_up = any(_adds_up(cells, rows) for rows in parts if len(rows) > (len(texts) != 1))
    if not label:
        return adds_up and (cells[0] == "" or (may_be and not _figures(cells[0])))
    if len(texts) == 1 and "".join(label) in synonyms.TOTAL:
        return adds_up or is_last or not any(map(_figures, cells))
    return (
        may_be
        and (adds_up or any(isinstance(cell, Broken) for cell in cells))
        and (len(texts) == 1 or cells[0] != above[-1][0] or not any(cells[2:3]))
    )


def _adds_up(cells: list[Cell], rows: list[list[Cell]]) -> bool:
    for index, cell in enumerate(cells):
        if totals := _figures(cell) - {0}:
            parts = [figures for row in rows if index < len(row) and (figures := _figures(row[index]))]
            sums = sum(map(min, parts)), sum(map(max, parts))
            if any(math.isclose(total, each, rel_tol=1e-4) for total in totals for each in sums):
                return True
    return False


def _check_width(table: Table, number: int, findings: Findings) -> None:
    """In a text file, a row longer than its headings has slipped, most often on an unquoted separator."""
    grid = table.grid
    room = max(grid.widths.get(table.header - row, math.inf) for row in range(max(table.heading_rows, 1)))
    if len(grid.rows[number]) > room:
        findings.error(
            table.place(number),
            f"has {len(grid.rows[number])} cells under {room} headings; "
            f"put a cell that holds {quoted(grid.separator)} in quotation marks",
        )
