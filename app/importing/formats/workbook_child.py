"""The child process that parses a workbook: bytes on standard input, JSON on standard output."""

import io
import json
import math
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from app.importing.formats.cell_formats import PERCENT, CellFormats, cell_formats_in

_MOST_CELLS = 30_000_000


def main() -> None:
    _limit_memory(int(sys.argv[1]))
    try:
        answer: dict[str, Any] = {"sheets": _sheets(sys.stdin.buffer.read())}
    except PasswordError:
        answer = {"error": "the workbook is protected by a password; save a copy without one"}
    except MemoryError:
        raise
    except Exception as error:  # whatever a damaged file does to the parsers, the user can only save it again
        if "Cell limit" in str(error):  # calamine has no class of its own for this
            raise MemoryError from error
        answer = {"error": None}
    sys.stdout.write(json.dumps(answer))


def _limit_memory(megabytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20, megabytes * 2**20))


def _sheets(content: bytes) -> list[dict[str, Any]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    formats = cell_formats_in(content)
    sheets, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if (cells := cells + sheet.height * (sheet.total_width + 1)) > _MOST_CELLS:
            raise MemoryError
        own, ranges = formats.get(about.name, CellFormats()), sheet.merged_cell_ranges or []
        merged = own.merged or [(top + 1, left + 1, end + 1) for (top, left), (end, _) in ranges]
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "rows": sorted(_rows(sheet, own).items()),
                "merged": [(top, left, bottom) for top, left, bottom in merged if bottom > top],
            }
        )
    return sheets


def _rows(sheet: CalamineSheet, formats: CellFormats) -> dict[int, list[Any]]:
    top, left = sheet.start or (0, 0)
    rows = {
        number: [""] * left + [_plain(value) for value in values]
        for number, values in enumerate(sheet.to_python(), top + 1)
        if values.count("") < len(values)
    }
    for (row, column), mark in formats.cells.items():
        cells = rows.setdefault(row, [])
        cells += [""] * (column - len(cells))
        if mark != PERCENT:
            cells[column - 1] = ["broken", mark]
        elif isinstance(cells[column - 1], int | float):
            cells[column - 1] = ["percent", cells[column - 1]]
    return rows


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return ["date", (value.date() if isinstance(value, datetime) else value).isoformat()]
    if isinstance(value, timedelta):
        return f"{value / timedelta(hours=1):.6f} h"
    if isinstance(value, time) or (isinstance(value, float) and not math.isfinite(value)):
        return str(value)
    return value


if __name__ == "__main__":
    main()
