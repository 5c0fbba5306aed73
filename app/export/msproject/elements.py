"""Values as MS Project XML spells them."""

from datetime import datetime, time
from xml.etree.ElementTree import Element, SubElement

from app.report.text import printable

IN_DAYS = 7  # how MS Project shows a duration or a lag
LONGEST_NAME = 255

Value = str | float | datetime | time | None


class Hours(float):
    """A duration or an amount of work."""


def add(parent: Element, tag: str, /, **fields: Value) -> Element:
    element = SubElement(parent, tag)
    fill(element, **fields)
    return element


def fill(element: Element, /, **fields: Value) -> None:
    """One child for each field that has a value, in the order given."""
    for name, value in fields.items():
        if value is not None:
            SubElement(element, name).text = _spelled(value)


def one_line(name: str) -> str:
    return " ".join(name.split())[:LONGEST_NAME]


def _spelled(value: Value) -> str:
    match value:
        case Hours():
            minutes, seconds = divmod(round(3600 * value), 60)
            return f"PT{minutes // 60}H{minutes % 60}M{seconds}S"
        case int():
            return str(int(value))
        case float():
            return f"{value:.9f}".rstrip("0").rstrip(".")
        case datetime() | time():
            return value.isoformat(timespec="seconds")
    return printable(str(value))
