"""Reads who may or must do some work: "Maria; Tom", "Maria: 10 days", or "senior"."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from app.importing.building.builder import Builder
from app.importing.building.draft import Item
from app.importing.building.links import references
from app.importing.layout import TASKS
from app.importing.layout.columns import Column
from app.importing.mapping import lists
from app.importing.mapping.competence import settle_competences
from app.importing.mapping.entries import Entry
from app.importing.parsers.numbers import parse_quantity
from app.importing.parsers.units import tidy
from app.importing.parsers.words import quoted
from app.model import wording
from app.model.errors import InputError
from app.model.folding import fold


def is_about_people(column: Column) -> bool:
    return column.kind == "competence" or bool(column.described and column.described.names_people)


def people_in(builder: Builder, entry: Entry | None) -> list[Item]:
    """The people that a cell names, each once. Some may be leaving with this import."""
    people, found = builder.draft.people, {}
    for person, terms in references(builder, entry, "person", people.find_or_dropped, people.names):
        if entry and terms:
            builder.findings.error(entry.place, "must hold only names, separated by semicolons")
        found[person["id"]] = person
    return list(found.values())


def add_team_rules(builder: Builder, given: list[tuple[Item, list[str], Entry]]) -> None:
    """Each entry comes with its task, and the needs that its row gave work in. With none, it is about all."""
    levels = [entry for _, _, entry in given if entry.column.kind == "competence"]
    for sheet in dict.fromkeys(entry.place.sheet for entry in levels):
        own = [entry for entry in levels if entry.place.sheet == sheet]
        settle_competences(own, builder.converter.frame.scale, builder.choices, builder.findings)
    for task, needs, entry in given:
        if entry.value is None:
            continue
        needs = needs or [*task.get("work", ()), *task.get("profile", ())]
        try:
            if not (skills := [need for need in needs if need in builder.draft.skills.items]):
                raise InputError("is about people, and this row has no work in a skill")
            for skill, value in _by_skill(builder, task, skills, entry).items():
                builder.draft.put(task.part(entry.column.fills), skill, value, entry.place)
        except InputError as error:
            builder.findings.refuse(entry.place, error)


def _by_skill(builder: Builder, task: Item, skills: list[str], entry: Entry) -> Mapping[str, object]:
    if entry.column.kind == "competence":
        return dict.fromkeys(skills, entry.value.number)
    if entry.column.described and entry.column.described.kind == "work":
        return _amounts(builder, task, skills, entry)
    found: dict[str, list[str]] = {}
    for person in people_in(builder, entry):
        for skill in _held(builder, person, skills):
            found.setdefault(skill, []).append(person["id"])
    if found and (others := [skill for skill in skills if skill not in found]):
        message = f"names nobody who has {_labels(builder, others)}, so that work is open to anyone"
        builder.findings.warn(entry.place, message)
    return found


def _amounts(builder: Builder, task: Item, skills: list[str], entry: Entry) -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}
    for person, text in _pairs(builder, entry):
        skill, *others = _held(builder, person, skills)
        if others:
            both = _labels(builder, [skill, *others])
            raise InputError(f"{person.label} could do that work in {both}; give each skill its own row")
        if person["id"] in found.get(skill, ()):
            raise InputError(f"names {person.label} twice")
        quantity = parse_quantity(text, builder.choices.decimal)
        if quantity.number < 0 or quantity.currency:
            raise InputError(f"{quoted(text)} must be an amount of work, or a share of the effort")
        if quantity.percent:
            work = task.get("work", {}).get(skill) or sum(task.get("profile", {}).get(skill, ()))
            amount = tidy(quantity.number * work)
        else:
            quantity = quantity._replace(unit=quantity.unit or entry.heading.unit)
            amount = builder.converter.value(replace(entry, value=quantity, column=TASKS.column["effort"]))
        found.setdefault(skill, {})[person["id"]] = amount or 0
    return found


def _pairs(builder: Builder, entry: Entry) -> Iterator[tuple[Item, str]]:
    people = builder.draft.people
    for item in lists.split_items(entry.value):
        name, text = (item, "") if people.knows(item) else lists.split_pair(item)
        if (person := people.find_or_dropped(name)) is None:
            if fold(item) in ("none", "na"):
                continue
            raise InputError(
                f"there is no person {quoted(name)}{builder.findings.hint(name, people.names())}"
            )
        if not text:
            raise InputError(f"must say how much {person.label} does, as in {name}: 10 days, or {name}: 50%")
        yield person, text


def _held(builder: Builder, person: Item, skills: list[str]) -> list[str]:
    """A skill that this import takes from the person counts too: the removal is then listed as a loss."""
    base = builder.draft.base
    before = base.person_by_id.get(person["id"]) if base else None
    held = [skill for skill in skills if skill in person.get("skills", ())]
    if not (held := held or [skill for skill in skills if before and skill in before.skills]):
        raise InputError(f"{person.label} has no competence in {_labels(builder, skills)}")
    return held


def _labels(builder: Builder, skills: list[str]) -> str:
    return wording.listing(builder.draft.skills.items[skill].label for skill in skills)
