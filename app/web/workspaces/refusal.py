"""Why a form was not accepted, in the form's words and not the file format's."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from http import HTTPStatus

from app.model.calendar import Calendar
from app.model.conversion import Loss
from app.model.errors import Fault, InputError
from app.web.common.forms.entry import Entry
from app.web.workspaces.items import fingerprint

_FIELDS_IN_WORDS = {
    "`work`": "work in total",
    "a `profile`": "fixed amounts",
    "`external_rate`": "outside rate",
    "`low`": "the low score",
}


@dataclass(frozen=True)
class Refusal:
    faults: list[str] = field(default_factory=list)  # those that have no field to stand beside
    questions: list[str] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)
    agreement: str = ""  # what the form sends back to save in spite of these questions and losses
    conflict: bool = False
    deleted: bool = False
    new_calendar: bool = False
    forbidden: bool = False

    @classmethod
    def of(cls, error: InputError, form: Entry) -> "Refusal":
        """Marks each fault on its field, if it has one."""
        return cls([str(fault) for fault in map(_reworded, error.faults) if not form.mark(fault)])

    @classmethod
    def unless_agreed(cls, form: Entry, losses: Sequence[Loss] = ()) -> "Refusal | None":
        """Asks about the form's doubtful figures and the losses, unless the user has seen just these."""
        agreement = fingerprint([*form.questions, *map(str, losses)])
        if not (form.questions or losses) or form["_agreed"].text == agreement:
            return None
        return cls(questions=form.questions, losses=list(losses), agreement=agreement)

    @classmethod
    def unless_on(cls, calendar: Calendar, form: Entry) -> "Refusal | None":
        """A form holds dates as numbers of periods, which mean other dates once the calendar has changed."""
        seen, form["_calendar"].text = form["_calendar"].text, calendar_mark(calendar)
        return cls(new_calendar=True) if seen and seen != form["_calendar"].text else None

    @property
    def status(self) -> HTTPStatus:
        if self.forbidden:
            return HTTPStatus.FORBIDDEN
        clash = self.conflict or self.deleted or self.new_calendar or self.losses
        return HTTPStatus.CONFLICT if clash else HTTPStatus.UNPROCESSABLE_ENTITY


def calendar_mark(calendar: Calendar) -> str:
    return f"{calendar.start} {calendar.period}"


def _reworded(fault: Fault) -> Fault:
    message = re.sub(r" \(`[\w.`, ]+`\)$", "", fault.message)
    for name, words in _FIELDS_IN_WORDS.items():
        message = message.replace(name, words)
    return replace(fault, message=message.replace("`", ""))
