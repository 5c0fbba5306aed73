"""The user's answers in the preview form, as they are stored between requests."""

import json
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from app.importing.choices import TOPICS, Choices, SheetChoice

# The settings that sheets most often leave unsaid, by their paths.
SETTINGS = (
    "name",
    "calendar.start",
    "calendar.period",
    "calendar.periods",
    "unit",
    "currency",
    "rules.budget",
    "goal.cost",
)


class Answers(BaseModel):
    topics: dict[str, str] = {}
    settings: dict[str, str] = {}
    kinds: dict[str, str] = {}  # by sheet
    columns: dict[str, dict[str, str]] = {}  # by sheet, then by heading
    keep_missing: bool = False
    recalls: bool = True

    def choices(self) -> Choices:
        topics: dict[str, Any] = self.topics
        return Choices(
            settings=[f"{path}={value}" for path, value in self.settings.items()],
            sheets={
                sheet: SheetChoice(self.kinds.get(sheet), self.columns.get(sheet, {}))
                for sheet in self.kinds | self.columns
            },
            keep_missing=self.keep_missing,
            **topics,
        )

    def updated(self, form: Mapping[str, str]) -> "Answers":
        """A sheet's or column's list sends nothing until it is changed, so only corrections are kept."""
        answers = self.model_copy(deep=True)
        answers.topics |= {name: form[name] for name in TOPICS if form.get(name) in TOPICS[name].answers}
        settings = self.settings | {path: form[path].strip() for path in SETTINGS if path in form}
        answers.settings = {path: value for path, value in settings.items() if value}
        answers.keep_missing = form.get("missing", "keep" if self.keep_missing else "") == "keep"
        corrections = [(_corrected(name), value) for name, value in form.items() if value]
        for place, value in corrections:
            if len(place) == 2:
                answers.columns.setdefault(place[0], {})[place[1]] = value
        for place, value in corrections:
            if len(place) == 1:  # another kind of sheet has other fields
                answers.kinds[place[0]], answers.columns[place[0]] = value, {}
        return answers

    def without_corrections(self) -> "Answers":
        return self.model_copy(update={"kinds": {}, "columns": {}, "recalls": False})


def correction_name(*place: str) -> str:
    """The name in the form of the list for a sheet, or for a sheet and one of its headings."""
    return json.dumps(place)


def _corrected(name: str) -> list[str]:
    try:
        place = json.loads(name) if name.startswith('["') else []
    except (ValueError, RecursionError):
        return []
    return place if all(isinstance(part, str) for part in place) else []
