"""Assembles who and what can do the work: skills, resources, people, their competences and availability."""

from dataclasses import replace
from typing import Any

from app.files.sheets import lists
from app.files.sheets.builder import Builder
from app.files.sheets.cells import Entry, Row
from app.files.sheets.competence import USUAL_LEARNING, read_learning, settle_competences
from app.files.sheets.draft import Item
from app.files.sheets.layout import AVAILABILITY, COMPETENCES, PEOPLE, RESOURCES, SKILLS
from app.files.sheets.table import NEED, Table
from app.files.spelling.numbers import Quantity, readings
from app.files.spelling.units import tidy
from app.files.spelling.words import fold, quoted
from app.model import plain
from app.model.base import expand
from app.model.errors import InputError

Rows = list[tuple[Table, Row, Item]]
_RATINGS = tuple(plain.DEFAULT_RATINGS)


def add_supply(builder: Builder) -> None:
    draft = builder.draft
    for table in builder.tables_of(PEOPLE, AVAILABILITY):
        _settle_availability(builder, table)
    for table, row, skill in builder.listed(SKILLS, draft.skills, "skill"):
        if table.having("learning"):
            skill.forget("learning")
        _put_learning(builder, skill, row)
    resources = builder.listed(RESOURCES, draft.resources, "resource")
    people = builder.listed(PEOPLE, draft.people, "person")
    if builder.replaces(PEOPLE):
        draft.people.drop_unlisted()
    may_add = not draft.people.items
    _add_competences(
        builder, people + _further_rows(builder, builder.tables_of(COMPETENCES), may_add=may_add)
    )
    by_period = _further_rows(builder, builder.tables_of(AVAILABILITY), may_add=may_add)
    _add_availability(builder, people + resources + by_period)
    for person in draft.people.items.values():
        if "capacity" not in person and builder.clock.full_time != 1 and person["id"] in draft.people.listed:
            person["capacity"] = builder.clock.full_time


def _put_learning(builder: Builder, holder: Item, row: Row) -> None:
    entry, loss = row.entries.get("learning"), row.get("yearly_loss")
    if loss and loss.number and not entry:
        builder.findings.error(row.entries["yearly_loss"].place, "needs Learning beside it")
    if entry and entry.value:
        try:
            curve = read_learning(entry.value, builder.clock.frame, loss.number if loss else 0)
            builder.draft.put(holder, "learning", curve, entry.place)
        except InputError as error:
            builder.findings.error(entry.place, f"{row.get('skill') or holder.label}: {error}")


def _further_rows(builder: Builder, tables: list[Table], *, may_add: bool) -> Rows:
    """Rows about people who are listed elsewhere. Only where nobody is do these rows bring them in."""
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
                item = draft.people.meet(entry.value, row.place)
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


def _add_competences(builder: Builder, rows: Rows) -> None:
    draft = builder.draft
    held = [(table, row, person, _held(builder, row)) for table, row, person in rows]
    for table in builder.tables_of(PEOPLE, COMPETENCES):
        own = [(row, pairs) for each, row, _, pairs in held if each is table]
        entries = [entry for _, pairs in own for _, entry in pairs if entry.column.kind == "competence"]
        entries += [row.entries[key] for row, _ in own for key in _RATINGS if key in row.entries]
        distinct = list({id(entry): entry for entry in entries}.values())
        settle_competences(distinct, builder.clock.frame.scale, builder.choices, builder.findings)
        _forget_competences(builder, table, [person for each, _, person in rows if each is table])
    for _, row, person, pairs in held:
        for name, entry in pairs:
            given = _competence(builder, row, entry)
            skill = draft.need(name, entry.place, held=True)
            if given is not None:
                draft.put(person.part("skills"), skill, given, entry.place)


def _forget_competences(builder: Builder, table: Table, people: list[Item]) -> None:
    """A matrix speaks for its columns alone, but a list of skills is the whole list."""
    draft = builder.draft
    if table.having("skill") and not builder.choices.keep_missing:
        for person in draft.people.items.values() if table.sheet is COMPETENCES else people:
            person.pop("skills", None)
    if table.having("name", "id", "person", "last_name"):
        skills = [
            draft.need(each.need, table.place(table.header, each), held=True) for each in table.having(NEED)
        ]
        for person in people:
            for skill in person.get("skills", {}).keys() & skills:
                del person["skills"][skill]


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
            record["efficiency"] = plain.rated_efficiency(builder.clock.frame.scale, ratings)
        except InputError as error:
            builder.findings.refuse(entry.place, error)
    else:
        record["efficiency"] = entry.value.number
    if not record or record.get("efficiency") == 0:
        return None
    _put_learning(builder, record, row)
    is_plain = record.keys() == {"efficiency"} and fold(row.get("learning") or "") != fold(USUAL_LEARNING)
    return record["efficiency"] if is_plain else record


def _settle_availability(builder: Builder, table: Table) -> None:
    """A plain figure is work per period. Where that makes no sense, it is a share of full time."""
    entries = [
        entry
        for row in table.rows
        for entry in row.every_entry()
        if entry.column.key == "capacity"
        and isinstance(entry.value, Quantity)
        and "resource" not in row.entries
        if not (entry.value.percent or entry.value.unit or "period" in entry.heading.words)
    ]
    top = max(entries, key=lambda entry: entry.value.number, default=None)
    if top is None or not top.value.number:
        return
    highest, units, frame = top.value.number, builder.clock.units, builder.clock.frame
    if whole := units.full_time_as(highest):
        builder.findings.warn(top.place._replace(row=0), f"is read as a share of full time: {whole} is 100%")
        for entry in entries:
            entry.value = Quantity(entry.value.number / whole, percent=True)
    elif units.is_beyond_one_person(highest):
        unit = f"{frame.unit or 'units of work'} in a {frame.calendar.period}"
        advice = "say the unit in the heading, such as Availability (days), (hours per week) or (%)"
        builder.findings.warn(
            top.place, f"{highest:g} is read as {unit}, far more than one person has; {advice}"
        )


def _add_availability(builder: Builder, rows: Rows) -> None:
    """A period that no cell covers keeps the usual capacity."""
    clock, periods = builder.clock, builder.clock.calendar.periods
    given: dict[int, tuple[Item, Entry, dict[int, tuple[float, float]]]] = {}
    for _, row, item in rows:
        for when, entry in row.periods:
            amount = clock.value(entry)
            if isinstance(amount, list):
                builder.findings.error(entry.place, "must be one figure")
            if not isinstance(amount, int | float):
                continue
            found = given.setdefault(id(item), (item, entry, {}))[2]
            for period, of_stretch, of_period in clock.shares(when):
                total, covered = found.get(period, (0, 0))
                is_pace = entry.value.percent or entry.value.per
                found[period] = total + amount * (of_period if is_pace else of_stretch), covered + of_period
                if found[period][1] > 1.001:
                    builder.findings.error(
                        entry.place, f"{quoted(item.label)} has a figure for this period already"
                    )
                if not 1 <= period <= periods:
                    builder.findings.warn(
                        entry.place._replace(row=0), "lies outside the plan, and is not used there"
                    )
    for item, entry, found in given.values():
        is_person = builder.draft.people.items.get(item["id"]) is item
        usual = item.get("capacity", clock.full_time if is_person else None)
        if usual is None and any(found.get(period, (0, 0))[1] < 0.999 for period in range(1, periods + 1)):
            builder.findings.error(entry.place, f"{quoted(item.label)} needs a capacity in every period")
            continue
        capacity = []
        for period, fallback in enumerate(expand(usual or 0, periods), 1):
            total, covered = found.get(period, (0, 0))
            capacity.append(total if covered == 1 else tidy(total + fallback * max(1 - covered, 0)))
        item["capacity"], item.places["capacity"] = capacity, entry.place
