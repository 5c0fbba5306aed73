"""Assembles the time of people and resources: a usual figure, and other figures for single periods."""

import math
from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from app.importing.building.builder import Builder, Rows
from app.importing.building.draft import Item
from app.importing.findings import Place
from app.importing.layout import AVAILABILITY, PEOPLE, RESOURCES
from app.importing.mapping.entries import Row
from app.importing.mapping.table import Table
from app.importing.origins import Capacity
from app.importing.parsers.numbers import Quantity
from app.importing.parsers.units import tidy
from app.importing.parsers.words import quoted
from app.model import wording
from app.model.base import expand

Series = float | list[float]


def settle_shares(builder: Builder, table: Table) -> None:
    """Read plain figures as work per period or, where that is implausible, as shares of full time."""
    entries = [
        entry
        for row in table.rows
        for entry in row.every_entry()
        if entry.column.key == "capacity"
        and isinstance(entry.value, Quantity)
        and "resource" not in row.entries
        if not (entry.value.percent or entry.value.unit or "period" in entry.heading.words)
    ]
    top = max(entries, key=lambda entry: entry.value.number, default=None)
    if top is None or not top.value.number:
        return
    highest, units, frame = top.value.number, builder.converter.units, builder.converter.frame
    if whole := units.full_time_as(highest):
        builder.findings.warn(top.place._replace(row=0), f"is read as a share of full time: {whole} is 100%")
        for entry in entries:
            entry.value = Quantity(entry.value.number / whole, percent=True)
    elif units.is_beyond_one_person(highest):
        unit = f"{frame.unit or 'units of work'} in a {frame.calendar.period}"
        advice = "say the unit in the heading, such as Availability (days), (hours per week) or (%)"
        builder.findings.warn(
            top.place, f"{highest:g} is read as {unit}, far more than one person has; {advice}"
        )


def capacities(builder: Builder) -> dict[str, dict[str, Series | None]]:
    """Each person's and resource's capacity as it is now, for `add_availability` to compare with."""
    registers = {"people": builder.draft.people, "resources": builder.draft.resources}
    return {
        kind: {id: item.get("capacity") for id, item in register.items.items()}
        for kind, register in registers.items()
    }


def add_availability(builder: Builder, rows: Rows, before: dict[str, dict[str, Series | None]]) -> None:
    """A period that no cell covers has the usual capacity."""
    own: dict[int, list[tuple[Table, Row]]] = {}
    for table, row, item in rows:
        own.setdefault(id(item), []).append((table, row))
    tables = builder.tables_of(PEOPLE, RESOURCES, AVAILABILITY)
    columns = {
        table: {period for when in table.periods for period, _, _ in builder.converter.shares(when)}
        for table in tables
    }
    for kind, earlier in before.items():
        for item in getattr(builder.draft, kind).items.values():
            holder = _Holder(builder, kind, item, own.get(id(item), []), columns)
            holder.settle(earlier.get(item["id"]), is_new=item["id"] not in earlier)


@dataclass
class _Holder:
    """A person or resource, with their rows in this import."""

    builder: Builder
    kind: str
    item: Item
    rows: list[tuple[Table, Row]]
    columns: dict[Table, set[int]]  # the periods that each table has columns for
    given: dict[int, tuple[float, float]] = field(default_factory=dict)  # by period: time, and share covered
    sources: dict[str, list[int]] = field(default_factory=dict)
    place: Place | None = None

    def settle(self, before: Series | None, *, is_new: bool) -> None:
        builder, item = self.builder, self.item
        notes = builder.draft.origins.capacities.setdefault(self.kind, {})
        note = notes.get(item["id"]) if isinstance(before, list) else None
        self._read_cells()
        cleared = self._cleared(note)
        has_usual = is_new or any(self._gives_usual(table, row) for table, row in self.rows)
        if not (has_usual or self.given or cleared):
            if before is not None:
                item["capacity"] = before
            return
        if (
            has_usual
            and self.kind == "people"
            and "capacity" not in item
            and builder.converter.full_time != 1
        ):
            item["capacity"] = builder.converter.full_time
        usual, kept = item.get("capacity"), {}
        if isinstance(before, list):
            former = self._former_usual(before, note, usual if has_usual else None)
            kept = self._exceptions(
                before, former, note, cleared, is_replaced=has_usual and isinstance(usual, list)
            )
            usual = usual if has_usual else former
        if kept and has_usual and not note and item.get("capacity") is not None and usual != former:
            when = wording.periods(builder.converter.calendar, kept)
            builder.findings.warn(item.place, f"{quoted(item.label)} keeps their own figures for {when}")
        self._combine(usual, kept, before)
        if isinstance(item.get("capacity"), list):
            periods = {s: [t for t in own if t in kept] for s, own in (note.periods if note else {}).items()}
            for source, own in self.sources.items():
                periods[source] = sorted({*periods.get(source, []), *own})
            notes[item["id"]] = Capacity(usual, {source: own for source, own in periods.items() if own})
        else:
            notes.pop(item["id"], None)

    def _gives_usual(self, table: Table, row: Row) -> bool:
        """Whether the row gives a usual capacity. A referral to a sheet in this import counts as empty."""
        has_cell = table.sheet is not AVAILABILITY and table.having("capacity") and not table.having("period")
        return bool(has_cell and ("capacity" not in row.elsewhere or self.builder.tables_of(AVAILABILITY)))

    def _read_cells(self) -> None:
        converter, findings = self.builder.converter, self.builder.findings
        for table, when, entry in ((table, *cell) for table, row in self.rows for cell in row.periods):
            amount = converter.value(entry)
            if isinstance(amount, list):
                findings.error(entry.place, "must be one figure")
            if not isinstance(amount, int | float):
                continue
            self.place, is_pace = self.place or entry.place, entry.value.percent or entry.value.per
            for period, of_stretch, of_period in converter.shares(when):
                time, covered = self.given.get(period, (0, 0))
                time, covered = time + amount * (of_period if is_pace else of_stretch), covered + of_period
                self.given[period] = time, covered
                self.sources.setdefault(table.source, []).append(period)
                if covered > 1.001:
                    findings.error(
                        entry.place, f"{quoted(self.item.label)} has a figure for this period already"
                    )
                if not 1 <= period <= converter.calendar.periods:
                    findings.warn(entry.place._replace(row=0), "lies outside the plan, and is not used there")

    def _cleared(self, note: Capacity | None) -> set[int]:
        """The periods whose earlier figures this import removes, unless it gives new ones."""
        builder, cleared = self.builder, set()
        for table, _ in self.rows:
            cleared |= self.columns.get(table, set())
        if builder.choices.keep_missing:
            return cleared
        has_usual = any(self._gives_usual(*each) for each in self.rows)
        for source, periods in note.periods.items() if note else ():
            # A sheet under a new title adds to the earlier ones, unless it comes with the usual figures.
            cleared |= set(
                periods if source in builder.sources or (has_usual and not builder.lacks(source)) else ()
            )
        if not note and has_usual:
            everything = set(range(1, builder.converter.calendar.periods + 1))
            for table in builder.tables_of(AVAILABILITY):
                cleared |= self.columns[table] or everything
        return cleared

    def _former_usual(self, before: list[float], note: Capacity | None, now: Series | None) -> Series | None:
        noted = {period for own in note.periods.values() for period in own} if note else set(self.given)
        others = [figure for period, figure in enumerate(before, 1) if period not in noted]
        if note:
            usual = self._default if note.usual is None else note.usual
            if not others or not isinstance(usual, int | float) or _is_among(usual, others):
                return note.usual
        if now is None and any(self._gives_usual(*each) for each in self.rows):
            now = self._default
            if now is None:  # a resource with no usual limit has a figure for each period
                return None
        if not note and isinstance(now, int | float) and _is_among(now, before):
            return now
        counts = Counter(others)
        return max(counts, key=lambda figure: (counts[figure], figure), default=None)

    def _exceptions(
        self,
        before: list[float],
        usual: Series | None,
        note: Capacity | None,
        cleared: Container[int],
        *,
        is_replaced: bool,
    ) -> dict[int, float]:
        """The figures for single periods that stay: those of other sheets, and those from a form."""
        if is_replaced and not note:
            return {}
        noted = {period for own in note.periods.values() for period in own} if note else set()
        usual = self._default if usual is None else usual
        usuals = expand(usual, len(before)) if usual is not None else [None] * len(before)
        is_referred = any("capacity" in row.elsewhere for _, row in self.rows)
        return {
            period: figure
            for period, (figure, other) in enumerate(zip(before, usuals, strict=False), 1)
            if period not in cleared and period not in self.given
            if period in noted or is_referred or other is None or not _is_among(figure, [other])
        }

    @property
    def _default(self) -> float | None:
        return self.builder.converter.full_time if self.kind == "people" else None

    def _combine(self, usual: Series | None, kept: dict[int, float], before: Series | None) -> None:
        item, count = self.item, self.builder.converter.calendar.periods
        figures = {period: (figure, 1.0) for period, figure in kept.items()} | self.given
        fallback = self._default if usual is None else usual
        if not figures:
            item.pop("capacity", None)
            item |= {} if usual is None else {"capacity": usual}
        elif fallback is None and any(figures.get(t, (0, 0))[1] < 0.999 for t in range(1, count + 1)):
            message = f"{quoted(item.label)} needs a capacity in every period"
            self.builder.findings.error(self.place or item.place, message)
            return
        else:
            item["capacity"] = []
            for period, other in enumerate(expand(fallback or 0, count), 1):
                time, covered = figures.get(period, (0, 0))
                item["capacity"].append(time if covered == 1 else tidy(time + other * max(1 - covered, 0)))
            item.places |= {"capacity": self.place} if self.place else {}
        if before is not None and expand(before, count) == expand(item.get("capacity", fallback or 0), count):
            item["capacity"] = before if fallback is not None or figures else item.get("capacity")


def _is_among(figure: float, others: Iterable[float]) -> bool:
    return any(math.isclose(figure, other) for other in others)
