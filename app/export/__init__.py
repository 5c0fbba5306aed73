"""A plan as a file. Importing this is cheap: a format's libraries load when it is first written."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from app.model.errors import Fault, InputError

if TYPE_CHECKING:
    from app.model.plan import Plan, Result
    from app.model.workspace import Workspace
    from app.report import Report


@dataclass(frozen=True)
class Format:
    label: str
    note: str
    media_type: str
    module: str  # has `write(report) -> bytes`


# By file extension.
FORMATS = {
    "pdf": Format("PDF report", "For a steering committee", "application/pdf", "app.export.pdf"),
    "xlsx": Format(
        "Excel workbook",
        "The whole plan, with a Gantt chart in cells",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "app.export.workbook",
    ),
    "xml": Format("MS Project", "Tasks, links and work, as XML", "application/xml", "app.export.msproject"),
    "csv": Format("CSV schedule", "One row for each task", "text/csv", "app.export.schedule"),
    "svg": Format("Gantt chart", "An SVG picture for slides", "image/svg+xml", "app.export.chart"),
    "ics": Format("Calendar", "For Outlook, Google or Apple Calendar", "text/calendar", "app.export.events"),
}


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise InputError(f"A plan cannot be exported as “{name}”. The formats are {', '.join(FORMATS)}.")
    return FORMATS[name]


def export(
    workspace: "Workspace",
    result: "Result",
    format: str,
    *,
    plan: "Plan | None" = None,
    person: str | None = None,
    team: str | None = None,
    project: str | None = None,
    personal: bool = True,
) -> bytes:
    """A plan of a result, by default the first. It is checked, and its measures are worked out afresh."""
    from app.model.checker import check
    from app.report import Report
    from app.report.excerpts import excerpt

    format_named(format)
    if plan is None and not result.plans:
        raise InputError(" ".join(["The result holds no plan to export.", *result.reasons]))
    plan = plan or result.plans[0]
    verdict = check(workspace, plan)
    if verdict.violations:
        raise InputError(
            Fault(str(each), "The plan does not fit the workspace") for each in verdict.violations[:10]
        )
    report = Report(workspace, result, plan.replace(measures=verdict.measures), personal=personal)
    return write(excerpt(report, team=team, project=project), format, person=person)


def write(report: "Report", format: str, *, person: str | None = None) -> bytes:
    """`person` is the id of the one whose calendar is wanted."""
    module = import_module(format_named(format).module)
    if person is not None and format != "ics":
        raise InputError("Only a calendar (ics) can be exported for one person.")
    if person is not None and report.part is not None:
        raise InputError("One person’s calendar cannot also be cut to a team or a project.")
    content: bytes = module.write(report) if person is None else module.write_for(report, person)
    return content
