"""A file's decimal mark and date order, as far as its own cells prove them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar, get_args

from app.importing.choices import Choices
from app.importing.findings import Findings
from app.importing.formats.grid import Cell
from app.importing.layout.columns import Column, Figure
from app.importing.layout.headings import Heading
from app.importing.mapping import lists
from app.importing.mapping.table import PERIOD, Field, Table
from app.importing.parsers.dates import DateOrder, date_order_of
from app.importing.parsers.numbers import DecimalMark, Quantity, decimal_mark_of, parse_quantity, readings
from app.importing.parsers.words import quoted
from app.model.errors import InputError

Proof = TypeVar("Proof")


@dataclass(eq=False)
class Use:
    """A column in use: what it is read as, the heading that gives its unit, and its cells by row."""

    field: Field
    column: Column
    heading: Heading
    cells: dict[int, Cell]

    def texts(self) -> set[str]:
        return {cell for cell in self.cells.values() if isinstance(cell, str)}

    @cached_property
    def marks(self) -> set[DecimalMark]:
        if self.column.kind not in (*get_args(Figure), "competence"):
            return set()
        return {mark for text in self.texts() for part in text.split(";") if (mark := decimal_mark_of(part))}


def _only(proofs: Iterable[Proof]) -> Proof | None:
    distinct = set(proofs)
    return distinct.pop() if len(distinct) == 1 else None


class Conventions:
    def __init__(self, uses: list[Use], table: Table, choices: Choices, findings: Findings) -> None:
        self._table, self._choices, self._findings = table, choices, findings
        self._marks = {mark for use in uses for mark in use.marks}
        self._orders = {order: text for text in sorted(_dates(uses)) if (order := date_order_of(text))}
        self._has_warned = False

    def date_order(self, text: str) -> DateOrder | None:
        if len(self._orders) > 1 and date_order_of(text) and not self._choices.date_order:
            one, other = map(quoted, self._orders.values())
            raise InputError(
                f"the dates {one} and {other} disagree on whether the day or the month comes first"
            )
        if not self._orders and re.match(r"\D*\d\d?[-/ ]+\d\d?[-/ ]", text) and self._choices.date_order:
            self._findings.asked.add("date_order")
        return _only(self._orders) or self._choices.date_order

    def quantity(self, text: str, use: Use) -> Quantity:
        found = readings(text)
        if len(set(found.values())) < 2:
            return parse_quantity(text)
        mark = _only(use.marks) or _only(self._marks)
        if mark is None:
            mark = self._choices.decimal or self._customary_mark(text, use)
            if self._choices.decimal:
                self._findings.asked.add("decimal")
        return parse_quantity(text, mark)

    def _customary_mark(self, text: str, use: Use) -> DecimalMark | None:
        """The usual decimal mark for 1,234 or 1.234 in a file with no evidence, or None if unclear."""
        found = readings(text)
        is_money = use.column.kind in ("money", "rate")
        if self._marks or lists.is_series(text):
            return None
        if found["point"].currency and not re.search(r"\d ?[a-z]{1,2}\b", text.casefold()):
            return "point" if "," in text else "comma"  # prices have no thousandths
        if self._table.grid.separator != "," or (is_money and "," not in text):
            return None
        if not self._has_warned:
            self._has_warned = True
            place = self._table.place(0, use.field)
            self._findings.warn(place, f"{quoted(text)} is read as {found['point'].number:.15g}", "decimal")
        return "point"  # where the comma marks decimals, it does not separate cells


def _dates(uses: list[Use]) -> Iterator[str]:
    for use in uses:
        if use.field.target == PERIOD:
            yield use.field.heading.period_text
        elif use.column.kind in ("first day", "last day", "period"):
            yield from use.texts()
