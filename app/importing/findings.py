"""What an import has to say: errors, warnings, and the choices that would settle them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import NamedTuple

from app.importing.choices import TOPICS
from app.importing.parsers.words import AmbiguousError, quoted
from app.model.conversion import Loss
from app.model.errors import Fault, InputError

_MOST_HINTS = 30  # each hint searches every name, so a file full of misses must not get one for each


class Place(NamedTuple):
    """A file, a sheet, a row, a column or a cell. Rows and columns count from 1, and 0 means all."""

    sheet: str
    row: int = 0
    column: int = 0
    heading: str = ""

    def __str__(self) -> str:
        heading = f" ({self.heading[:40]})" if self.heading else ""
        column = f"column {column_letters(self.column)}{heading}" if self.column else ""
        return ", ".join(filter(None, [self.sheet, f"row {self.row}" if self.row else "", column]))


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


@dataclass(frozen=True)
class Finding(Fault):
    """A fault whose `location` is a sheet, a row and a column. `topic` names a choice that bears on it."""

    topic: str | None = None

    def with_flag(self) -> Fault:
        """The fault for someone who has no preview to choose in."""
        if self.topic is None:
            return self
        flag = "--" + self.topic.replace("_", "-")
        if self.topic in ("encoding", "map", "set"):
            example = {"encoding": "windows-1250", "map": "FIELD=HEADER", "set": "PATH=VALUE"}[self.topic]
            advice = f"{flag} {example}"
        else:
            advice = " or ".join(f"{flag} {answer}" for answer in TOPICS[self.topic].answers)
        return Fault(f"{self.message} (choose with {advice})", self.place, self.location)


@dataclass
class Findings:
    errors: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)  # what an update takes away beside what it names
    asked: set[str] = field(default_factory=set)  # the topics that had a bearing, answered or not
    removes: bool = False  # whether an update removes something that its sheets no longer list
    spared: list[str] = field(default_factory=list)  # the proposals that stay only as `Choices` spares them
    _seen: set[object] = field(default_factory=set)
    _hints: int = 0

    def error(self, place: Place | None, message: str, topic: str | None = None) -> None:
        self._add(self.errors, place, message, topic)

    def warn(self, place: Place | None, message: str, topic: str | None = None) -> None:
        self._add(self.warnings, place, message, topic)

    def refuse(self, place: Place, error: InputError) -> None:
        """Record a parser's error. An ambiguity is recorded once for a sheet, as one answer settles it."""
        if not isinstance(error, AmbiguousError):
            for fault in error.faults:
                self.error(place, str(fault))
        elif (place.sheet, error.topic) not in self._seen:
            self._seen.add((place.sheet, error.topic))
            self.error(place, str(error), error.topic)

    def hint(self, name: str, known: Iterable[str]) -> str:
        """A "did you mean" to end a message with, or nothing."""
        self._hints += 1
        close = get_close_matches(name[:100], known, n=1, cutoff=0.75) if self._hints <= _MOST_HINTS else []
        return f"; did you mean {quoted(close[0])}?" if close else ""

    def _add(self, found: list[Finding], place: Place | None, message: str, topic: str | None) -> None:
        finding = Finding(message, str(place or ""), place[:3] if place else (), topic)
        if finding not in self._seen:
            self._seen.add(finding)
            found.append(finding)
        if topic:
            self.asked.add(topic)
