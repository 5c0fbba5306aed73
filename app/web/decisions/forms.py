"""The forms for scenarios, steering and questions, between what is typed and the data."""

from typing import Any

from app.model.folding import fold, folded
from app.model.plan import MEASURES
from app.model.workspace import Workspace
from app.web.common.forms.codecs import Codec, Fields, Keyed, Required, Rows, Scalar, Suggested
from app.web.common.forms.entry import Entry
from app.web.common.forms.field_parsers import (
    ID,
    NUMBER,
    NUMBERS,
    PERCENT,
    PORTION,
    SHARE,
    TEXT,
    WHOLE,
    efficiency,
    period,
    shares,
)
from app.web.common.forms.figures import Figures


def scenario_form(workspace: Workspace) -> Codec:
    when, figures = period(workspace.calendar), Figures(workspace)
    share = Scalar(lambda level: f"{PERCENT.format(level)}%", lambda text: efficiency(workspace.scale, text))

    def by_id(codec: Codec) -> Codec:
        return Keyed(ID, lambda _: codec)

    hire: dict[str, Codec] = {
        "id": Required(TEXT),
        "capacity": Suggested(figures.regular_time, figures.full_time, absent=1),
        "rate": Suggested(figures.pay, figures.usual_pay, absent=0),
        "skills": Required(by_id(share)),
    }
    overrides: dict[str, Codec] = {
        "budget": figures.money,
        "goal": Fields(dict.fromkeys(MEASURES, NUMBER)),
        "rules": Fields(
            {
                "max_projects": _or_none(WHOLE),
                "min_allocation": PORTION,
                "unevenness": _or_none(PORTION),
                "reserve": PORTION,
            }
        ),
        "decisions": by_id(ID),
        "values": by_id(figures.money),
        "starts": by_id(when),
        "deadlines": by_id(when),
        "absences": Rows(Fields({"person": Required(ID), "first": when, "last": when})),
        "hires": Rows(Fields(hire)),
        "competences": _Trainings(share),
        "resources": by_id(SHARE),
        "targets": by_id(figures.target),
    }
    return Fields({"name": Required(TEXT), "revision": WHOLE, "overrides": Fields(overrides)})


def _or_none(limit: Scalar) -> Scalar:
    """An empty field keeps the workspace's limit, so a word is needed to lift it."""
    return Scalar(
        lambda value: "No limit" if value == "none" else limit.format(value),
        lambda text: "none" if fold(text) in folded("none, no limit, any, unlimited") else limit.parse(text),
        lambda text, value: None if value == "none" else limit.question(text, value),
    )


def fits_form(overrides: dict[str, Any]) -> bool:
    """The API can override more than the form can show, and saving the form would lose that."""

    def plain(hire: dict[str, Any]) -> bool:
        figures = [hire.get("capacity", 1), hire.get("rate", 0), *hire.get("skills", {}).values()]
        known = hire.keys() <= {"id", "capacity", "rate", "skills"}
        return known and all(isinstance(figure, int | float) for figure in figures)

    beyond = any(overrides.get(field) for field in ("project_budgets", "waivers", "teams", "dates"))
    return not beyond and all(map(plain, overrides.get("hires", [])))


class _Trainings:
    """Person → skill → competence, as flat rows."""

    def __init__(self, share: Codec) -> None:
        self._rows = Rows(Fields({"person": Required(ID), "skill": Required(ID), "level": Required(share)}))

    def show(self, value: Any, entry: Entry) -> None:
        rows = [
            {"person": person, "skill": skill, "level": level}
            for person, levels in (value or {}).items()
            for skill, level in levels.items()
        ]
        self._rows.show(rows, entry)

    def read(self, entry: Entry) -> Any:
        rows, competences = self._rows.read(entry) or [], dict[str, dict[str, float]]()
        for index, row in enumerate([] if entry.failed else rows):
            competences.setdefault(row["person"], {})[row["skill"]] = row["level"]
            entry.sources[row["person"]] = entry.sources[index]["person"]
        return competences or None


def read_question(kind: str, form: Entry) -> dict[str, Any]:
    """What cannot be read is marked on its field."""
    codecs: dict[str, Codec] = {}
    if kind == "why-not":
        codecs = {"project": Required(ID)}
    elif kind == "sweep":
        codecs = {"setting": Required(ID), "values": NUMBERS, "skill": ID}
        if form["setting"].text not in ("budget", "window"):
            codecs["values"] = Scalar(str, shares)
    elif kind == "what-would-help":
        codecs = {"hire": Scalar(str, lambda skill: [skill]), "hire_cost": NUMBER, "training_cost": NUMBER}
    data: dict[str, Any] = Fields(codecs).read(form) or {}
    if kind == "what-would-help" and form["train"].filled:
        data["train"] = [Fields({"person": Required(ID), "skill": Required(ID)}).read(form["train"])]
    return data
