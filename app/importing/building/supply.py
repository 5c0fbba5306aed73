"""Assembles who and what can do the work: skills, resources and people."""

from dataclasses import replace

from app.importing.building.availability import add_availability, capacities, settle_shares
from app.importing.building.builder import Builder, Rows
from app.importing.building.competences import add_competences, put_learning
from app.importing.building.draft import Item
from app.importing.building.removals import drop_unlisted, drop_unnamed
from app.importing.layout import AVAILABILITY, COMPETENCES, PEOPLE, RESOURCES, SKILLS
from app.importing.mapping.entries import Row
from app.importing.mapping.table import ANY_SKILL, MONEY, Table
from app.importing.origins import kind_of


def add_supply(builder: Builder) -> None:
    draft = builder.draft
    for table in builder.tables_of(PEOPLE, AVAILABILITY):
        settle_shares(builder, table)
    for table, row, skill in builder.listed(SKILLS, draft.skills, "skill"):
        if table.having("learning"):
            skill.forget("learning")
        put_learning(builder, skill, row)
    before, known = capacities(builder), list(draft.people.items.values())
    all_share_a_skill = bool(known) and all(ANY_SKILL in each.get("skills", ()) for each in known)
    resources = _add_resources(builder)
    people = builder.listed(PEOPLE, draft.people, "person")
    drop_unlisted(builder, PEOPLE, draft.people)
    competences, by_period = _further_sheets(builder)
    add_competences(builder, people + competences)
    add_availability(builder, people + resources + by_period, before)
    is_rated = any(ANY_SKILL in own for own in draft.origins.competences.values())
    for id, person in draft.people.items.items() if all_share_a_skill and not is_rated else ():
        if id not in before["people"]:
            person.part("skills").setdefault(ANY_SKILL, 1)


def _add_resources(builder: Builder) -> Rows:
    """Money that a column of costs has brought in costs 1 a unit, also where its row gives no rate."""
    resources = builder.draft.resources
    is_money_plain = resources.items.get(MONEY, Item()).get("rate") == 1
    rows = builder.listed(RESOURCES, resources, "resource")
    if is_money_plain and not builder.is_whole:
        resources.items[MONEY].setdefault("rate", 1)
    return rows


def _further_sheets(builder: Builder) -> tuple[Rows, Rows]:
    """The rows of competence and of availability. They add people only if no sheet lists people."""
    draft, tables = builder.draft, builder.tables_of(COMPETENCES, AVAILABILITY)
    kinds = {kind_of(draft.origins.source("people", id)) for id in draft.people.items}
    may_add = kinds <= {COMPETENCES.key, AVAILABILITY.key} and not (kinds and builder.tables_of(PEOPLE))
    competences = _further_rows(builder, builder.tables_of(COMPETENCES), may_add=may_add)
    by_period = _further_rows(builder, builder.tables_of(AVAILABILITY), may_add=may_add)
    if may_add:
        drop_unnamed(builder, "people", tables, {item["id"] for _, _, item in competences + by_period})
    return competences, by_period


def _further_rows(builder: Builder, tables: list[Table], *, may_add: bool) -> Rows:
    """Rows about people who are listed elsewhere. They add people only if nobody is listed."""
    draft, found = builder.draft, []
    for table in tables:
        item = None
        for row in table.rows if table.having("person", "resource") else _transposed(table):
            entry = row.entries.get("person") or row.entries.get("resource")
            if entry is None:
                if item is None or not table.having("skill", "period"):
                    builder.findings.error(row.place, "names no person")
                    continue
            elif not entry.value:
                item = None
            elif entry.column.key == "resource" and draft.resources.knows(entry.value):
                item = draft.find(draft.resources, "resource", entry.value, entry.place)
            elif may_add and not draft.people.knows(entry.value):
                item = draft.people.mark_listed(entry.value, row.place)
            else:
                item = draft.find(draft.people, entry.column.key, entry.value, entry.place)
            if item is not None:
                found.append((table, row, item))
    return found


def _transposed(table: Table) -> list[Row]:
    """A matrix with a row for each skill and a column for each person, as rows of person, skill and level."""
    person = COMPETENCES.column["person"]
    return [
        Row(row.place, {"person": replace(level, value=name, column=person), "level": level, **row.entries})
        for row in table.rows
        for name, level in row.needs
    ]
