"""Work, time and money as a manager types them, read as a sheet reads them.

A figure that has two readings is refused with both. One that is merely implausible gets a question.
"""

from functools import cached_property
from statistics import fmean, median

from app.importing.mapping.table import MONEY
from app.importing.parsers.numbers import Quantity
from app.importing.parsers.units import Units
from app.importing.parsers.words import quoted
from app.model import wording
from app.model.base import expand
from app.model.calendar import WORKING_DAYS_IN
from app.model.errors import InputError
from app.model.workspace import Workspace
from app.web.common.forms.codecs import Scalar
from app.web.common.forms.field_parsers import NUMBER, PERCENT, Numbers, quantity

_RATES_APART = 7  # more than colleagues differ by, and less than the rates for an hour and a day
_MOST_YEARLY_DISCOUNT = 0.5


def _months(text: str) -> float:
    if not (found := quantity(text)).unit or found.unit == "hour" or found.per:
        return float(NUMBER.parse(text))
    return found.number * WORKING_DAYS_IN[found.unit] / WORKING_DAYS_IN["month"]


MONTHS = Scalar(NUMBER.format, _months)


class Figures:
    """The fields whose meaning depends on a workspace's unit, period or currency."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._units, self._period = workspace, Units(workspace), workspace.calendar.period
        self.full_time = self._units.full_time
        self.money = Scalar(NUMBER.format, self._money)
        self.rate = Scalar(NUMBER.format, self._rate)
        self.pay = Scalar(NUMBER.format, self._rate, self._ask_about_pay)
        self.regular_time = Scalar(NUMBER.format, self._regular_time, self._ask_about_regular_time)
        self.overtime = Scalar(NUMBER.format, self._time, self._ask_about_overtime)
        self.target = Scalar(NUMBER.format, self._target, self._ask_about_target)
        self.discount_rate = Scalar(PERCENT.format, PERCENT.parse, self._ask_about_discount)

    @cached_property
    def usual_pay(self) -> float:
        """The median rate of the staff who have one."""
        rates = [fmean(expand(each.rate, 1)) for each in self._workspace.staff]
        return round(median([rate for rate in rates if rate] or [0]), 2)

    def work(self, need: str = "") -> Scalar:
        """An amount in all, of a skill or a resource."""

        def parse(text: str) -> float:
            found = self._amount(text, need)
            if found.number < 0:
                raise InputError("must not be negative")
            if found.percent:
                raise InputError("must be an amount of work, not a percentage")
            if found.per:
                raise InputError(f"must be the work in all, not the work per {found.per}")
            return self._units.work(found)

        return Scalar(NUMBER.format, parse, lambda text, work: self._ask_about_work(text, work, need))

    def per_period(self, need: str = "") -> Scalar:
        return Scalar(NUMBER.format, lambda text: self._units.work(self._amount(text, need)))

    def profile(self, need: str) -> Numbers:
        return Numbers(lambda text, beside: self._units.work(self._amount(text, need, beside)))

    def length(self, *, is_most: bool = False) -> Scalar:
        """A duration or a lag, in periods."""

        def parse(text: str) -> float:
            found = quantity(text)
            if found.percent or found.per or found.currency:
                raise InputError(f"{quoted(text)} must be a length of time, such as 3 weeks")
            if found.unit and not self._workspace.dedicated:
                return self._units.whole_periods(found, is_most=is_most)
            return self._units.periods(found)

        def ask(text: str, periods: float) -> str | None:
            if periods == self._units.periods(quantity(text)):
                return None
            length = wording.count(periods, self._period)
            return f"{quoted(text)} is rounded to {length}, as the plan is made in whole {self._period}s."

        return Scalar(NUMBER.format, parse, ask)

    def _in_own_currency(self, text: str, beside: str = "") -> Quantity:
        found, own = quantity(text, beside), (self._workspace.currency or "").upper()
        if found.currency and len(found.currency) == len(own) == 3 and found.currency != own:
            raise InputError(f"{quoted(text)} is in {found.currency}, but this workspace counts in {own}")
        return found

    def _amount(self, text: str, need: str, beside: str = "") -> Quantity:
        found = self._in_own_currency(text, beside)
        if need == MONEY and (found.unit or found.percent):
            raise InputError(f"{quoted(text)} must be an amount of money")
        if found.currency and need in self._workspace.skill_by_id:
            raise InputError(f"{quoted(text)} must be an amount of work, not money")
        return found

    def _money(self, text: str) -> float:
        self._in_own_currency(text)
        return float(NUMBER.parse(text))

    def _rate(self, text: str) -> float:
        if (found := self._in_own_currency(text)).percent or found.unit:
            raise InputError(f"{quoted(text)} must be a price, such as 600 or 75 per hour")
        return self._units.rate(found)

    def _time(self, text: str) -> float:
        if (found := quantity(text)).currency:
            raise InputError(f"{quoted(text)} must be an amount of time, not money")
        return self._units.work(found)

    def _full_time_as(self, text: str) -> int | None:
        found = quantity(text)
        return self._units.full_time_as(found.number) if found == Quantity(found.number) else None

    def _regular_time(self, text: str) -> float:
        if whole := self._full_time_as(text):
            return self._units.work(Quantity(quantity(text).number / whole, percent=True))
        return self._time(text)

    def _target(self, text: str) -> float:
        return found.number if (found := quantity(text)).percent else float(NUMBER.parse(text))

    def _effort(self, amount: float) -> str:
        return wording.effort(self._workspace, amount)

    def _ask_about_regular_time(self, text: str, time: float) -> str | None:
        if self._full_time_as(text):
            share = wording.percent(time / self.full_time)
            reading = f"{share} of full time, which is {self._effort(time)} a {self._period}"
            return f"{quoted(text)} is read as {reading}. If you mean another amount, add its unit."
        return self._ask_about_time(text, time) if self._units.is_beyond_one_person(time) else None

    def _ask_about_overtime(self, text: str, time: float) -> str | None:
        return self._ask_about_time(text, time) if time > self.full_time else None

    def _ask_about_time(self, text: str, time: float) -> str:
        return (
            f"{quoted(text)} is read as {self._effort(time)} a {self._period}, and full time is "
            f"{wording.number(self.full_time)}. You can type 20%, or 8 hours per week."
        )

    def _ask_about_work(self, text: str, work: float, need: str) -> str | None:
        workspace = self._workspace
        if need not in workspace.skill_by_id or quantity(text).unit:
            return None
        time = sum(sum(expand(each.capacity, workspace.periods)) for each in workspace.people)
        if not 0 < time < work:
            return None
        return (
            f"{quoted(text)} is read as {self._effort(work)} of {workspace.skill_by_id[need].label}, and all "
            f"your people have {wording.number(time)} in the whole plan. You can add a unit, as in 20 days."
        )

    def _ask_about_pay(self, text: str, rate: float) -> str | None:
        workspace = self._workspace
        given = [series for each in workspace.people for series in (each.rate, each.overtime_pay)]
        given += [skill.external_rate or 0 for skill in workspace.skills]
        others = [each for series in given for each in expand(series, 1) if each]
        if not (rate and others) or min(others) / _RATES_APART < rate < max(others) * _RATES_APART:
            return None
        typed, low, high = (
            wording.money(each, workspace.currency) for each in (rate, min(others), max(others))
        )
        known = low if low == high else f"from {low} to {high}"
        unit = self._effort(1) if workspace.unit else "a unit of work"
        return (
            f"{quoted(text)} is read as {typed} for {unit}, and the rates so far are {known}. "
            "You can add a unit, as in 75 per hour."
        )

    def _ask_about_target(self, text: str, target: float) -> str | None:
        staff = len(self._workspace.staff)
        if not 0 < 2 * staff < target:
            return None
        experts, people = wording.count(target, "expert"), wording.count(staff, "person", "people")
        return f"{quoted(text)} is read as the competence of {experts}, and your staff is {people}."

    def _ask_about_discount(self, text: str, rate: float) -> str | None:
        in_a_year = WORKING_DAYS_IN["year"] / WORKING_DAYS_IN[self._period]
        if self._period == "year" or rate <= (1 + _MOST_YEARLY_DISCOUNT) ** (1 / in_a_year) - 1:
            return None
        share, per_period = (PERCENT.format(each) for each in (rate, (1 + rate) ** (1 / in_a_year) - 1))
        return f"{quoted(text)} is read as {share}% a {self._period}. For {share}% a year, type {per_period}."
