"""A workspace on another calendar: another start, another length of period, or more or fewer periods.

A date stays that date and an amount per period is converted, as far as the new periods allow. Each field's
description in `app.model.fields` names its rule.
"""

from typing import NamedTuple

from app.model.calendar import Calendar
from app.model.conversion.periods import PeriodMap
from app.model.conversion.records import Loss, Place, convert_record
from app.model.fields import CONVERSIONS
from app.model.workspace import Workspace


class Converted(NamedTuple):
    workspace: Workspace
    losses: list[Loss]


def convert_calendar(workspace: Workspace, calendar: Calendar) -> Converted:
    """The workspace with the `start`, `period` and `periods` of `calendar`, and what could not be kept.

    The rest of `calendar` is ignored: the workspace's own discounting is converted. Raises `InputError` if
    the new horizon cannot exist. Check `periods` against the limits first, as each series gets that long.
    """
    periods = PeriodMap(workspace.calendar, calendar)
    if periods.unchanged:
        return Converted(workspace, [])
    place = Place(periods, workspace, CONVERSIONS)
    converted = _with_unit_kept(workspace, convert_record(workspace, place))
    return Converted(converted, list(dict.fromkeys(place.losses)))


def _with_unit_kept(before: Workspace, after: Workspace) -> Workspace:
    """A unit that names no length of time stands for one period's work, so it must now be spelt out."""
    if after.unit_hours == before.unit_hours:
        return after
    if before.skills and not before.unit:
        return after.replace(unit=f"person-{before.calendar.period}s")
    return after.replace(hours_per_unit=before.unit_hours)
