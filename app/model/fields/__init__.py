"""One description of each field of a workspace.

It gives the field's column, its place in a form, the feature that an engine must handle, its meaning on
another calendar and the ids that it names. Sheets and forms show a record's fields in the order given here.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from app.model.base import Record
from app.model.calendar import Calendar
from app.model.conversion.records import Table, nested
from app.model.errors import Location
from app.model.features import Feature
from app.model.fields import projects, settings, supply, tasks
from app.model.fields.description import Field, NoFeature, component
from app.model.learning import Exponential, Linear, Logistic, Power
from app.model.workspace import (
    Competence,
    Goal,
    Group,
    Person,
    Project,
    ProjectLink,
    Resource,
    Rules,
    Scale,
    Skill,
    Task,
    TaskLink,
    Workspace,
)

FIELDS: Mapping[type[Record], Mapping[str, Field]] = {
    Workspace: settings.WORKSPACE,
    Calendar: settings.CALENDAR,
    Rules: settings.RULES,
    Goal: settings.GOAL,
    Scale: settings.SCALE,
    Person: supply.PERSON,
    Competence: supply.COMPETENCE,
    Skill: supply.SKILL,
    Logistic: supply.score_curve(Feature.LOGISTIC, "a", "b"),
    Linear: supply.score_curve(Feature.LINEAR, "low", "high"),
    Exponential: supply.score_curve(Feature.EXPONENTIAL, "a", "b"),
    Power: supply.POWER_CURVE,
    Resource: supply.RESOURCE,
    Project: projects.PROJECT,
    ProjectLink: {**projects.LINK, "project": component(NoFeature.COMMON)},
    Task: tasks.TASK,
    TaskLink: {**projects.LINK, "task": component(NoFeature.COMMON)},
    Group: projects.GROUP,
}
CONVERSIONS: Table = {
    model: {key: field.converts for key, field in fields.items()} for model, fields in FIELDS.items()
}
SECTIONS: Mapping[str, type[Record]] = {"calendar": Calendar, "rules": Rules, "goal": Goal, "scale": Scale}


def records(record: Record, at: Location = ()) -> Iterator[tuple[Location, Record]]:
    """A record and all those inside it, each with its location."""
    yield at, record
    for key in _holding_records(type(record)):
        value = getattr(record, key)
        if isinstance(value, Record):
            yield from records(value, (*at, key))
        elif value:
            for step, each in value.items() if isinstance(value, dict) else enumerate(value):
                if isinstance(each, Record):
                    yield from records(each, (*at, key, step))


def given_fields(record: Record) -> Iterator[tuple[str, Field, Any]]:
    """The name, description and value of each field that is not at its default."""
    for key, field, default in _with_defaults(type(record)):
        value = getattr(record, key)
        if value != default and not (field.series and isinstance(value, list) and {*value} == {default}):
            yield key, field, value


@cache
def _holding_records(model: type[Record]) -> list[str]:
    return [key for key, field in FIELDS[model].items() if field.converts is nested]


@cache
def _with_defaults(model: type[Record]) -> list[tuple[str, Field, Any]]:
    return [(key, field, model.model_fields[key].default) for key, field in FIELDS[model].items()]
