"""Numbers with any usual decimal mark, thousands separator, currency sign, percent sign or unit of time."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from app.importing.parsers.words import AmbiguousError, quoted, trim
from app.model.base import LARGEST_NUMBER
from app.model.errors import InputError
from app.model.folding import fold, folded

DecimalMark = Literal["point", "comma"]

_TIME_UNITS = {
    "hour": "h, hr, hrs, hour, hours, hourly, std, stunde, stunden, stundensatz, heure, heures, horaire, "
    "hora, horas, ore, uur, uren, uurtarief, personhours, manhours, timmar, godziny",
    "day": "d, day, days, daily, pd, md, pt, tag, tage, tagen, tagessatz, personentage, manntage, j, jh, "
    "jour, jours, journalier, tjm, día, días, giorni, giorno, dag, dagen, dagtarief, persondays, mandays, "
    "edays, dni, dagar",
    "week": "w, wk, wks, week, weeks, weekly, woche, wochen, semaine, semaines, semana, semanas, settimana, "
    "settimane, weken, personweeks",
    "month": "mo, mon, mons, month, months, monthly, pm, monat, monate, monaten, personenmonate, mois, "
    "mensuel, mes, meses, mensual, mese, mesi, maand, maanden, personmonths, manmonths",
    "quarter": "quarter, quarters, quarterly, quartal, quartale, trimestre, trimestres, kwartaal",
    "year": "y, yr, yrs, year, years, yearly, annual, jahr, jahre, an, ans, année, annuel, año, años, anno, "
    "anni, ano, jaar, personyears",
}
TIME_UNITS = {word: unit for unit, listed in _TIME_UNITS.items() for word in folded(listed)}
MULTIPLES = {
    word: power
    for power, listed in {
        3: "k, thousand, thousands, tsd, tausend, milliers, miles, tys, тыс, 000, 000s",
        6: "m, mn, mio, mln, million, millions, millionen, millones, млн",
        9: "bn, billion, mrd",
    }.items()
    for word in folded(listed)
}
_CODES = "EUR USD GBP CHF JPY CNY INR CAD AUD NZD SEK NOK DKK PLN CZK HUF BRL MXN ZAR SGD HKD KRW RUB TRY"
CURRENCIES = {code.casefold(): code for code in _CODES.split()} | {
    "us$": "USD", "r$": "BRL", "a$": "AUD", "c$": "CAD", "ca$": "CAD", "cn¥": "CNY", "euros": "EUR",
    "euro": "EUR", "€": "EUR", "$": "USD", "£": "GBP", "¥": "JPY", "₹": "INR", "₩": "KRW", "₽": "RUB",
    "₺": "TRY", "zł": "PLN", "kč": "CZK", "kr": "kr", "fr": "CHF",
}  # fmt: skip
_SIGNS = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
CURRENCY = re.compile(rf"(?:(?<![a-z])|(?<=\b[km])|(?=[^a-z]))({_SIGNS})(?:(?<![a-z])|(?![a-z])\.?)")
THOUSANDS = re.compile(r"(?<![a-z])t(?= ?(?:€|eur|chf|usd))")  # T€, as German accounts write k€
_FIGURE = re.compile(r"([-+]?) ?(\d(?:[\d.,' ]*\d)?[.,]?|[.,]\d+)(e[-+]?\d{1,3})? ?(.*)", re.ASCII)
_SIMPLE = re.compile(r"\d{1,15}", re.ASCII)
_PLAIN_DECIMAL = re.compile(r"\d{1,15}\.(?:\d\d?|\d{4,20})", re.ASCII)
_SEPARATORS: dict[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_SPELLINGS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})(?:[{point}](\d*))?"
    )
    for mark, (point, group) in _SEPARATORS.items()
}
_PLAIN_SIGNS = str.maketrans("−–‐’`´", "---'''")


class Quantity(NamedTuple):
    """A number with what was written beside it. A percentage is held as a share: 50% is 0.5."""

    number: float
    percent: bool = False
    unit: str | None = None
    per: str | None = None
    currency: str | None = None


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """A number such as 1,234.5, 1.234,5, €90k or 50% (0.5). `decimal` settles 1,234 and 1.234."""
    quantity = parse_quantity(text, decimal)
    if quantity.unit or quantity.per:
        raise InputError(f"{quoted(text)} must be a number without a unit")
    return quantity.number


def parse_percent(text: str, decimal: DecimalMark | None = None) -> float:
    """The share that is typed where a percentage is asked for: 80 and 80% are both 0.8."""
    return parse_number(text if "%" in text else f"{text}%", decimal)


def parse_quantity(text: str, decimal: DecimalMark | None = None) -> Quantity:
    found = readings(text)
    if not found:
        if len(ends := re.split(r"[-–]| to ", text[:60])) == 2 and all(readings(end.strip()) for end in ends):
            raise InputError(f"{quoted(text)} is a range; give the one figure to plan with")
        kind = "a formula, not its result" if text.startswith("=") else "not a number"
        raise InputError(f"{quoted(text)} is {kind}")
    if len(set(found.values())) > 1 and decimal is None:
        low, high = sorted(each.number for each in found.values())
        raise AmbiguousError(f"{quoted(text)} could be {low:.15g} or {high:.15g}", "decimal")
    quantity = found[decimal] if decimal in found else next(iter(found.values()))
    if abs(quantity.number) > LARGEST_NUMBER:
        raise InputError(f"{quoted(text)} is too large")
    return quantity


def decimal_mark_of(text: str) -> DecimalMark | None:
    """The decimal mark that this number proves to be in use, if it can be read in one way only."""
    found = readings(text)
    return next(iter(found)) if len(found) == 1 else None


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[DecimalMark, Quantity]:
    """What the text means under each decimal mark that fits it."""
    if _SIMPLE.fullmatch(text):
        return dict.fromkeys(_SPELLINGS, Quantity(float(text)))
    if _PLAIN_DECIMAL.fullmatch(text):
        return {"point": Quantity(float(text))}
    if len(text) > 80:
        return {}
    plain = unicodedata.normalize("NFKC", trim(text).translate(_PLAIN_SIGNS)).casefold().removeprefix("'")
    plain = re.sub(r"(?<=[a-z])\?$", "", plain)  # MS Project's mark of an estimate: 5 days?
    plain = THOUSANDS.sub("k", plain)
    currency = CURRENCY.search(plain)
    plain = " ".join(CURRENCY.sub(" ", plain, count=1).split())
    plain = re.sub(r"^\( ?(.*?) ?\)$", r"-\1", re.sub(r"[.,]-+$", "", plain))  # as accountants write
    plain = re.sub(r"^% ?(.+)", r"\1%", plain)
    if not (match := _FIGURE.fullmatch(plain)) or not (suffix := _suffix(match[4])):
        return {}
    power, marks = suffix
    marks = marks._replace(currency=CURRENCIES[currency[1]] if currency else None)
    found = {}
    for mark, spelling in _SPELLINGS.items():
        if parts := spelling.fullmatch(match[2]):
            whole = re.sub(r"\D", "", parts[1]) or "0"
            exact = Decimal(f"{match[1]}{whole}.{parts[2] or 0}{match[3] or ''}").scaleb(power)
            found[mark] = marks._replace(number=float(exact))
    return found


def _suffix(text: str) -> tuple[int, Quantity] | None:
    """The power of ten and the units that follow a figure, or None if they are not known."""
    if text in ("%", "fte"):
        return (-2 if text == "%" else 0), Quantity(0, percent=True)
    amount, *rate = re.split(r"/|\b(?:per|pro|par|por|a)\b", text, maxsplit=1)
    word, per = fold(amount), TIME_UNITS.get(fold(rate[0])) if rate else None
    if (rate and not per) or re.search(r"[^a-zà-ÿ .-]", amount) or (amount.strip() and not word):
        return None
    if word in TIME_UNITS:
        return 0, Quantity(0, unit=TIME_UNITS[word], per=per)
    return (MULTIPLES.get(word, 0), Quantity(0, per=per)) if not word or word in MULTIPLES else None
