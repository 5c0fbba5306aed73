"""The whole Gantt chart as one SVG picture."""

from app.report import Report
from app.report.gantt import Axis, task_rows
from app.report.gantt.picture import picture


def write(report: Report) -> bytes:
    heading = [report.title, f"{report.headline} {report.part_note}".rstrip(), *report.conditions.lines]
    svg = picture(task_rows(report), Axis.covering(report), 1400, heading)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg}\n'.encode()
