"""The fields of each form. Its template, in templates/workspaces/edit/, gives them their words and places."""

from dataclasses import dataclass
from typing import Any

from app.model import competence_scales
from app.model.errors import InputError
from app.model.workspace import Workspace
from app.web.common.forms import field_parsers
from app.web.common.forms.codecs import Codec, Default, Fields, Keyed, Required, Rows, Scalar, Suggested
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import DATE, FLAG, ID, NUMBER, NUMBERS, PERCENT, SHARE, TEXT
from app.web.common.forms.figures import Figures
from app.web.workspaces.items import Cell, Data
from app.web.workspaces.learning import Learning


def general(workspace: Workspace | None = None) -> Fields:
    """The settings of a workspace, or those of a new one."""
    calendar: dict[str, Codec] = {
        "start": Required(DATE),
        "period": Required(TEXT),
        "periods": Required(field_parsers.WHOLE),
        "discount_rate": Figures(workspace).discount_rate if workspace else PERCENT,
        "discount_factors": NUMBERS,
    }
    texts = dict.fromkeys(("description", "currency", "unit"), TEXT)
    return Fields({"name": Required(TEXT), **texts, "hours_per_unit": NUMBER, "calendar": Fields(calendar)})


def rules(workspace: Workspace) -> Fields:
    money = Figures(workspace).money
    return Fields(
        {
            "rules": Fields(
                {"staffing": TEXT, "budget": money, "extra_work": FLAG, "one_role_per_project": FLAG}
            ),
            "goal": Fields(dict.fromkeys(("value", "cost", "growth"), NUMBER) | {"duration": money}),
        }
    )


def project(workspace: Workspace, current: Data, shown: slice) -> Codec:
    """A proposal, with those of its tasks that are `shown`."""
    tasks, figures = current.get("tasks", []), Figures(workspace)
    return _entity(
        current,
        description=TEXT,
        department=TEXT,
        value=figures.money,
        decision=TEXT,
        tasks=Required(
            Rows(task(workspace), tasks[: shown.start], tasks[shown.stop :]), "add at least one task"
        ),
        requires=Rows(ID),
        after=_links(figures, "project"),
        budget=figures.money,
        min_internal_ratio=NUMBER,
        min_time_per_period=figures.per_period(),
    )


def person(workspace: Workspace, current: Data) -> Codec:
    def competence(skill: str) -> Codec:
        return field_parsers.competence(
            workspace, current.get("id"), skill, current.get("skills", {}).get(skill)
        )

    figures = Figures(workspace)
    regular = Suggested(figures.regular_time, figures.full_time, absent=1, is_new=not current)
    return _entity(
        current,
        department=TEXT,
        external=FLAG,
        capacity=field_parsers.series(workspace, 1, figures.regular_time, regular),
        overtime=field_parsers.series(workspace, 0, figures.overtime),
        rate=field_parsers.series(workspace, 0, figures.pay),
        overtime_rate=field_parsers.series(workspace, None, figures.pay),
        skills=Keyed(ID, competence),
    )


def skill(workspace: Workspace, current: Data) -> Codec:
    figures = Figures(workspace)
    return _entity(
        current,
        weight=figures.money,
        target=figures.target,
        external_rate=figures.pay,
        external_capacity=field_parsers.series(workspace, None, figures.per_period()),
        external_lot=figures.work(),
        learning=Learning(workspace, current.get("learning")),
    )


def resource(workspace: Workspace, current: Data) -> Codec:
    figures, id = Figures(workspace), current.get("id", "")
    return _entity(
        current,
        capacity=field_parsers.series(workspace, None, figures.per_period(id)),
        total=figures.work(id),
        rate=field_parsers.series(workspace, 0, figures.rate),
    )


def group(current: Data) -> Codec:
    return _entity(
        current,
        projects=Required(Rows(ID), "choose at least one proposal"),
        min=field_parsers.WHOLE,
        max=field_parsers.WHOLE,
    )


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


def _entity(current: Data, **fields: Codec) -> Fields:
    """A new item needs a name, and is given an id if it has none. An existing one keeps its id."""
    if not current:
        return Fields({"id": TEXT, "name": Required(TEXT), **fields})
    return Fields({"name": Default(TEXT, current["id"]) if "name" not in current else TEXT, **fields})


def task(workspace: Workspace) -> Codec:
    calendar, figures = workspace.calendar, Figures(workspace)
    return Fields(
        {
            "id": Required(ID),
            "name": TEXT,
            "earliest": field_parsers.period(calendar),
            "latest_start": field_parsers.period(calendar),
            "deadline": field_parsers.period(calendar, calendar.last_day),
            "after": _links(figures, "task"),
            "work": Keyed(ID, figures.work),
            "profile": Keyed(ID, figures.profile),
            "duration": figures.length(),
            "max_per_period": Keyed(ID, figures.per_period),
            "expert_work": Keyed(ID, figures.work),
            "max_people": field_parsers.WHOLE,
        }
    )


def _links(figures: Figures, to: str) -> Codec:
    lags = {"min_lag": figures.length(), "max_lag": figures.length(is_most=True)}
    return Rows(Fields({to: Required(ID), "type": TEXT, **lags}))
