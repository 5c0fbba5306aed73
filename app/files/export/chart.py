"""The whole Gantt chart as one SVG picture."""

from app.files.gantt import Axis, task_rows
from app.files.gantt.picture import picture
from app.files.report import Report


def write(report: Report) -> bytes:
    heading = [report.workspace.name, report.headline, *report.conditions.lines]
    svg = picture(task_rows(report), Axis.covering(report), 1400, heading)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg}\n'.encode()
