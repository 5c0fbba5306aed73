"""Assembles people's competences, from a matrix, a list of skills in a cell, or a row for each."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from app.importing.building.builder import Builder, Rows
from app.importing.building.draft import Item
from app.importing.layout import COMPETENCES, PEOPLE
from app.importing.mapping import lists
from app.importing.mapping.competence import USUAL_LEARNING, read_learning, settle_competences
from app.importing.mapping.entries import Entry, Row
from app.importing.mapping.table import ANY_SKILL, NEED, Table
from app.importing.parsers.numbers import Quantity, readings
from app.importing.parsers.words import quoted
from app.model import competence_scales
from app.model.errors import InputError
from app.model.folding import fold

_RATINGS = tuple(competence_scales.DEFAULT_RATINGS)


def add_competences(builder: Builder, rows: Rows) -> None:
    draft = builder.draft
    held = [(table, row, person, _held(builder, row)) for table, row, person in rows]
    detailed = {  # those with a personal learning curve or a score, which few sheets can say
        (id, skill): given
        for id, person in draft.people.items.items()
        for skill, given in person.get("skills", {}).items()
        if isinstance(given, dict)
    }
    restated, doubtful = [], {}
    for table in builder.tables_of(PEOPLE, COMPETENCES):
        own = [(row, person, pairs) for each, row, person, pairs in held if each is table]
        entries = [entry for _, _, pairs in own for _, entry in pairs if entry.column.kind == "competence"]
        entries += [row.entries[key] for row, _, _ in own for key in _RATINGS if key in row.entries]
        distinct = list({id(entry): entry for entry in entries}.values())
        settle_competences(distinct, builder.converter.frame.scale, builder.choices, builder.findings)
        restated += [(table, *each) for each in _restated(builder, table, [each[:2] for each in own])]
    for table, person, skill in restated:
        source = draft.origins.competences.get(person["id"], {}).get(skill)
        if builder.lacks(source):
            continue
        if table.having("learning"):
            detailed.pop((person["id"], skill), None)
        if (person["id"], skill) in detailed and source is None and table.sheet is PEOPLE:
            doubtful[person["id"], skill] = person
        else:
            person["skills"].pop(skill, None)
    for table, row, person, pairs in held:
        for name, entry in pairs:
            given = _competence(builder, row, entry)
            skill = draft.need(name, entry.place, held=True)
            doubtful.pop((person["id"], skill), None)
            if given is None:
                person.get("skills", Item()).forget(skill)
                continue
            if (before := detailed.get((person["id"], skill))) and not table.having("learning"):
                given = _with_details(builder, given, before, person["id"], skill)
            draft.put(person.part("skills"), skill, given, entry.place)
            draft.origins.competences.setdefault(person["id"], {})[skill] = table.source
    for (_, skill), person in doubtful.items():
        if skill in person["skills"]:
            what = f"{quoted(person.label)} keeps {draft.skills.items[skill].label}"
            message = f"{what}, which has a learning pace or score of its own; write 0 to remove it"
            builder.findings.warn(person.place, message)


def _restated(builder: Builder, table: Table, rows: list[tuple[Row, Item]]) -> Iterator[tuple[Item, str]]:
    """The competences that a table either gives anew or takes away, each as a person and a skill.

    A matrix replaces only the skills that it has columns for, but a list of skills replaces them all.
    """
    draft = builder.draft
    if table.having("skill") and not builder.choices.keep_missing:
        is_supplement = _is_supplement(builder, table)
        people = draft.people.items.values() if table.sheet is COMPETENCES else [each for _, each in rows]
        for person in people:
            sources = draft.origins.competences.get(person["id"], {})
            for skill, given in person.get("skills", {}).items():
                is_own = sources.get(skill) == table.source and not table.having("score")
                if skill == ANY_SKILL and skill not in sources:  # the default skill, which no sheet lists
                    continue
                if isinstance(given, dict) or is_own or not is_supplement:
                    yield person, skill
    if table.having("name", "id", "person", "last_name"):
        place = table.place
        skills = {
            each.need: draft.need(each.need, place(table.header, each), held=True)
            for each in table.having(NEED)
        }
        for row, person in rows:
            named = {skill for heading, skill in skills.items() if heading not in row.elsewhere}
            yield from ((person, skill) for skill in named & person.get("skills", {}).keys())
    if table.sheet is COMPETENCES and table.having(NEED) and not builder.choices.keep_missing:
        for person in draft.people.items.values():
            sources = draft.origins.competences.get(person["id"], {})
            yield from (
                (person, skill) for skill in person.get("skills", {}) if sources.get(skill) == table.source
            )


def _is_supplement(builder: Builder, table: Table) -> bool:
    """Whether the table holds only what a matrix cannot, as in an export, and has come without the matrix."""
    has_plain_rows = any(row.entries.keys().isdisjoint(("learning", "score")) for row in table.rows)
    return bool(table.having("learning")) and not has_plain_rows and not builder.tables_of(PEOPLE)


def _with_details(builder: Builder, given: Any, before: dict[str, Any], person: str, skill: str) -> Any:
    """A sheet with no column for learning changes the level and leaves a personal curve as it is."""
    if isinstance(given, dict):
        return Item([*given.items(), *((key, before[key]) for key in before.keys() & {"learning"})])
    assert builder.draft.base
    holding = builder.draft.base.holdings[person, skill]
    tolerance = 0.005 if "score" in before else 0  # a sheet can only show a score's efficiency rounded
    if math.isclose(given, holding.efficiency, abs_tol=tolerance):
        return before
    return Item([("efficiency", given), ("learning", before["learning"])]) if "learning" in before else given


def put_learning(builder: Builder, holder: Item, row: Row) -> None:
    entry, loss = row.entries.get("learning"), row.get("yearly_loss")
    if loss and loss.number and not entry:
        builder.findings.error(row.entries["yearly_loss"].place, "needs Learning beside it")
    if entry and entry.value:
        try:
            curve = read_learning(entry.value, builder.converter.frame, loss.number if loss else 0)
            builder.draft.put(holder, "learning", curve, entry.place)
        except InputError as error:
            builder.findings.error(entry.place, f"{row.get('skill') or holder.label}: {error}")


def _held(builder: Builder, row: Row) -> list[tuple[str, Entry]]:
    """The skills that a row names, each with the cell that gives the competence."""
    entry, level = row.entries.get("skill"), COMPETENCES.column["level"]
    given = [row.entries[key] for key in ("level", "score", *_RATINGS) if key in row.entries]
    if entry is None or not entry.value:
        if given and entry is None:
            builder.findings.error(given[0].place, "there is no skill beside this competence")
        return row.needs
    if given:
        names = [entry.value] if builder.draft.skills.knows(entry.value) else lists.split_items(entry.value)
        return row.needs + [(lists.name_in(name), given[0]) for name in names]
    found = []
    text = entry.value
    items = (
        [text]
        if builder.draft.skills.knows(text)
        else lists.split_items(text, ";|\n" if ";" in text else ",|\n")
    )
    for item in items:
        name, value = (item, "") if builder.draft.skills.knows(item) else lists.split_pair(item)
        figure = next(iter(readings(value).values()), value or Quantity(1, percent=True))
        found.append((name, replace(entry, value=figure, column=level)))
    return row.needs + found


def _competence(builder: Builder, row: Row, entry: Entry) -> Any:
    ratings = {key: row.get(key).number for key in _RATINGS if row.get(key)}
    record = Item()
    if entry.value is None:
        return None
    if len(row.entries.keys() & {"level", "score"}) + bool(ratings) > 1:
        builder.findings.error(row.place, "give only one of a competence, ratings and a curve score")
    elif entry.column.key == "score":
        record["score"] = entry.value.number
    elif ratings:
        try:
            record["efficiency"] = competence_scales.rated_efficiency(builder.converter.frame.scale, ratings)
        except InputError as error:
            builder.findings.refuse(entry.place, error)
    else:
        record["efficiency"] = entry.value.number
    if not record or record.get("efficiency") == 0:
        return None
    put_learning(builder, record, row)
    is_plain = record.keys() == {"efficiency"} and fold(row.get("learning") or "") != fold(USUAL_LEARNING)
    return record["efficiency"] if is_plain else record
