"""What the report says, as sections of blocks with every figure already worded."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from app.export import tables
from app.export.pdf.charts import ROWS_PER_PAGE, charts
from app.model import wording
from app.report import Report
from app.report.columns import Columns
from app.report.demand import SKILL_CAPACITY
from app.report.gantt import Axis, person_rows, project_rows, task_rows
from app.report.palette import COLOURS, HEAT
from app.report.staff import Staff
from app.report.usage import HEAT_STEPS, UsageRow, demand_rows, load_rows

Block = dict[str, Any]

# A report is for reading. Past these sizes it says how much it leaves to the workbook.
MOST_ROWS, MOST_DETAILS, MOST_TASK_ROWS = 500, 40, 1000
_MOST_COLUMNS, _LONGEST_CELL, _LONGEST_CONDITION = 24, 160, 1000


def of(report: Report) -> dict[str, Any]:
    sections = {
        "Choices": _choices(report),
        "Schedule": _schedule(report),
        "Staffing": _staffing(report),
        "Competence growth": _growth(report),
        "Appendix: all tasks": _appendix(report),
    }
    first, last = report.workspace.calendar.dates(0, report.workspace.periods)
    return {
        "name": _cut(report.title),
        "horizon": f"Portfolio plan, {wording.day(first)} to {wording.day(last)}",
        "headline": _cut(report.headline),
        "certainty": report.certainty,
        "conditions": [_cut(line, _LONGEST_CONDITION) for line in report.conditions.lines],
        "figures": [{"label": each.label, "text": each.text, "note": each.note} for each in report.figures],
        "heat": HEAT,
        "scale": list(HEAT_STEPS.values()),
        "sections": [
            {"title": title, "blocks": blocks} for title, found in sections.items() if (blocks := list(found))
        ],
    }


def _choices(report: Report) -> Iterator[Block]:
    measures, chosen = report.measures, tables.chosen(report)
    totals: dict[str, tables.Cell] = {"Project": "Total", "Cost": measures.cost}
    totals[report.value_heading] = measures.value
    total = [totals.get(field.heading) for field in chosen.fields]
    summed = len(chosen.rows) > 1 and (report.has_value or report.has_cost)
    yield from _table(
        report, chosen, MOST_ROWS, [each.colour for each in report.chosen], total if summed else []
    )
    yield from _table(report, tables.left_out(report), MOST_ROWS, [each.colour for each in report.left_out])


def _schedule(report: Report) -> Iterator[Block]:
    """The tasks if they fit on a page or two. Otherwise the projects, with the tasks in the appendix."""
    rows = project_rows(report)[:MOST_ROWS] if _has_appendix(report) else task_rows(report)[:MOST_TASK_ROWS]
    yield from charts(rows, Axis.covering(report), "Gantt chart")
    yield from _rest(len(report.chosen) - sum(not row.depth for row in rows), "project")


def _has_appendix(report: Report) -> bool:
    return len(report.chosen) > 3 and len(task_rows(report)) > max(2 * ROWS_PER_PAGE, len(report.chosen))


def _appendix(report: Report) -> Iterator[Block]:
    if _has_appendix(report):
        rows = task_rows(report)
        yield from charts(rows[:MOST_TASK_ROWS], Axis.covering(report), "Gantt chart of the tasks")
        yield from _rest(len(rows) - MOST_TASK_ROWS, "row")


def _staffing(report: Report) -> Iterator[Block]:
    columns = Columns.of(report.workspace.calendar, report.periods, _MOST_COLUMNS)
    yield from _text(report.staffing_summary)
    if report.staff and report.chosen:
        yield from _people(report, report.staff, columns)
    demand = demand_rows(report.demand, columns)
    subject = "Skill or resource" if report.workspace.resources else "Skill"
    yield from _grid(*_about_demand(demand, columns), subject, demand, columns, "overtime or outsourcing")
    if len(report.costs) > 1:
        yield from _table(report, tables.costs(report), MOST_ROWS)
    yield from _table(report, tables.outsourcing(report), MOST_DETAILS)


def _about_demand(demand: list[UsageRow], columns: Columns) -> tuple[str, str]:
    """The table's title, and its note."""
    if all(row.total.capacity is None for row in demand):
        return "Demand", f"The amount that is asked for in each {columns.kind}."
    note = f"The share of capacity that the plan asks for in each {columns.kind}, the scarcest first."
    if any(row.total.spare is not None for row in demand):
        note += f" {SKILL_CAPACITY}"
    if any(row.cells[0].capacity is None for row in demand):
        note += " Where there is no capacity to compare with, it is the amount."
    return "Demand against capacity", note


def _people(report: Report, staff: Staff, columns: Columns) -> Iterator[Block]:
    busy = [load for load in staff.loads if load.time.any()]
    note = f"The share of each person’s time that is booked in each {columns.kind}.{report.reserve_note}"
    yield from _grid("Who works when", note, "Person", load_rows(busy, columns), columns, "overtime")
    if idle := [_cut(load.person.label) for load in staff.loads if not load.time.any()]:
        yield {"kind": "note", "text": f"The plan has no work for {wording.listing(idle, 40)}."}
    if report.part is not None:
        yield from _table(report, tables.bookings(report, staff), MOST_ROWS)
    if busy and report.workspace.dedicated:
        lanes = person_rows(report, (load.person for load in busy[:MOST_ROWS]))
        yield {"kind": "title", "text": "Who does what"}
        yield from charts(lanes, Axis.covering(report), "Each person’s work over time")


def _growth(report: Report) -> Iterator[Block]:
    if report.has_growth:
        yield from _text(report.growth_summary)
        yield from _table(report, tables.skill_growth(report), MOST_ROWS)
        if report.staff:
            yield from _table(report, tables.person_growth(report, report.staff), MOST_DETAILS)


def _text(words: str) -> Iterator[Block]:
    if words:
        yield {"kind": "text", "text": words}


def _rest(count: int, noun: str) -> Iterator[Block]:
    if count > 0:
        yield {"kind": "note", "text": f"The Excel workbook has {wording.count(count, f'more {noun}')}."}


def _table(
    report: Report,
    table: tables.Table,
    most: int,
    colours: Sequence[int] = (),
    total: Sequence[tables.Cell] = (),
) -> Iterator[Block]:
    def worded(row: Sequence[tables.Cell]) -> list[str]:
        return [_word(report, cell, field.kind) for cell, field in zip(row, table.fields, strict=False)]

    if table.rows:
        yield {
            "kind": "table",
            "title": table.title,
            "headings": [_cut(field.heading) for field in table.fields],
            "textual": [field.kind == "text" for field in table.fields],
            "rows": [worded(row) for row in table.rows[:most]],
            "colours": [COLOURS[colour] for colour in colours],
            "total": worded(total),
        }
        yield from _rest(len(table.rows) - most, "row")


def _word(report: Report, cell: tables.Cell, kind: tables.Kind) -> str:
    if isinstance(cell, date):
        return wording.day(cell)
    if cell is None or isinstance(cell, str):
        return _cut(cell or "")
    if kind == "money":
        return wording.money(cell, report.workspace.currency)
    return wording.percent(cell) if kind == "percent" else wording.number(cell)


def _grid(
    title: str, note: str, subject: str, rows: list[UsageRow], columns: Columns, mark: str
) -> Iterator[Block]:
    if rows:
        yield {
            "kind": "grid",
            "title": title,
            "note": note,
            "subject": subject,
            "groups": [(name, len(run)) for name, run in columns.groups],
            "columns": [column.short for column in columns.each],
            "rows": [_grid_row(row) for row in rows[:MOST_ROWS]],
            "mark": mark if any(row.total.overtime or row.total.outsourced for row in rows) else None,
        }
        yield from _rest(len(rows) - MOST_ROWS, "row")


def _grid_row(row: UsageRow) -> dict[str, Any]:
    cells = [
        (cell.percent if cell.heat else "", cell.heat, bool(cell.overtime or cell.outsourced))
        for cell in row.cells
    ]
    overall = row.total.percent if row.total.amount else "idle"
    return {"name": _cut(row.subject.label), "overall": overall, "cells": cells}


def _cut(words: str, longest: int = _LONGEST_CELL) -> str:
    words = " ".join(words.split())
    return words if len(words) <= longest else words[: longest - 1] + "…"
