"""The general settings, whose fields bear on the meaning of all other figures."""

from dataclasses import dataclass
from typing import Any

from app.model import wording
from app.model.calendar import Calendar
from app.model.calendar_change import convert_calendar
from app.model.errors import InputError
from app.model.parsing import parse
from app.model.workspace import Workspace
from app.web.common.forms.entry import Entry
from app.web.workspaces import forms
from app.web.workspaces.items import Data


@dataclass(frozen=True)
class General:
    workspace: Workspace

    def show(self, value: Any, entry: Entry) -> None:
        forms.general(self.workspace).show(value, entry)

    def read(self, entry: Entry) -> Any:
        value = forms.general(self.workspace).read(entry)
        if not entry.failed:
            try:
                self._review(value, parse(Workspace, value), entry)
            except InputError:
                return value  # saving it marks the fault on its field
        return value

    def _review(self, value: Data, typed: Workspace, entry: Entry) -> None:
        old, new = self.workspace.calendar, typed.calendar
        if new.period != old.period:
            if new.discount_rate not in (None, old.discount_rate):
                value["calendar"]["discount_rate"] = _converted_rate(old, new)
            if new.periods == old.periods and (self.workspace.projects or self.workspace.people):
                entry["calendar"]["periods"].question = _ask_about_horizon(old, new)
        # On the old calendar, so that only a change of unit is seen.
        renamed = typed.replace(calendar=old)
        has_figures = self.workspace.people or any(task.needs for task in self.workspace.task_by_id.values())
        if (
            has_figures
            and renamed.unit != self.workspace.unit
            and renamed.unit_hours != self.workspace.unit_hours
        ):
            was, now = (wording.effort(each, 10) for each in (self.workspace, renamed))
            entry["unit"].question = f"A new unit converts nothing: work of {was} becomes {now}."


def _converted_rate(old: Calendar, new: Calendar) -> float | None:
    """The field's label names the old period, so that is what a rate typed in it is for."""
    typed = Workspace(calendar=old.replace(discount_rate=new.discount_rate, discount_factors=None))
    return convert_calendar(typed, new).workspace.calendar.discount_rate


def _ask_about_horizon(old: Calendar, new: Calendar) -> str | None:
    end = old.last_day(old.periods)
    if (needed := new.period_of(end)) < 1 or needed == new.periods:
        return None
    try:
        new_end = wording.day(new.last_day(new.periods))
    except (ValueError, OverflowError):
        return None  # validation refuses a horizon past the last date
    return (
        f"With {wording.count(new.periods, new.period)}, the plan ends on {new_end}. "
        f"To reach {wording.day(end)} as before, set “How many” to {needed:,}."
    )
