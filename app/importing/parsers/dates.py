"""Dates in any usual spelling, and the weeks, months, quarters and years that stand in for them."""

import re
from calendar import monthrange
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import Final, Literal, NamedTuple

from app.importing.parsers.words import AmbiguousError, quoted, trim
from app.model import wording
from app.model.calendar import MONTHS_IN, PeriodKind
from app.model.errors import InputError
from app.model.folding import fold, folded, words

DateOrder = Literal["day-first", "month-first"]

_LANGUAGES = ("en", "de", "de_AT", "fr", "es", "it", "nl", "pt", "sv", "da", "pl")
_WIDTHS: Final = ("wide", "abbreviated")
_FILLERS = folded("of, the, de, del, den, er, st, nd, rd, th, o")
_CLOCK = re.compile(
    r"(?:,? |(?<=\d)t)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:z|utc|gmt)? ?(?:[+-]\d\d:?\d*)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)[.日]?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(?:[^\W\d]{2,9}[.,]* )?(\d\d?) ?([-/. ]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)\.?")
_MONTH = re.compile(r"(?P<year>\d{4})[-/.m](?P<n>\d\d?)"), re.compile(r"(?P<n>\d\d?)[-/.](?P<year>\d{4})")
_QUARTER = (
    re.compile(r"(?:fy ?)?(?P<year>\d{4})[-/ ]*[qt](?P<n>[1-4])"),
    re.compile(r"[qt](?P<n>[1-4])[-/ ']*(?P<year>\d{4}|\d\d)"),
)
_WEEK = (
    re.compile(r"(?P<year>\d{4})[-/ ]*(?:w|kw|cw) ?(?P<n>\d\d?)"),
    re.compile(r"(?:w|wk|week|kw|cw) ?(?P<n>\d\d?)[-/ ,]+(?P<year>\d{4})"),
)
_EDGE = re.compile(r"(end|start|beginning) (?:of )?")
_SERIAL_ZERO = date(1899, 12, 30)


class Stretch(NamedTuple):
    """A day, or a longer stretch of time such as March 2027."""

    first: date
    last: date
    kind: PeriodKind = "day"


def parse_date(text: str, order: DateOrder | None = None, *, last: bool = False) -> date:
    """A date. A month, quarter or year gives its first day, or with `last` its last."""
    stretch = parse_stretch(text, order)
    return stretch.last if last else stretch.first


@lru_cache(maxsize=4096)
def parse_stretch(text: str, order: DateOrder | None = None) -> Stretch:
    plain = _plain(text)
    edge = _EDGE.match(plain)
    plain = plain[edge.end() :] if edge else plain
    try:
        stretch = _numeric(plain, order) or _longer(plain) or _named(plain)
    except InputError:
        raise
    except (ValueError, OverflowError):
        raise InputError(f"{quoted(text)} is not a date that exists") from None
    if stretch is None and any(map(month_named, words(plain))) and not re.search(r"\d{4}", plain):
        raise InputError(f"{quoted(text)} needs its year in full; write it like Mar 2027 or 2027-03-31")
    if stretch is None:
        raise InputError(f"{quoted(text)} is not a date; write it like 2027-03-31")
    if stretch.first.year < 1900:
        raise InputError(f"{quoted(text)} is before the year 1900")
    if edge:
        day = stretch.last if edge[1] == "end" else stretch.first
        return Stretch(day, day)
    return stretch


def date_order_of(text: str) -> DateOrder | None:
    """The order of day and month that this date proves to be in use, if it can be read in one way only."""
    if not (match := _YEAR_LAST.fullmatch(_plain(text))):
        return None
    first, second = int(match[1]), int(match[3])
    return "day-first" if second <= 12 < first else "month-first" if first <= 12 < second else None


def month_named(word: str) -> int | None:
    """The number of a month, from its name or abbreviation in a common language."""
    name = fold(word)
    return next((months[name] for language in _LANGUAGES if name in (months := _months(language))), None)


def months_from(year: int, month: int, kind: PeriodKind) -> Stretch:
    last = month + MONTHS_IN[kind] - 1
    return Stretch(date(year, month, 1), date(year, last, monthrange(year, last)[1]), kind)


def _plain(text: str) -> str:
    return _CLOCK.sub("", " ".join(trim(text[:80]).casefold().split())).removeprefix("'")


def _day(year: int, month: int, day: int) -> Stretch:
    return Stretch(date(year, month, day), date(year, month, day))


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _numeric(text: str, order: DateOrder | None) -> Stretch | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return _day(*(int(part) for part in match.groups() if part))
    if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", text):  # a spreadsheet's day number, from 1982 to 2119
        day = _SERIAL_ZERO + timedelta(int(float(text)))
        return Stretch(day, day)
    if not (match := _YEAR_LAST.fullmatch(text)):
        return None
    first, second, year = int(match[1]), int(match[3]), _year(match[4])
    order = order or date_order_of(text) or ("day-first" if match[2] == "." else None)
    if order is None and first != second:
        one, other = (wording.day(date(year, *pair)) for pair in ((second, first), (first, second)))
        raise AmbiguousError(f"{quoted(text)} could be {one} or {other}", "date_order")
    if (own := date_order_of(text)) and own != order:
        raise InputError(f"{quoted(text)} is {own.replace('-', ' ')}, but dates are read {order}")
    return _day(year, first, second) if order == "month-first" else _day(year, second, first)


def _longer(text: str) -> Stretch | None:
    def found(patterns: tuple[re.Pattern[str], ...]) -> tuple[int, int] | None:
        match = next(filter(None, (pattern.fullmatch(text) for pattern in patterns)), None)
        return (_year(match["year"]), int(match["n"])) if match else None

    if match := re.fullmatch(r"(?:fy ?)?((?:19|20|21)\d\d)", text):
        return months_from(int(match[1]), 1, "year")
    if month := found(_MONTH):
        return months_from(*month, "month")
    if quarter := found(_QUARTER):
        return months_from(quarter[0], 3 * quarter[1] - 2, "quarter")
    if week := found(_WEEK):
        return Stretch(date.fromisocalendar(*week, 1), date.fromisocalendar(*week, 7), "week")
    return None


def _named(text: str) -> Stretch | None:
    """A date that names its month: 4 Jan 2027, Monday January 4th 2027, 1er mars 2027, Mar-27."""
    parts = re.findall(r"\d+|[^\W\d]+", " ".join(words(text)))
    figures = [part for part in parts if part.isdecimal()]
    names = [part for part in parts if not part.isdecimal() and part not in _FILLERS]
    if not 0 < len(figures) <= 2 or not 0 < len(names) <= 2 or not (month := month_named(names[-1])):
        return None
    if len(names) == 2 and not any(names[0] in _weekdays(language) for language in _LANGUAGES):
        return None
    if len(figures) == 1:
        # Spreadsheets write a month as Mar-27, whereas "March 27" and "27 Mar" are days without a year.
        is_year = len(figures[0]) == 4 or re.fullmatch(r"\D+[-/'’]\d\d", text)
        return months_from(_year(figures[0]), month, "month") if is_year else None
    day, year = reversed(figures) if len(figures[0]) == 4 else figures
    return _day(_year(year), month, int(day)) if len(year) in (2, 4) else None


@cache
def _months(language: str) -> dict[str, int]:
    from babel.dates import get_month_names

    names = [get_month_names(width, locale=language) for width in _WIDTHS]
    months = {fold(name): number for each in names for number, name in each.items()}
    return months | {"en": {"sept": 9}, "de": {"mrz": 3, "mar": 3}}.get(language, {})


@cache
def _weekdays(language: str) -> frozenset[str]:
    from babel.dates import get_day_names

    names = [get_day_names(width, locale=language) for width in _WIDTHS]
    return frozenset(fold(name) for each in names for name in each.values())
