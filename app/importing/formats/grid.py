"""A sheet's cells, as every format gives them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

MOST_COLUMNS = 16_384  # as in spreadsheets


class Percentage(float):
    """A number that its sheet shows as a percentage."""


@dataclass(frozen=True)
class Broken:
    """A cell that has no usable value, such as a formula that was never calculated."""

    reason: str


Cell = str | float | bool | date | Broken  # an empty cell is ""


@dataclass
class Grid:
    """`rows` holds the rows that are not blank, by their number, without the empty cells at their end."""

    name: str  # for messages: the file, and the sheet if the file is a workbook
    title: str  # what the user called it: the sheet's name, or the file's without its extension
    rows: dict[int, list[Cell]]
    workbook: str | None = None
    separator: str | None = None
    widths: dict[int, int] = field(default_factory=dict)  # of a text file's rows, with their empty cells
    hidden: bool = False
    merged: dict[tuple[int, int], Cell] = field(default_factory=dict)  # below the first row of a merge

    def merge(self, spans: Iterable[tuple[int, int, int]]) -> None:
        """Each span is the top row, the column and the bottom row of a cell that is merged downwards."""
        rows, last = self.rows, max(self.rows, default=0)
        for top, column, bottom in spans:
            if column <= len(rows.get(top, [])):
                below = (row for row in range(top + 1, min(bottom, last) + 1) if row in rows)
                self.merged.update({(row, column): rows[top][column - 1] for row in below})


def text_of(cell: Cell) -> str:
    """A cell as its user would type it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{100 * cell:.15g}%" if isinstance(cell, Percentage) else f"{cell:.15g}"
    return cell.isoformat() if isinstance(cell, date) else "#?"


def without_empty_end(cells: list[Cell]) -> list[Cell]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells
