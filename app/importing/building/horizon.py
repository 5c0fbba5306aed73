"""Infer the calendar and the unit of work from the sheets, where their settings do not give them."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from app.importing.building.draft import Item
from app.importing.findings import Findings
from app.importing.layout import PEOPLE, SETTINGS
from app.importing.layout.headings import Numbered
from app.importing.mapping.entries import Entry
from app.importing.mapping.table import Table
from app.importing.parsers.dates import Stretch, months_from
from app.importing.parsers.numbers import Quantity
from app.model import wording
from app.model.calendar import MONTHS_IN, WORKING_DAYS_IN, Calendar, PeriodKind
from app.model.errors import InputError
from app.model.parsing import parse

_GAPS: dict[PeriodKind, range] = {
    "week": range(7, 8),
    "month": range(28, 32),
    "quarter": range(89, 93),
    "year": range(365, 367),
}
_UNITS = {"hour": "hours", "day": "days"}


def settle_time(data: Item, tables: list[Table], findings: Findings, *, is_new: bool) -> list[str]:
    """Gives the fields of the calendar that followed from dates in the sheets."""
    calendar = data.part("calendar")
    rows = [row for table in tables if table.sheet is not SETTINGS for row in table.rows]
    entries = [entry for row in rows for entry in row.every_entry() if entry.value is not None]
    for table in tables:
        _widen_days(table, calendar.get("period"))
    dated = [entry for entry in entries if entry.column.kind in ("first day", "last day")]
    _date_month_names(tables, calendar, dated, findings)
    headed = list(dict.fromkeys(when for row in rows for when, _ in row.periods))
    has_people = any(table.sheet is PEOPLE and table.rows for table in tables)
    inferred = []
    if not {"start", "period", "periods"} <= calendar.keys():
        inferred = _settle_calendar(calendar, entries, dated, headed, findings, has_people=has_people)
    if is_new and "unit" not in data:
        # Where settings leave the unit empty, it stays so, unless the figures have one.
        has_settings = any("calendar.period" in row.entries for table in tables for row in table.rows)
        _settle_unit(data, entries, findings, names_default=has_people and not has_settings)
    return inferred


def follow_dates(
    calendar: Item, tables: list[Table], keys: list[str], findings: Findings, *, is_whole: bool
) -> None:
    """Infer these fields of a workspace's calendar again. Part of its sheets can only make it longer."""
    keys = keys if is_whole else [key for key in keys if key == "periods"]
    if not keys:
        return
    try:
        before = parse(Calendar, calendar)
    except InputError:  # validation reports it, with its cell
        return
    trial = Item((key, value) for key, value in calendar.items() if key not in keys)
    found = settle_time(Item([("calendar", trial)]), tables, Findings(), is_new=False)
    if not is_whole and (not found or trial["periods"] < before.periods):
        return
    if "start" in keys and "start" not in found:  # it would be guessed from today's date
        return
    calendar |= {key: trial[key] for key in keys}
    if (after := parse(Calendar, calendar)) != before:
        first, last = map(wording.day, after.dates(0, after.periods))
        findings.warn(
            None, f"The plan follows the dates in the sheets, and now runs from {first} to {last}", "set"
        )


def _quantities(entries: list[Entry], *kinds: str) -> Iterator[Quantity]:
    for entry in entries:
        if entry.column.kind in kinds:
            yield from entry.value if isinstance(entry.value, list) else [entry.value]


def _settle_unit(data: Item, entries: list[Entry], findings: Findings, *, names_default: bool) -> None:
    """The unit is the one that effort is given in, or else one person's work in one period."""
    units = Counter(each.unit for each in _quantities(entries, "work") if each.unit)
    unit = units.most_common(1)[0][0] if units else data["calendar"]["period"]
    if units or names_default:
        data["unit"] = _UNITS.get(unit, f"person-{unit}s")
    others = {
        each.per if kind == "rate" else each.unit
        for kind in ("rate", "time")
        for each in _quantities(entries, kind)
    }
    effort = next((entry for entry in entries if entry.column.key == "effort"), None)
    if effort and not units and others - {None, unit}:
        message = f"is read as person-{unit}s; if it is in another unit, say so in its heading: Effort (days)"
        findings.warn(effort.place._replace(row=0), message)


def _widen_days(table: Table, period: str | None) -> None:
    """Spreadsheets hold a month as its first day. Days that lie a period apart each stand for that period."""
    days = sorted(
        {
            when.first
            for when in {*table.periods, *(when for row in table.rows for when, _ in row.periods)}
            if isinstance(when, Stretch) and when.kind == "day"
        }
    )
    gap = min(((later - earlier).days for earlier, later in pairwise(days)), default=0)
    kind = next((kind for kind, gaps in _GAPS.items() if gap in gaps), None)
    if kind is None or kind == period:
        return
    wide: dict[Stretch | Numbered, Stretch] = {Stretch(day, day): _around(day, kind) for day in days}
    table.redate(wide)


def _around(day: date, kind: PeriodKind) -> Stretch:
    if kind in MONTHS_IN:
        return months_from(day.year, day.month - (day.month - 1) % MONTHS_IN[kind], kind)
    monday = day - timedelta(day.weekday() if day.weekday() < 6 else -1)
    return Stretch(monday, monday + timedelta(6), kind) if kind == "week" else Stretch(day, day)


def _next_month() -> date:
    return months_from(date.today().year, date.today().month, "month").last + timedelta(1)


def _date_month_names(tables: list[Table], calendar: Item, dated: list[Entry], findings: Findings) -> None:
    """Give a year to columns that are headed Jan, Feb, Mar."""
    named = {
        when: entry
        for table in tables
        for row in table.rows
        for when, entry in row.periods
        if isinstance(when, Numbered) and when.kind == "month name"
    }
    headed = [when for table in tables for when in table.periods if isinstance(when, Numbered)]
    headed = [when for when in headed if when.kind == "month name"]
    if not headed:
        return
    days = [entry.value.first for entry in dated if isinstance(entry.value, Stretch)]
    anchor = (
        date.fromisoformat(calendar["start"]) if "start" in calendar else min(days, default=_next_month())
    )
    year = anchor.year + (max(each.number for each in named or headed) < anchor.month)
    months: dict[Stretch | Numbered, Stretch] = {
        when: months_from(year + (when.number - 1) // 12, (when.number - 1) % 12 + 1, "month")
        for when in headed
    }
    if first := min(named, default=None):
        message = f"has no year, and is read as {months[first].first:%B %Y}"
        findings.warn(named[first].place._replace(row=0), message)
    for table in tables:
        table.redate(months)


def _settle_calendar(
    calendar: Item,
    entries: list[Entry],
    dated: list[Entry],
    headed: list[Stretch | Numbered],
    findings: Findings,
    *,
    has_people: bool,
) -> list[str]:
    open_ends = {"start", "periods"} - calendar.keys()
    # Money can be spent in any period, so one period is enough for a list of proposals with only costs.
    is_timeless = not (calendar or headed or has_people) and all(_is_timeless(entry) for entry in entries)
    kinds = {when.kind for when in headed} - ({"day"} if len(headed) < 2 else set())
    usual = "year" if is_timeless else _network_period(entries) or "month"
    kind = calendar.setdefault("period", next((kind for kind in WORKING_DAYS_IN if kind in kinds), usual))
    whens = [entry.value for entry in dated] + headed
    starts = [entry.value for entry in dated if entry.column.key == "earliest"] + headed
    has_start = "start" in calendar or any(isinstance(when, Stretch) for when in starts)
    has_end = "periods" in calendar or bool(headed) or any(entry.column.key == "deadline" for entry in dated)
    trial = parse(Calendar, {"start": "2000-01-01", "periods": 1} | calendar)
    if "start" not in calendar:
        trial = trial.replace(start=_start(whens, kind, is_guessed=not has_start))
        calendar["start"] = trial.start.isoformat()
    series = [entry.value for entry in entries if entry.column.key != "profile"] + [trial.discount_factors]
    if lengths := [len(each) for each in series if isinstance(each, list)]:
        calendar.setdefault("periods", max(lengths))
    last = max((trial.period_of(w.last) if isinstance(w, Stretch) else w.number for w in whens), default=1)
    year = round(WORKING_DAYS_IN["year"] / WORKING_DAYS_IN[kind])
    periods = calendar.setdefault("periods", max(last, 1) + (0 if has_end else year - 1))
    if not (is_timeless or (has_start and (has_end or lengths))):
        horizon = f"{wording.count(periods, kind)} from {wording.day(trial.start)}"
        findings.warn(
            None, f"The sheets do not say when the plan starts and ends, so it covers {horizon}", "set"
        )
    known = {"start": has_start, "periods": has_end or bool(lengths)}
    return [key for key, is_known in known.items() if is_known and key in open_ends]


def _network_period(entries: list[Entry]) -> str | None:
    """A finer period for linked tasks of days or weeks, each of which would otherwise take a whole month."""
    if not any(entry.column.key == "after" for entry in entries):
        return None
    if not all(each.unit or each.percent for each in _quantities(entries, "work")):
        return None
    units = {each.unit for each in _quantities(entries, "span")}
    return "day" if units & {"hour", "day"} else "week" if "week" in units else None


def _is_timeless(entry: Entry) -> bool:
    column = entry.column
    return column.kind in ("text", "money", "choice") or column.key in ("requires", "projects", "min", "max")


def _start(whens: list[Stretch | Numbered], kind: PeriodKind, *, is_guessed: bool) -> date:
    first = min((when.first for when in whens if isinstance(when, Stretch)), default=None)
    if first and not is_guessed:
        return _around(first, kind).first
    start = _next_month()
    if first and first < start:
        start = date(first.year, 1, 1)
    return (
        _around(start, kind).first if first or kind != "year" else date(start.year + (start.month > 1), 1, 1)
    )
