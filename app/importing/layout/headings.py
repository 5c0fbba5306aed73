"""What a column's heading says: a field, a skill or a period, and the unit of the figures below it."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from app.importing.layout.columns import Column, Sheet
from app.importing.parsers.dates import month_named, parse_stretch
from app.importing.parsers.numbers import CURRENCIES, CURRENCY, MULTIPLES, THOUSANDS, TIME_UNITS
from app.importing.parsers.words import AmbiguousError, trim
from app.model.errors import InputError
from app.model.fields import synonyms
from app.model.folding import fold, folded, words

NEED_PREFIX = "Skill: "  # marks a column as a skill's, whatever the skill is called

_BRACKETS = re.compile(r"\s*[(\[][^()\[\]]*[)\]]")
_PREFIX = re.compile(r"(?:skill|need|effort|competence)\s*:\s*(.+)", re.IGNORECASE | re.DOTALL)
_NUMBERED = re.compile(r"([^\W\d]*)[ _.]?(\d{1,6})")
_DATED = re.compile(
    r"(\D+?)[ _:-]+((?:fy ?|q[1-4][ /-]|[^\W\d]{3,9}\.? )?20\d\d(?:[ /-]q?\d\d?)?)", re.IGNORECASE
)
_COMPOUNDS = {"wochenstunden": "hours per week", "wochenarbeitszeit": "hours per week"}
_MEASURES = synonyms.HEADCOUNT | folded("effort, days, hours, weeks, months, aufwand, tage, stunden, jours")
_PER = folded("per, pro, par, por, a")
_LETTERS = {
    "m": "month",
    "q": "quarter",
    "kw": "week",
    "cw": "week",
    "period": None,
    "periode": None,
    "": None,
}


def _without_currency(text: str) -> tuple[str, ...]:
    return words(CURRENCY.sub(" ", THOUSANDS.sub("k", text.casefold())))


def _is_unit(word: str) -> bool:
    return word in TIME_UNITS or word in synonyms.FILLERS or word in _MEASURES or word in ("yyyy", "mm", "dd")


class Numbered(NamedTuple):
    """A period given by its number, with its kind if that is said: "Month 3"."""

    number: int
    kind: str | None = None


@dataclass(frozen=True)
class Heading:
    text: str
    above: str = ""  # a heading that spans several columns, in the row above

    @cached_property
    def words(self) -> tuple[str, ...]:
        found = words(f"{self.above} {self.text}"[:200].replace("/", " per "))
        return tuple(part for word in found for part in _COMPOUNDS.get(word, word).split())

    @cached_property
    def forms(self) -> tuple[str, ...]:
        """Folded, and then with less and less beside its core: "Est. cost (k€)" comes down to "cost"."""
        text = self.text[:200]
        bare = _BRACKETS.sub("", text)
        kept = [word for word in _without_currency(bare) if word not in synonyms.FILLERS]
        core = [word for word in kept if word not in TIME_UNITS and word not in MULTIPLES]
        joined = fold(f"{self.above} {bare}"[:200]) if self.above else ""
        if "%" in text and fold(text) in ("", "time"):
            return ("availability",)
        forms = "no" if text == "#" else fold(text), fold(bare), joined, "".join(kept), "".join(core)
        return tuple(form for form in dict.fromkeys(forms) if form)

    def column_in(self, sheet: Sheet) -> Column | None:
        if self.is_marked_need:
            return None
        if named := next(
            (sheet.column_named[form] for form in self.forms if form in sheet.column_named), None
        ):
            return named
        if not self.time_units or self.is_period:
            return None
        if self.forms[-1] in synonyms.SALARY and sheet.key == "people":
            return sheet.column["rate"]
        only_units = all(word in TIME_UNITS or word in synonyms.FILLERS for word in words(self.text[:200]))
        is_unit = (
            only_units and len(self.forms[0]) > 1 and self.time_units[0] in ("hour", "day", "week", "month")
        )
        return sheet.column.get(sheet.by_period) if is_unit else None  # "Days", "Hours per week"

    @property
    def is_marked_need(self) -> bool:
        return bool(_PREFIX.fullmatch(self.text))

    @cached_property
    def need(self) -> str:
        """The skill that the heading would name: Web, from "Web (days)", "Web FTE" or "Skill: Web"."""
        if marked := _PREFIX.fullmatch(self.text):
            return marked[1]
        name = self.text
        for note in _BRACKETS.findall(name[:600]):
            if all(_is_unit(word) or word.isdecimal() for word in words(note)):
                name = name.replace(note, "")
        skill, _, last = name.rpartition(" ")
        return trim(skill if skill and fold(last) in _MEASURES else name) or self.text

    @property
    def is_unit(self) -> bool:
        """Whether the text only says what figures are in, as in a row of units under the headings."""
        return all(_is_unit(word) or word in MULTIPLES for word in _without_currency(self.text[:200]))

    @property
    def is_headcount(self) -> bool:
        return not synonyms.HEADCOUNT.isdisjoint(self.words)

    @cached_property
    def subject(self) -> str:
        """What a period's column holds, if it says so: Cost, in "Cost 2027"."""
        dated = _DATED.fullmatch(_BRACKETS.sub("", self.text[:80]))
        forms = Heading(dated[1]).forms if dated else ()
        return (
            dated[1]
            if dated and forms and forms[-1] in synonyms.COST | synonyms.BUDGET | synonyms.EFFORT
            else ""
        )

    @cached_property
    def time_units(self) -> list[str]:
        return [TIME_UNITS[word] for word in self.words if word in TIME_UNITS]

    @property
    def unit(self) -> str | None:
        """The unit of an amount of work: hour, in "Hours per week"."""
        units = self.time_units.copy()
        if self.per:
            units.remove(self.per)
        return next(iter(units), None)

    @cached_property
    def per(self) -> str | None:
        """The time that an amount is for: week, in "Hours per week" and in "Weekly hours"."""
        for before, word in zip(("", *self.words), self.words, strict=False):
            if word in TIME_UNITS and (before in _PER or word.endswith("ly") or word == "annual"):
                return TIME_UNITS[word]
        return None

    @property
    def is_share(self) -> bool:
        return "%" in self.text + self.above or not {"percent", "pct", "prozent"}.isdisjoint(self.words)

    @cached_property
    def currency(self) -> str | None:
        found = CURRENCY.search(THOUSANDS.sub("k", f"{self.above} {self.text}"[:200].casefold()))
        return CURRENCIES[found[1]] if found else None

    @cached_property
    def power(self) -> int:
        """The power of ten by which money is scaled: 3, in "Cost (k€)"."""
        plain = _without_currency(f"{self.above} {self.text}"[:200])
        return next((MULTIPLES[word] for word in plain if word in MULTIPLES), 0)

    @cached_property
    def period_text(self) -> str:
        """The heading as a date, with the year from the row above if it has none of its own."""
        text = _BRACKETS.sub("", self.text[:80]).removeprefix(self.subject).lstrip(" _:-")
        return f"{text} {self.above}" if re.fullmatch(r"20\d\d", self.above) and len(text) < 12 else text

    @cached_property
    def numbered(self) -> Numbered | None:
        match = _NUMBERED.fullmatch(self.period_text)
        word = fold(match[1]) if match else None
        if not match or not (word in TIME_UNITS or word in _LETTERS):
            return None
        if not int(match[2]) or (int(match[2]) >= 1900 and word != "period"):  # that is a year
            return None
        return Numbered(int(match[2]), TIME_UNITS.get(word) or _LETTERS[word])

    @cached_property
    def month(self) -> int | None:
        """The month that the heading names, if it names no year."""
        return month_named(self.period_text) if self.period_text.rstrip(".").isalpha() else None

    @cached_property
    def is_period(self) -> bool:
        if self.numbered or not any(sign.isdigit() for sign in self.period_text):
            return bool(self.numbered)
        try:
            parse_stretch(self.period_text)
        except InputError as error:
            return isinstance(error, AmbiguousError)
        return True
