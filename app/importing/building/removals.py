"""What an update removes, because the sheet that lists such things no longer does."""

from collections.abc import Collection, Iterable

from app.importing.building.builder import Builder
from app.importing.building.draft import Item, Register
from app.importing.layout import PROJECTS, RESOURCES, SKILLS
from app.importing.layout.columns import Sheet
from app.importing.mapping.table import MONEY, Table
from app.importing.origins import kind_of, title_of
from app.model import wording


def drop_unlisted(builder: Builder, sheet: Sheet, register: Register) -> None:
    """Such a sheet is the whole list, but for what came from another sheet that was imported beside it."""
    if not builder.replaces(sheet):
        return
    unlisted = register.items.keys() - register.listed.keys()
    if sheet is PROJECTS:
        builder.findings.spared = [id for id in builder.choices.spared if id in unlisted]
        unlisted -= {*builder.findings.spared}
    elsewhere: dict[str, list[str]] = {}
    for id, item in register.items.items():
        if id in unlisted and (source := _other_list(builder, sheet, id)):
            unlisted.remove(id)
            elsewhere.setdefault(title_of(source), []).append(item.label)
    for title, names in elsewhere.items():
        builder.findings.warn(None, f"What came from the sheet “{title}” stays: {wording.listing(names)}")
    register.drop(unlisted)
    register.follow_order(register.listed)


def drop_unnamed(builder: Builder, kind: str, tables: Iterable[Table], named: Collection[str]) -> None:
    """Remove the proposals or people that only these sheets' rows had brought in, and that none names now."""
    sources, register = {table.source for table in tables}, getattr(builder.draft, kind)
    listed = builder.draft.origins.listed.get(kind, {})
    if not builder.choices.keep_missing:
        register.drop({id for id in register.items if listed.get(id) in sources and id not in named})


def needs_in_use(builder: Builder) -> set[str]:
    draft = builder.draft
    tasks = (task for project in draft.projects.items.values() for task in project.get("tasks", []))
    needed = {need for task in tasks for field in ("work", "profile") for need in task.get(field, ())}
    return needed | {skill for person in draft.people.items.values() for skill in person.get("skills", ())}


def drop_needs(builder: Builder, used_before: Collection[str]) -> None:
    """A skill or resource goes once nothing uses it and no sheet lists it."""
    used = needs_in_use(builder)
    for sheet, register in ((SKILLS, builder.draft.skills), (RESOURCES, builder.draft.resources)):
        in_rows = builder.rows_listed.get(sheet, set())
        unlisted = {id: item for id, item in register.items.items() if id not in in_rows}
        is_whole_list = builder.replaces(sheet)
        gone = set()
        for id, item in unlisted.items():
            source = builder.draft.origins.source(sheet.key, id)
            is_dropped = is_whole_list and not _other_list(builder, sheet, id)
            if id in used or id in register.listed:
                if is_dropped and (kind_of(source) == sheet.key if source else builder.is_whole):
                    _keep_for_use(builder, sheet, item)
            elif is_dropped or (id in used_before and _was_implied(builder, sheet, item)):
                gone.add(id)
        register.drop(gone)
        register.follow_order(in_rows)


def _other_list(builder: Builder, sheet: Sheet, id: str) -> str | None:
    origins = builder.draft.origins
    source = origins.source(sheet.key, id)
    are_known = all(table.source in origins.sheets for table in builder.tables_of(sheet))
    return source if are_known and builder.lacks(source) else None


def _was_implied(builder: Builder, sheet: Sheet, need: Item) -> bool:
    """Whether a need exists only because some cell named it."""
    source = builder.draft.origins.source(sheet.key, need["id"])
    is_bare = need == {"id": need["id"]} or need == {"id": MONEY, "rate": 1}
    is_from_cells = kind_of(source) != sheet.key if source else builder.is_whole
    is_a_column = kind_of(source) in ("people", "competences") and builder.lacks(source)
    return is_bare and is_from_cells and not is_a_column and not builder.choices.keep_missing


def _keep_for_use(builder: Builder, sheet: Sheet, need: Item) -> None:
    """A skill or money needs no row, so it only loses what its row said. Other resources stay whole."""
    tables = builder.tables_of(sheet)
    if sheet is SKILLS or need["id"] == MONEY:
        given = {field.target for table in tables for field in table.fields}
        need.forget(*given - {"id", "name"})
        if sheet is RESOURCES:
            need.setdefault("rate", 1)
    else:
        builder.findings.warn(tables[0].place(), f"{need.label} is not listed, but stays as tasks need it")
