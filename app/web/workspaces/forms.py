"""What each form reads. Most fields follow from their descriptions; those that need more are named here."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from app.model import competence_scales
from app.model.base import Entity
from app.model.calendar import Calendar
from app.model.errors import InputError
from app.model.workspace import Goal, Group, Person, Project, Resource, Rules, Skill, Task, Workspace
from app.web.common.forms import field_parsers
from app.web.common.forms.codecs import Codec, Default, Fields, Keyed, Required, Rows, Scalar, Suggested
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import ID, NUMBER, PERCENT, SHARE, TEXT
from app.web.common.forms.figures import Figures
from app.web.workspaces.inputs import Inputs
from app.web.workspaces.items import Cell, Data
from app.web.workspaces.learning import Learning

# Stands in where there is no workspace yet.
BLANK = Workspace(calendar=Calendar(start=date(2000, 1, 1), period="month", periods=1))


def general(workspace: Workspace | None = None) -> Fields:
    """The settings of a workspace, or those of a new one."""
    inputs, rate = Inputs(workspace or BLANK), Figures(workspace).discount_rate if workspace else PERCENT
    return inputs.codec(Workspace, calendar=inputs.codec(Calendar, discount_rate=rate))


def rules(workspace: Workspace) -> Fields:
    inputs = Inputs(workspace)
    return Fields(
        {"rules": inputs.codec(Rules), "goal": inputs.codec(Goal, duration=Figures(workspace).money)}
    )


def project(workspace: Workspace, current: Data, shown: slice) -> Codec:
    """A proposal, with those of its tasks that are `shown`."""
    tasks = current.get("tasks", [])
    rows = Rows(task(workspace), tasks[: shown.start], tasks[shown.stop :])
    after = _links(workspace, "project")
    return _entity(workspace, Project, current, tasks=Required(rows, "add at least one task"), after=after)


def task(workspace: Workspace) -> Codec:
    return Inputs(workspace).codec(Task, id=Required(ID), name=TEXT, after=_links(workspace, "task"))


def person(workspace: Workspace, current: Data) -> Codec:
    def competence(skill: str) -> Codec:
        return field_parsers.competence(
            workspace, current.get("id"), skill, current.get("skills", {}).get(skill)
        )

    figures = Figures(workspace)
    regular = Suggested(figures.regular_time, figures.full_time, absent=1, is_new=not current)
    return _entity(
        workspace,
        Person,
        current,
        capacity=field_parsers.series(workspace, 1, figures.regular_time, regular),
        overtime=field_parsers.series(workspace, 0, figures.overtime),
        skills=Keyed(ID, competence),
    )


def skill(workspace: Workspace, current: Data) -> Codec:
    learning = Learning(workspace, current.get("learning"))
    return _entity(workspace, Skill, current, target=Figures(workspace).target, learning=learning)


def resource(workspace: Workspace, current: Data) -> Codec:
    figures, id = Figures(workspace), current.get("id", "")
    return _entity(
        workspace,
        Resource,
        current,
        capacity=field_parsers.series(workspace, None, figures.per_period(id)),
        total=figures.work(id),
        rate=field_parsers.series(workspace, 0, figures.rate),
    )


def group(workspace: Workspace, current: Data) -> Codec:
    return _entity(workspace, Group, current, projects=Required(Rows(ID), "choose at least one proposal"))


@dataclass(frozen=True)
class Scale:
    """The levels and rating weights, starting from the usual ones."""

    workspace: Workspace
    _fields = Fields({"levels": Keyed(TEXT, lambda _: SHARE), "ratings": Keyed(TEXT, lambda _: NUMBER)})

    def show(self, value: Any, entry: Entry) -> None:
        scale = self.workspace.scale
        self._fields.show(
            {"levels": competence_scales.levels(scale), "ratings": competence_scales.rating_weights(scale)},
            entry["scale"],
        )

    def read(self, entry: Entry) -> Any:
        return {"scale": self._fields.read(entry["scale"])}


@dataclass(frozen=True)
class Competence:
    """One competence, given as a level, by ratings or as a score, and its personal curve."""

    workspace: Workspace
    cell: Cell
    given: Any

    def show(self, value: Any, entry: Entry) -> None:
        entry["level"].text = field_parsers.competence_text(self.workspace, self.cell.person, self.cell.skill)
        entry["how"].text = "score" if "score" in self._record else ""
        NUMBER.show(self._record.get("score"), entry["score"])
        self._learning.show(self._record.get("learning"), entry["learning"])

    def read(self, entry: Entry) -> Any:
        if entry["how"].text == "score":
            record = {"score": Required(NUMBER).read(entry["score"])}
        else:
            by_ratings = entry["how"].text == "ratings"
            record = {
                "efficiency": self._rated(entry["ratings"]) if by_ratings else self._level(entry["level"])
            }
        if learning := self._learning.read(entry["learning"]):
            return record | {"learning": learning}
        return record.get("efficiency", record)

    @property
    def _record(self) -> Data:
        return self.given if isinstance(self.given, dict) else {"efficiency": self.given}

    @property
    def _learning(self) -> Learning:
        return Learning(self.workspace, self._record.get("learning"))

    @property
    def _efficiency(self) -> Scalar:
        return Scalar(str, lambda text: field_parsers.efficiency(self.workspace.scale, text))

    def _level(self, entry: Entry) -> Any:
        shown = field_parsers.competence_text(self.workspace, self.cell.person, self.cell.skill)
        if entry.text == shown and (unrounded := self._record.get("efficiency")):
            return unrounded
        return Required(self._efficiency).read(entry)

    def _rated(self, entry: Entry) -> float | None:
        names = competence_scales.rating_weights(self.workspace.scale)
        ratings = {name: self._efficiency.read(entry[str(index)]) for index, name in enumerate(names)}
        try:
            given = {name: rating for name, rating in ratings.items() if rating is not None}
            return None if entry.failed else competence_scales.rated_efficiency(self.workspace.scale, given)
        except InputError as error:
            entry.error = str(error)
            return None


def _entity(workspace: Workspace, model: type[Entity], current: Data, **own: Codec) -> Fields:
    """A new item needs a name, and is given an id if it has none. An existing one keeps its id."""
    if not current:
        return Inputs(workspace).codec(model, id=TEXT, name=Required(TEXT), **own)
    name = TEXT if "name" in current else Default(TEXT, current["id"])
    return Inputs(workspace).codec(model, name=name, **own)


def _links(workspace: Workspace, to: str) -> Codec:
    figures = Figures(workspace)
    lags = {"min_lag": figures.length(), "max_lag": figures.length(is_most=True)}
    return Rows(Fields({to: Required(ID), "type": TEXT, **lags}))
