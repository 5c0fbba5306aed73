"""Amounts in a workspace's own unit, as hours and days."""

from app.model.calendar import WORKING_DAYS_IN
from app.model.workspace import HOURS_PER_DAY, Workspace
from app.report.columns import Column


def hours(workspace: Workspace, amount: float, periods: float, working_days: float) -> float:
    """Work in a span of this length. A person-month is that very month, so a full one is 100%, not 103%."""
    usual = amount * workspace.unit_hours
    by_calendar = workspace.hours_per_unit is None and workspace.unit_hours > 5 * HOURS_PER_DAY
    if by_calendar and working_days:
        return usual * working_days / (periods * WORKING_DAYS_IN[workspace.calendar.period])
    return usual


def is_longer_than_a_day(workspace: Workspace) -> bool:
    """Whether the unit is known to be a week of work, a month or the like."""
    named = any(kind in (workspace.unit or "").lower() for kind in WORKING_DAYS_IN)
    return (named or workspace.hours_per_unit is not None) and workspace.unit_hours >= 2 * HOURS_PER_DAY


def days(workspace: Workspace, amount: float, column: Column) -> float:
    day = workspace.calendar.day_number
    working_days = day(column.last) - day(column.first - 1)
    return hours(workspace, amount, column.last - column.first + 1, working_days) / HOURS_PER_DAY
