"""Figures, dates and lists as a manager reads them, so that pages, reports and reasons agree."""

import math
from collections.abc import Iterable
from datetime import date

from app.model.calendar import Calendar
from app.model.plan import Result
from app.model.workspace import Workspace

TEAM_RULE_NAMES = {
    "max_projects": "The limit on projects at a time",
    "min_allocation": "The least share of someone’s time",
    "unevenness": "The limit on how far the pace varies",
    "reserve": "The time kept free",
}
MEASURE_NAMES = {
    "score": "Net benefit",
    "value": "Value",
    "cost": "Cost",
    "growth": "Competence growth",
    "duration": "Duration",
    "bookings": "Places on teams",
}
_SIGNS = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "CNY": "CN¥", "INR": "₹"}
_WIDE_HEADROOM = 0.25


def number(figure: float, decimals: int | None = None) -> str:
    """Rounded to about three digits, never inside the whole part: 111,600; 12.5; 0.75."""
    if decimals is None:
        decimals = 0 if abs(figure) >= 1000 else 1 if abs(figure) >= 100 else 2 if abs(figure) >= 0.01 else 4
    text = f"{abs(figure):,.{decimals}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return f"−{text}" if figure < 0 and text != "0" else text


def money(figure: float, currency: str | None, *, short: bool = False) -> str:
    """€111,600 or €12.50, or for a headline with `short`, €1.24M."""
    size = abs(figure)
    if short and size >= 1e6:
        digits = number(size / 1e6, 2) + "M"
    elif currency:
        digits = f"{size:,.{0 if size >= 100 else 2}f}".removesuffix(".00")
    else:
        digits = number(size)
    minus = "−" if figure < 0 and digits != "0" else ""
    sign = _SIGNS.get((currency or "").upper(), currency or "")
    return f"{minus}{sign}\u00a0{digits}" if sign[-1:].isalpha() else f"{minus}{sign}{digits}"


def percent(share: float) -> str:
    return number(100 * share, 0 if abs(share) >= 0.1 else 1) + "%"


def count(how_many: float, noun: str, plural: str | None = None) -> str:
    return f"{number(how_many)} {noun if how_many == 1 else plural or noun + 's'}"


def effort(workspace: Workspace, amount: float) -> str:
    figure, unit = number(amount), workspace.unit or ""
    if figure == "1" and unit.endswith(("hours", "days", "weeks", "months", "quarters", "years")):
        unit = unit.removesuffix("s")
    return f"{figure} {unit}".rstrip()


def one_unit(workspace: Workspace) -> str:
    """What a rate is per: "day" where work is counted in days."""
    return (workspace.unit or "units").removesuffix("s")


def measure(workspace: Workspace, name: str, figure: float, *, short: bool = False) -> str:
    """A measure with its unit."""
    if name == "duration":
        return count(figure, workspace.calendar.period)
    return money(figure, workspace.currency, short=short) if is_money(workspace, name) else number(figure)


def is_money(workspace: Workspace, measure: str) -> bool:
    """Growth is, where skills have a price that goes straight into net benefit. A worth of 1 only counts."""
    if measure == "growth":
        return workspace.goal.growth == 1 and any(skill.weight > 1 for skill in workspace.skills)
    return measure not in ("duration", "bookings")


def measures_in_use(workspace: Workspace) -> dict[str, str]:
    """Their names. Every plan with people has bookings, which are worth showing only if they have a price."""
    return {
        each: name for each, name in MEASURE_NAMES.items() if each != "bookings" or workspace.goal.bookings
    }


def counting_places(workspace: Workspace) -> str:
    """What "best" allows for besides net benefit, as a clause to follow it."""
    price = workspace.goal.bookings
    return f", counting {money(price, workspace.currency)} for each place on a team" if price else ""


def places_more(difference: float) -> str:
    """Such as "3 fewer places on teams"."""
    more = "more" if difference > 0 else "fewer"
    return count(abs(difference), f"{more} place on a team", f"{more} places on teams")


def team_rule(name: str, figure: float | None) -> str:
    """One of `TEAM_RULE_NAMES` as a figure."""
    if figure is None:
        return "none"
    return number(figure) if name == "max_projects" else f"{number(100 * figure)}%"


def day(when: date) -> str:
    return f"{when.day} {when:%b} {when.year}"


def period(calendar: Calendar, index: int) -> str:
    """A period's name: Mar 2027, Q1 2027, 2027, or its first day."""
    begins = calendar.begins(index)
    if calendar.period == "year" and (begins.month, begins.day) == (1, 1):
        return str(begins.year)
    if calendar.period == "quarter" and (begins.month % 3, begins.day) == (1, 1):
        return f"Q{begins.month // 3 + 1} {begins.year}"
    if calendar.period in ("day", "week") or begins.day != 1:
        return day(begins)
    return f"{begins:%b} {begins.year}"


def during(calendar: Calendar, index: int) -> str:
    """A period in a sentence: "in Mar 2027", "on 4 Jan 2027" or "in the week from 4 Jan 2027"."""
    name = period(calendar, index)
    if calendar.period == "day":
        return f"on {name}"
    return f"in the {calendar.period} from {name}" if name == day(calendar.begins(index)) else f"in {name}"


def periods(calendar: Calendar, indexes: Iterable[int]) -> str:
    """Periods with their runs joined: "Jan 2027 to Mar 2027 and Jun 2027"."""
    chosen = set(indexes)
    firsts = sorted(index for index in chosen if index - 1 not in chosen)
    lasts = sorted(index for index in chosen if index + 1 not in chosen)
    return listing(
        period(calendar, first) + (f" to {period(calendar, last)}" if last > first else "")
        for first, last in zip(firsts, lasts, strict=True)
    )


def listing(names: Iterable[str], most: int = 8) -> str:
    """Names in a sentence: "A, B and C", or past `most`, "A, B and 7 more"."""
    shown = list(names)
    if len(shown) > most:
        shown = [*shown[: most - 1], f"{len(shown) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def headroom(result: Result) -> float | None:
    """How much better than the best plan found another could be, as a share of that plan's own score."""
    if result.bound is None or not result.plans:
        return None
    score = max(plan.measures.score for plan in result.plans)
    return max(result.bound - score, 0) / max(abs(score), 1e-9)


def has_wide_gap(result: Result) -> bool:
    return result.status != "optimal" and (headroom(result) or 0) > _WIDE_HEADROOM


def is_first_plan(result: Result) -> bool:
    """Whether the search has left so much open that nobody should settle on its plan yet."""
    return has_wide_gap(result) and not result.thorough


def at_most_percent(share: float) -> str:
    """Rounded up, so that it still holds as a limit."""
    tenths = max(math.ceil(round(1000 * share, 6)), 1)
    return f"{number(tenths / 10 if tenths < 100 else math.ceil(tenths / 10))}%"


def certainty(result: Result) -> str:
    """What is known about a result's best plan, as a phrase."""
    if not result.plans:
        return "no plan fits" if result.status == "infeasible" else "no plan found"
    if result.status == "optimal":
        return "best possible"
    if (room := headroom(result)) is None:
        return "best found"
    if is_first_plan(result):
        return "a first plan"
    if has_wide_gap(result):
        return "best found"
    return f"at most {at_most_percent(room)} from the best"
