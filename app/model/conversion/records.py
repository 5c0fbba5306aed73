"""Converts a record field by field, by a table of rules, and collects what could not be kept."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

from app.model.base import Entity, Record
from app.model.conversion.periods import PeriodMap
from app.model.workspace import Task, Workspace

Converting = TypeVar("Converting", bound=Record)


@dataclass(frozen=True)
class Loss:
    """Something that a change cannot keep, as a sentence. A page lists those with one `topic` together."""

    text: str
    topic: str = ""

    def __str__(self) -> str:
        return self.text


# A rule is given a field's value, which is never None, and returns the new value, or None to leave it out.
Rule = Callable[[Any, "Place"], Any]
Table = Mapping[type[Record], Mapping[str, Rule]]


@dataclass(frozen=True)
class Place:
    """The context of a conversion rule: the two calendars, the record at hand, and the losses so far."""

    periods: PeriodMap
    workspace: Workspace  # on the old calendar
    table: Table
    losses: list[Loss] = field(default_factory=list)
    owner: str = "The workspace"
    record: Any = None  # the one that holds the field, on the old calendar
    given: bool = True  # False where the field has its default

    def lose(self, topic: str, text: str) -> None:
        self.losses.append(Loss(text, topic))

    def of(self, owner: str) -> "Place":
        return replace(self, owner=owner)


def convert_record(record: Converting, place: Place) -> Converting:
    """A field that was left out stays so, unless its default no longer means the same."""
    owner = _label(record, place.workspace) if isinstance(record, Entity) else place.owner
    rules, fields = place.table[type(record)], {}
    places = {given: replace(place, owner=owner, record=record, given=given) for given in (True, False)}
    for name in type(record).model_fields:
        old, given = getattr(record, name), name in record.model_fields_set
        new = None if old is None else rules[name](old, places[given])
        if new is not None and (given or new != old):
            fields[name] = new
    return cast(Converting, type(record).model_construct(**fields))


def same(value: Any, place: Place) -> Any:
    """The rule for a field that means the same on any calendar."""
    return value


def nested(value: Any, place: Place) -> Any:
    """The rule for a record, or a list or mapping of records, whose own fields have rules."""
    if isinstance(value, list):
        return [nested(each, place) for each in value]
    if isinstance(value, dict):
        return {key: nested(each, place) for key, each in value.items()}
    return convert_record(value, place) if isinstance(value, Record) else value


def unchanged(*names: str) -> dict[str, Rule]:
    return dict.fromkeys(names, same)


def _label(entity: Entity, workspace: Workspace) -> str:
    return workspace.task_label(entity) if isinstance(entity, Task) else entity.label
