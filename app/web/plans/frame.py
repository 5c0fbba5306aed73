"""What the pages of a plan have in common."""

from typing import Any
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse

from app.export import FORMATS
from app.web.access import OpenPlan
from app.web.common.rendering import render
from app.web.editing.controls import Controls
from app.web.runs.steering import steered


def render_plan(request: Request, template: str, plan: OpenPlan, **context: Any) -> HTMLResponse:
    """A tab of a plan. Its `workspace` is the data as it was solved, which may have changed since."""
    report, address = plan.report, f"/plans/{plan.id}"
    tabs = [("Overview", address), ("Schedule", f"{address}/schedule")]
    if report.workspace.skills or report.workspace.people:
        tabs.append(("Staffing", f"{address}/staffing"))
    elif report.workspace.resources:
        tabs.append(("Resources", f"{address}/staffing"))
    if report.has_growth:
        tabs.append(("Growth", f"{address}/growth"))
    tabs.append(("Analyses", f"{address}/analyses"))

    def exports(**part: str) -> list[tuple[str, str, str]]:
        """The entries of a menu, for the whole plan or for the `team` or `project` that is named."""
        query = f"?{urlencode(part)}" if part else ""
        return [(each.label, f"{address}/export.{name}{query}", each.note) for name, each in FORMATS.items()]

    return render(
        request,
        f"plans/{template}",
        workspace=report.workspace,
        workspace_id=plan.workspace.id,
        plan=plan,
        report=report,
        tabs=tabs,
        exports=exports,
        steered=steered(plan),
        controls=Controls(plan) if plan.workspace.viewer.can.plan else None,
        **context,
    )
