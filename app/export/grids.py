"""The sheets of the workbook that have a column for each period: the Gantt chart, load and demand."""

from app.export.cells import HEADING, LINE, MUTED, RULED, Sheet
from app.report import Report
from app.report.columns import Columns
from app.report.demand import SKILL_CAPACITY
from app.report.gantt import Row, task_rows
from app.report.palette import COLOURS, HEAT, tint
from app.report.staff import Staff
from app.report.usage import UsageRow, demand_rows, load_rows

_MOST_COLUMNS = 110
_TOP = 3  # a line of explanation, and two tiers of dates
_GRID = RULED | {"left": 1, "left_color": LINE}


def gantt(sheet: Sheet, report: Report) -> None:
    columns = _head(sheet, report, ["Project and task", "Start", "Finish"], width=4.5)
    sheet.put(0, 0, f"Each column is one {columns.kind}. ◆ marks a milestone.", font_color=MUTED)
    day = report.workspace.calendar.day_number
    edges = [(day(column.first - 1), day(column.last)) for column in columns.each]
    for line, row in enumerate(task_rows(report), _TOP):
        assert row.when
        sheet.put(line, 0, row.label, **RULED, bold=not row.depth, indent=row.depth)
        sheet.put(line, 1, row.when.first_day, "date", **RULED)
        sheet.put(line, 2, row.when.last_day, "date", **RULED)
        sheet.raw.set_row(line, None, None, {"level": row.depth})
        _bar(sheet, line, row, edges)
    sheet.raw.outline_settings(True, False)


def _bar(sheet: Sheet, line: int, row: Row, edges: list[tuple[float, float]]) -> None:
    bar = row.bars[0]
    (start, end), colour = bar.days, COLOURS[bar.colour]
    for place, (left, right) in enumerate(edges):
        if bar.shape == "milestone" and (left < end <= right or (place == 0 and end <= left)):
            sheet.put(
                line, 3 + place, "◆", **_GRID, font_color=colour, align="right" if end > left else "left"
            )
        elif min(end, right) - max(start, left) > 1e-6:
            sheet.put(
                line,
                3 + place,
                None,
                bg_color=tint(colour, 0.55) if row.depth else colour,
                top=2,
                bottom=2,
                top_color="white",
                bottom_color="white",
            )
        else:
            sheet.put(line, 3 + place, None, **_GRID)


def load(sheet: Sheet, report: Report, staff: Staff) -> None:
    columns = _head(sheet, report, ["Person", "Available", "Booked", "Overtime"], width=8)
    unit = report.workspace.unit or "units of work"
    note = f"Time booked per {columns.kind}, in {unit}. Darker is fuller; underlined includes overtime."
    sheet.put(0, 0, note + report.reserve_note, font_color=MUTED)
    for line, row in enumerate(load_rows(staff.loads, columns), _TOP):
        _usage(sheet, line, row, row.total.overtime)


def demand(sheet: Sheet, report: Report) -> None:
    columns = _head(sheet, report, ["Skill or resource", "Capacity", "Demand", "Outsourced"], width=9)
    note = f"Demand per {columns.kind}. Darker is fuller; underlined includes overtime or outsourcing."
    if any(each.spare is not None for each in report.demand):
        note += f" {SKILL_CAPACITY}"
    sheet.put(0, 0, note, font_color=MUTED)
    for line, row in enumerate(demand_rows(report.demand, columns), _TOP):
        _usage(sheet, line, row, row.total.outsourced)


def _usage(sheet: Sheet, line: int, row: UsageRow, beyond: float) -> None:
    sheet.put(line, 0, row.subject.label, **RULED)
    for column, total in enumerate([row.total.capacity, row.total.amount, beyond or None], 1):
        sheet.put(line, column, total, "number", **RULED)
    for column, cell in enumerate(row.cells, 4):
        fill, ink = HEAT[cell.heat]
        marked = {"bold": True, "underline": 1} if cell.overtime or cell.outsourced else {}
        amount = round(cell.amount) if cell.amount >= 1000 else cell.amount
        sheet.put(line, column, amount or None, "number", **_GRID, **marked, bg_color=fill, font_color=ink)


def _head(sheet: Sheet, report: Report, names: list[str], width: float) -> Columns:
    columns, left = Columns.of(report.workspace.calendar, report.periods, _MOST_COLUMNS), len(names)
    for place, name in enumerate(names):
        sheet.put(1, place, None, **HEADING)
        sheet.put(2, place, name, **HEADING, align="right" if place else "left")
    starts = {run[0] for _, run in columns.groups}
    for place, column in enumerate(columns.each, left):
        sheet.put(1, place, column.group if column in starts else None, **HEADING)
        sheet.put(2, place, column.short, **HEADING, align="center")
    widest = max(len(column.short) + 1 for column in columns.each)
    sheet.raw.set_column(0, 0, 38)
    sheet.raw.set_column(1, left - 1, 12.5)
    sheet.raw.set_column(left, left + len(columns.each) - 1, max(width, widest))
    sheet.raw.freeze_panes(_TOP, left)
    sheet.raw.repeat_rows(1, 2)
    return columns
