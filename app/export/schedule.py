"""The schedule as CSV."""

import csv
import io

from app.export import tables
from app.report import Report


def write(report: Report) -> bytes:
    table, file = tables.schedule(report), io.StringIO()
    writer = csv.writer(file)
    # A line above the headings would trip up whatever reads the file, so conditions get a column.
    conditions = {"Plan made under": report.conditions.text} if report.conditions.each else {}
    conditions |= {"Note": report.part_note} if report.part_note else {}
    writer.writerow(map(_cell, [*(field.heading for field in table.fields), *conditions]))
    writer.writerows(map(_cell, [*row, *conditions.values()]) for row in table.rows)
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel guesses a code page


def _cell(value: tables.Cell) -> object:
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    # CSV has no types, and a spreadsheet takes the apostrophe to mean that no formula follows.
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
