"""A rough cost of work, for use before there is a plan."""

from statistics import fmean

from app.model.base import expand
from app.model.workspace import Workspace


def unit_prices(workspace: Workspace) -> dict[str, float]:
    """What a spreadsheet would take for a unit of each need: the mean over the staff who hold it."""
    rates: dict[str, list[float]] = {need: [] for need in workspace.need_by_id}
    for (name, skill), holding in workspace.holdings.items():
        rates[skill].append(
            fmean(expand(workspace.person_by_id[name].rate, 1)) / max(holding.efficiency, 0.1)
        )
    prices = {skill.id: fmean(rates[skill.id] or [skill.external_rate or 0]) for skill in workspace.skills}
    return prices | {resource.id: fmean(expand(resource.rate, 1)) for resource in workspace.resources}
