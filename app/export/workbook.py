"""The plan as an Excel workbook."""

import io

import xlsxwriter

from app.export import grids, tables
from app.export.cells import MUTED, RULED, Sheet
from app.model import wording
from app.report import Report


def write(report: Report) -> bytes:
    file, staff = io.BytesIO(), report.staff
    book = xlsxwriter.Workbook(file, {"in_memory": True})

    def sheet(name: str) -> Sheet:
        return Sheet(book, name, report.workspace.currency)

    def add(table: tables.Table) -> None:
        if table.rows:
            sheet(table.title).fill_with(table)

    _summary(sheet("Summary"), report)
    grids.gantt(sheet("Gantt"), report)
    add(tables.schedule(report))
    if staff:
        add(tables.assignments(report, staff))
        grids.load(sheet("Load"), report, staff)
    if report.demand:
        grids.demand(sheet("Demand"), report)
    add(tables.outsourcing(report))
    if report.has_growth:
        add(tables.skill_growth(report))
        if staff:
            add(tables.person_growth(report, staff))
    book.close()
    return file.getvalue()


def _summary(sheet: Sheet, report: Report) -> None:
    sheet.raw.set_column(0, 0, 40)
    sheet.raw.set_column(1, 5, 22)
    sheet.put(0, 0, report.title, bold=True, font_size=16)
    sheet.put(1, 0, report.headline, font_size=13)
    sheet.put(2, 0, report.certainty, font_color=MUTED)
    top = 4
    if conditions := report.conditions.lines:
        sheet.put(top, 0, "Made under these conditions", bold=True)
        for line, condition in enumerate(conditions, top + 1):
            sheet.put(line, 0, condition)
        top += len(conditions) + 2
    for line, figure in enumerate(report.figures, top):
        unit = {"duration": f"{report.workspace.calendar.period}s", "work": report.workspace.unit}
        label = f"{figure.label} ({unit[figure.measure]})" if unit.get(figure.measure) else figure.label
        priced = figure.measure in wording.MEASURE_NAMES and wording.is_money(
            report.workspace, figure.measure
        )
        kind: tables.Kind = "money" if priced else "number"
        sheet.put(line, 0, label, **RULED)
        sheet.put(line, 1, figure.amount, kind, **RULED, bold=True)
        sheet.put(line, 2, figure.note, font_color=MUTED, indent=1)
    line = top + len(report.figures)
    for table in (tables.chosen(report), tables.left_out(report)):
        if table.rows:
            sheet.put(line + 1, 0, table.title, bold=True, font_size=13)
            line = sheet.table(table, line + 2)
