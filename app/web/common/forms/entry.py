"""What a form holds, as it was typed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from app.model.errors import Fault

_DEEPEST = 8


@dataclass
class Entry:
    """A field, or a group or list of fields. Its name is its path: `tasks.0.deadline`."""

    name: str = ""
    text: str = ""
    error: str | None = None
    question: str | None = None  # about a figure that can be saved, but is probably not what was meant
    shown: tuple[str, Any] | None = None  # the text that the form began with, and the value behind it
    theirs: str | None = None  # what someone else has saved here meanwhile, if that differs
    children: dict[str, "Entry"] = field(default_factory=dict)
    # Where each key or index of the data was typed, if not under its own name.
    sources: dict[str | int, "Entry"] = field(default_factory=dict)

    @classmethod
    def of(cls, posted: Iterable[tuple[str, object]]) -> "Entry":
        form = cls()
        for name, text in posted:
            if isinstance(text, str):
                form.find(name).text = text.replace("\r\n", "\n")
        return form

    def __getitem__(self, key: str) -> "Entry":
        if key not in self.children:
            self.children[key] = Entry(f"{self.name}.{key}" if self.name else key)
        return self.children[key]

    def find(self, name: str) -> "Entry":
        entry = self
        for key in name.split(".")[:_DEEPEST]:
            entry = entry[key]
        return entry

    def walk(self) -> Iterator["Entry"]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    @property
    def filled(self) -> bool:
        return any(entry.text.strip() for entry in self.walk())

    @property
    def failed(self) -> bool:
        return any(entry.error for entry in self.walk())

    @property
    def untouched(self) -> bool:
        return self.shown is not None and self.shown[0] == self.text

    @property
    def questions(self) -> list[str]:
        return list(dict.fromkeys(entry.question for entry in self.walk() if entry.question))

    @property
    def rows(self) -> list["Entry"]:
        return [row for key, row in self.children.items() if key.isdecimal()]

    def add_row(self) -> "Entry":
        """Rows keep their numbers when one is removed, so the new one follows the last."""
        last = next((key for key in reversed(self.children) if key.isdecimal()), "-1")
        return self[str(int(last[:9]) + 1)]

    def remove(self, name: str) -> None:
        parent, _, key = name.rpartition(".")
        self.find(parent).children.pop(key, None)

    def mark(self, fault: Fault) -> bool:
        """Put a fault on the innermost field that its location leads to, if there is one."""
        entry = self
        for step in fault.location:
            if not (inner := entry.sources.get(step) or entry.children.get(str(step))):
                break
            entry = inner
        if entry is not self:
            entry.error = entry.error or fault.message
        return entry is not self

    def recall(self, saved: "Entry") -> None:
        """Note on each field what `saved` shows there, so that a field left alone keeps its exact value."""
        self.shown = saved.shown
        for key in self.children.keys() & saved.children.keys():
            self.children[key].recall(saved.children[key])

    def compare(self, saved: "Entry") -> None:
        """Note on each field what `saved` has there instead."""
        if saved.text.strip() != self.text.strip():
            self.theirs = saved.text
        for key in self.children.keys() & saved.children.keys():
            self.children[key].compare(saved.children[key])
