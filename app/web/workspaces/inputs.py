"""A form's fields as their descriptions give them: how each is read, and how a template shows it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from app.model import wording
from app.model.base import Record
from app.model.fields import FIELDS
from app.model.fields.description import Field, InForm, Kind
from app.model.workspace import Workspace
from app.web.common.forms import field_parsers
from app.web.common.forms.codecs import Codec, Fields, Grouped, Keyed, Required, Rows
from app.web.common.forms.figures import Figures

_MODELS = {model.__name__: model for model in FIELDS}
_PLAIN: Mapping[Kind, Codec] = {
    "text": field_parsers.TEXT,
    "paragraph": field_parsers.TEXT,
    "choice": field_parsers.TEXT,
    "flag": field_parsers.FLAG,
    "number": field_parsers.NUMBER,
    "figures": field_parsers.NUMBERS,
    "count": field_parsers.WHOLE,
    "share": field_parsers.PORTION,
    "date": field_parsers.DATE,
}
_UNITS: Mapping[Kind, str] = {
    "money": "{currency}",
    "rate": "{currency} / {one_unit}",
    "work": "{unit}",
    "pace": "{unit}",
    "paces": "{unit}",
    "time": "{unit}",
    "span": "{period}s",
    "share": "%",
}


@dataclass(frozen=True)
class Input:
    """A field as the macro `described` shows it, with the workspace's own words filled in."""

    key: str
    field: Field
    form: InForm


@dataclass(frozen=True)
class Inputs:
    workspace: Workspace
    is_planner: bool = True

    def codec(self, model: type[Record], **own: Codec) -> Fields:
        """`own` holds the codecs of fields that have no description of their form, or need more than it."""
        described = {
            key: self._codec(field, model.model_fields[key].default)
            for key, field in FIELDS[model].items()
            if field.form and key not in own
        }
        return Fields(own | described)

    def of(self, model: str, *sections: str) -> list[Input]:
        """The fields that a template shows in some sections. Those that take a whole line come last."""
        found = [
            Input(key, field, self._worded(field, field.form))
            for key, field in FIELDS[_MODELS[model]].items()
            if field.form and field.form.section in sections and self._is_shown(field)
        ]
        return sorted(found, key=lambda each: bool(each.field.series or each.form.add))

    def _is_shown(self, field: Field) -> bool:
        is_allowed = self.is_planner or not (field.planners_only or field.names_people)
        return is_allowed and not (field.shared_only and self.workspace.dedicated)

    def _codec(self, field: Field, default: float | None) -> Codec:
        id, one = field_parsers.ID, partial(self._scalar, field.kind)
        if field.by and field.names:
            return Grouped(id, None if field.kind == "ids" else one)
        if field.by:
            return Keyed(id, one)
        if field.series:
            return field_parsers.series(self.workspace, default, one())
        codec = Rows(id) if field.names else one()
        return Required(codec) if field.form and field.form.required else codec

    def _scalar(self, kind: Kind, need: str = "") -> Codec:
        figures, calendar = self._figures, self.workspace.calendar
        match kind:
            case "money":
                return figures.money
            case "rate":
                return figures.pay
            case "work":
                return figures.work(need)
            case "pace" | "time":
                return figures.per_period(need)
            case "paces":
                return figures.profile(need)
            case "span":
                return figures.length()
            case "first day" | "last day":
                return field_parsers.period(calendar, calendar.last_day if kind == "last day" else None)
            case "competence":
                return field_parsers.level(self.workspace.scale)
        return _PLAIN[kind]

    def _worded(self, field: Field, form: InForm) -> InForm:
        unit, each = _UNITS.get(field.kind, "") if form.unit is None else form.unit, form.each
        if field.by in ("need", "own need") and self.workspace.resources:
            # A resource may be money or a machine, so the unit of work is not its unit.
            each += " (of a skill, in {unit})" * bool(self.workspace.unit and self.workspace.skills)
            unit = ""
        texts = {"label": form.label, "hint": form.hint, "blank": form.blank, "unit": unit, "each": each}
        worded: dict[str, Any] = {name: text.format_map(self._words).strip() for name, text in texts.items()}
        return replace(form, **worded)

    @cached_property
    def _figures(self) -> Figures:
        return Figures(self.workspace)

    @cached_property
    def _words(self) -> dict[str, str]:
        workspace = self.workspace
        return {
            "period": workspace.calendar.period,
            "currency": workspace.currency or "",
            "unit": workspace.unit or "",
            "one_unit": wording.one_unit(workspace),
            "unit_hours": wording.number(workspace.unit_hours),
            "full_time": field_parsers.NUMBER.format(self._figures.full_time),
        }
