"""The choice of team size, above the figures that it stands for in the form for the goal and the rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from app.advise.team_size import SIZE_NAMES, TeamFigures, TeamSize, has_teams, size_named
from app.model import wording
from app.web.access import OpenWorkspace
from app.web.common.forms.entry import Entry
from app.web.workspaces import forms

OWN = "own"
_SECTION_OF = {"bookings": "goal", "unevenness": "rules", "max_projects": "rules"}


@dataclass(frozen=True)
class Option:
    value: str
    label: str
    meaning: str
    texts: dict[str, str]  # what picking it puts in the form's fields, by their names


@dataclass(frozen=True)
class TeamChoice:
    """The form's codec. `read` puts the size in the entry's `_team_size`. Saving then sets its figures."""

    opened: OpenWorkspace

    @property
    def current(self) -> str:
        return self.opened.team_size or (OWN if TeamFigures.of(self.opened.data) else "any")

    @property
    def options(self) -> list[Option]:
        sizes = [
            Option(size, name, self._meaning(size), self._texts(size)) for size, name in SIZE_NAMES.items()
        ]
        return [
            *sizes,
            Option(OWN, "My own figures", "Muster leaves the figures below as you type them.", {}),
        ]

    def show(self, value: Any, entry: Entry) -> None:
        forms.rules(self.opened.data).show(value, entry)
        entry["team_size"].text = self.current

    def read(self, entry: Entry) -> Any:
        value = forms.rules(self.opened.data).read(entry) or {}
        given = {name: value.get(section, {}).get(name) for name, section in _SECTION_OF.items()}
        typed = TeamFigures(given["bookings"] or 0, given["unevenness"], given["max_projects"])
        picked, untouched = (
            entry["team_size"].text or self.current,
            typed == TeamFigures.of(self.opened.data),
        )
        if picked == self.current and picked in (OWN, "any") and untouched:
            return value
        size = size_named(picked)
        if size and (untouched or typed == self.opened.team_figures(size)):
            entry["_team_size"].text = size
            return _without_figures(value)
        if picked not in (OWN, self.current):
            entry["team_size"].error = "Pick a size or type figures of your own, but not both."
        entry["_team_size"].text = "any"
        return value

    def _meaning(self, size: TeamSize) -> str:
        if size == "any":
            return "The highest net benefit, however many people share a project."
        workspace = self.opened.data
        if not has_teams(workspace):
            return "It applies once there are people who share their time between tasks."
        return " ".join(self._sentences(self.opened.team_figures(size)))

    def _sentences(self, figures: TeamFigures) -> Iterator[str]:
        workspace = self.opened.data
        if figures.bookings:
            price = wording.money(figures.bookings, workspace.currency)
            yield f"Each person on a project counts as {price} against the plan."
        else:
            yield "A place on a team gets its price once staffed proposals have values or costs."
        if figures.unevenness is not None:
            share, period = wording.percent(figures.unevenness), workspace.calendar.period
            yield f"A task’s work stays within {share} of its average {period}."
        if figures.max_projects is not None:
            yield f"People are on at most {wording.count(figures.max_projects, 'project')} at a time."

    def _texts(self, size: TeamSize) -> dict[str, str]:
        figures, entry = self.opened.team_figures(size), Entry()
        forms.rules(self.opened.data).show(figures.put_in(self.opened.data).to_data(), entry)
        return {(field := entry[section][name]).name: field.text for name, section in _SECTION_OF.items()}


def _without_figures(value: dict[str, Any]) -> dict[str, Any]:
    parts = {
        section: {name: figure for name, figure in part.items() if _SECTION_OF.get(name) != section}
        for section, part in value.items()
    }
    return {section: part for section, part in parts.items() if part}
