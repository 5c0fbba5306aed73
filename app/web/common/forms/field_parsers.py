"""Single values as a manager types them. Those that have a unit are in `figures`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from app.importing.mapping.competence import named_level, scale_of
from app.importing.parsers.numbers import Quantity, decimal_mark_of, parse_percent, parse_quantity, readings
from app.importing.parsers.words import quoted
from app.model import competence_scales
from app.model.calendar import Calendar
from app.model.errors import InputError
from app.model.workspace import Scale, Workspace
from app.web.common.forms.codecs import Codec, Scalar, Series
from app.web.common.forms.entry import Entry

MOST_LISTED_PERIODS = 120  # beyond this, a period is picked by a date in it and not from a list
_MOST_AS_SHARE = 1.5  # as in a sheet's column that is headed by a percent sign


def _format(number: float, shift: int = 0) -> str:
    """A converted figure such as 17.33333334 is shown as 17.33."""
    figure = Decimal(repr(number)).scaleb(shift)
    if figure != figure.quantize(Decimal("1e-6")):
        figure = round(figure, 2) if abs(figure) > 1 else Decimal(f"{figure:.4g}")
    return f"{figure.normalize():,f}"


def quantity(text: str, beside: str = "") -> Quantity:
    """A figure as a sheet reads it. `beside` holds the figures of the same list, which may settle 6.500.

    The pages write 1,500 for fifteen hundred, so that is never in doubt here.
    """
    text = text.strip()
    found = readings(text)
    if len(set(found.values())) < 2 or "." not in text or found["point"].percent:
        return parse_quantity(text, "point")
    if len(marks := set(filter(None, map(decimal_mark_of, _parts(beside))))) == 1:
        return parse_quantity(text, marks.pop())
    small, large = (_format(found[mark].number) for mark in ("point", "comma"))
    small += "0" * (len(set(readings(small).values())) > 1)
    raise InputError(f"{quoted(text)} could be {small} or {large}. Type the one that you mean.")


def _number(text: str, beside: str = "") -> float:
    found = quantity(text, beside)
    if found.percent:
        raise InputError("must be a number, not a percentage")
    if found.unit or found.per:
        raise InputError(f"{quoted(text)} must be a number without a unit")
    return found.number


def _whole(text: str) -> int:
    if (number := _number(text)) % 1 != 0:
        raise InputError("must be a whole number")
    return int(number)


def _percent(text: str) -> float:
    return parse_percent(text.strip(), "point")


def shares(text: str) -> list[float]:
    """Percentages, with or without their sign. Figures that all stay near 1 are shares: 0.8 is 80%."""
    parts = _parts(re.sub(r"\s+%", "%", text))
    found = [_percent(part) for part in parts]
    if "%" in text or max(found) > _MOST_AS_SHARE / 100:
        return found
    return [parse_quantity(part, "point").number for part in parts]


def _share(text: str) -> float:
    figure = _percent(text)
    return figure if "%" in text or figure > _MOST_AS_SHARE / 100 else shares(text)[0]


def _ask_about_portion(text: str, share: float) -> str | None:
    if "%" in text or not 0 < share <= _MOST_AS_SHARE / 100:
        return None
    return (
        f"{quoted(text)} is read as {_format(share, 2)}%. For {_format(share, 4)}%, type {_format(share, 4)}."
    )


def _parts(text: str) -> list[str]:
    parts = text.strip(" ;").split(";") if ";" in text else re.split(r",?\s+(?=[-+.,€$£]?\d)", text.strip())
    return [part.strip() for part in parts]


@dataclass(frozen=True)
class Numbers:
    """A list in one field. A figure that is shown rounded stays exact when another one is changed."""

    parse_one: Callable[[str, str], float] = _number

    def show(self, value: Any, entry: Entry) -> None:
        self._whole({}).show(value, entry)

    def read(self, entry: Entry) -> Any:
        before = entry.shown[1] if entry.shown else None
        return self._whole({_format(figure): figure for figure in before or []}).read(entry)

    def _whole(self, exact: dict[str, float]) -> Scalar:
        return Scalar(
            lambda numbers: "; ".join(map(_format, numbers)),
            lambda text: [exact.get(part) or self.parse_one(part, text) for part in _parts(text)],
        )


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise InputError("must be a date, such as 2027-03-31") from None


TEXT = Scalar(str, str.strip)
ID = Scalar(str, str)  # an existing id may begin or end with a space
FLAG = Scalar(lambda on: "on" if on else "", lambda _: True)
DATE = Scalar(str, lambda text: _date(text).isoformat())
NUMBER = Scalar(_format, _number)
WHOLE = Scalar(_format, _whole)
PERCENT = Scalar(lambda share: _format(share, 2), _percent)
SHARE = Scalar(PERCENT.format, _share)
PORTION = Scalar(PERCENT.format, _percent, _ask_about_portion)
NUMBERS = Numbers()


def period(calendar: Calendar, day_in: Callable[[int], date] | None = None) -> Scalar:
    """A period by its number, as a list gives it, or by any date in it."""

    def format(index: int) -> str:
        by_date = calendar.periods > MOST_LISTED_PERIODS and 1 <= index <= calendar.periods
        return (day_in or calendar.begins)(index).isoformat() if by_date else str(index)

    def parse(text: str) -> int:
        if re.fullmatch(r"\d{1,9}", text):
            return int(text)
        if (day := _date(text)) < calendar.start:
            raise InputError("is before the planning horizon")
        return calendar.period_of(day)

    return Scalar(format, parse)


def series(
    workspace: Workspace, default: float | None = None, number: Codec = NUMBER, usual: Codec | None = None
) -> Series:
    return Series(number, period(workspace.calendar), workspace.periods, default, usual)


def efficiency(scale: Scale, text: str) -> float:
    """80%, 80 or 0.8; or a level, by its name or its rank."""
    text = text.strip()
    is_named = text.casefold() in map(str.casefold, competence_scales.levels(scale))
    if is_named:
        return competence_scales.level_efficiency(scale, text)
    if re.match(r"[-+.,]?\d(?!\d* ?[-–:=(]\D)", text):
        share = _percent(text) if "%" in text else _on_its_scale(scale, text)
    else:
        share = named_level(text, scale)
    if share <= 0:
        raise InputError("must be above 0%. Leave it out if they lack the skill.")
    return share


def level(scale: Scale) -> Scalar:
    """A competence that is shown by the name of its level, if it is exactly that."""
    names = {share: name for name, share in competence_scales.levels(scale).items()}
    return Scalar(
        lambda share: names.get(share) or f"{_format(share, 2)}%", lambda text: efficiency(scale, text)
    )


def _on_its_scale(scale: Scale, text: str) -> float:
    if (figure := _number(text)) <= 0:
        return figure
    # In a sheet, the figures beside it settle which is meant.
    if figure == 1 and (lowest := next(iter(competence_scales.levels(scale).items())))[1] != 1:
        raise InputError(f"{quoted(text)} could be the lowest level or 100%. Type {lowest[0]} or 100%.")
    # 1.5 fits the scale of shares, but is as likely to mean halfway between two levels.
    match None if figure == 1.5 else scale_of({figure}, scale):
        case "levels":
            return competence_scales.level_efficiency(scale, f"{figure:g}")
        case "share":
            return figure
        case "percent":
            return _percent(text)
    raise InputError(
        f"{quoted(text)} fits no one scale. Type a percentage with its sign, such as 80%, "
        f"or a level from 1 to {len(competence_scales.levels(scale))}."
    )


def competence_text(workspace: Workspace, person: str | None, skill: str) -> str:
    holding = workspace.holdings.get((person or "", skill))
    return f"{_format(round(holding.efficiency, 3), 2)}%" if holding else ""


def competence(workspace: Workspace, person: str | None, skill: str, given: Any) -> Scalar:
    """A competence as a percentage. A score stays while its percentage does, and a personal curve always."""
    shown = competence_text(workspace, person, skill)

    def parse(text: str) -> Any:
        if text.strip() == shown:
            return given
        share = efficiency(workspace.scale, text)
        personal = given.get("learning") if isinstance(given, dict) else None
        return {"efficiency": share, "learning": personal} if personal else share

    return Scalar(lambda _: shown, parse)
