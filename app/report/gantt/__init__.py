"""The Gantt chart, drawn once as SVG for pages, the PDF and the picture export.

`rows` turns a report into rows of bars, `Axis` places working days, and `Chart` draws any rows on any axis.
To compare plans, put the rows of several on one axis that covers them all.
"""

from app.report.gantt.axis import Axis
from app.report.gantt.chart import Chart
from app.report.gantt.rows import Bar, Row, person_rows, project_rows, task_rows

__all__ = ["Axis", "Bar", "Chart", "Row", "person_rows", "project_rows", "task_rows"]
