"""The interpreted cells and rows of a table."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from app.importing.findings import Place
from app.importing.layout.columns import Column
from app.importing.layout.headings import Heading, Numbered
from app.importing.parsers.dates import Stretch


@dataclass(slots=True)
class Entry:
    """What a cell means. A cell that could not be read has the value None."""

    value: Any
    place: Place
    column: Column
    heading: Heading


@dataclass(slots=True)
class Row:
    place: Place
    entries: dict[str, Entry] = field(default_factory=dict)  # by the column's key
    needs: list[tuple[str, Entry]] = field(default_factory=list)
    periods: list[tuple[Stretch | Numbered, Entry]] = field(default_factory=list)
    elsewhere: tuple[str, ...] = ()  # the keys and skills whose cells say to see another sheet

    def get(self, key: str) -> Any:
        entry = self.entries.get(key)
        return entry.value if entry else None

    def every_entry(self) -> Iterator[Entry]:
        yield from self.entries.values()
        yield from (entry for _, entry in (*self.needs, *self.periods))
