"""Figures with a unit of time, in a workspace's own units. Sheets and forms both read them so."""

import math

from app.importing.parsers.numbers import Quantity
from app.model.calendar import WORKING_DAYS_IN
from app.model.workspace import HOURS_PER_DAY, Workspace


def tidy(figure: float) -> float:
    """Round away the floating-point error that a conversion leaves."""
    return float(f"{figure:.10g}")


class Units:
    def __init__(self, workspace: Workspace) -> None:
        self._unit_hours, self._period = workspace.unit_hours, workspace.calendar.period
        unit = (workspace.unit or self._period).lower()
        days = next((days for kind, days in WORKING_DAYS_IN.items() if kind in unit), None)
        self._day = self._unit_hours / days if days and "hour" not in unit else HOURS_PER_DAY
        self.full_time = tidy(self.work_in(self._period))

    def work_in(self, kind: str) -> float:
        """How much work one person does in an hour, a day or a longer time."""
        return (1 if kind == "hour" else self._day * WORKING_DAYS_IN[kind]) / self._unit_hours

    def work(self, quantity: Quantity) -> float:
        """Work such as 20 days, or work in a period, such as 60% or 30 hours per week."""
        factor = self.full_time if quantity.percent else self.work_in(quantity.unit) if quantity.unit else 1
        if quantity.per and not quantity.percent:
            factor *= self.full_time / self.work_in(quantity.per)
        return quantity.number if factor == 1 else tidy(quantity.number * factor)

    def rate(self, quantity: Quantity) -> float:
        """The price of one unit of work, from one such as 80 per hour."""
        return tidy(quantity.number / self.work_in(quantity.per)) if quantity.per else quantity.number

    def periods(self, quantity: Quantity) -> float:
        """A length such as 3 weeks, in periods and parts of one."""
        if not quantity.unit:
            return quantity.number
        return tidy(quantity.number * self.work_in(quantity.unit) / self.work_in(self._period))

    def whole_periods(self, quantity: Quantity, *, is_most: bool) -> int:
        """A length is rounded up, and a limit on one down."""
        return (math.floor if is_most else math.ceil)(self.periods(quantity))

    def full_time_as(self, figure: float) -> int | None:
        """1 or 100, if a person's time without a unit makes sense only as a share with that for full time."""
        if 0 < figure <= 1 and self.full_time > 2:
            return 1
        return 100 if self.is_beyond_one_person(figure) and 60 <= figure <= 100 else None

    def is_beyond_one_person(self, time_per_period: float) -> bool:
        return time_per_period > 3 * self.full_time
