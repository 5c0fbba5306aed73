"""Tells each sheet's kind and maps its columns to fields, unless the user has chosen otherwise."""

from collections.abc import Sequence
from contextlib import suppress

from app.importing.choices import IGNORE, Choices, SheetChoice
from app.importing.findings import Findings
from app.importing.formats.grid import Grid
from app.importing.layout import AVAILABILITY, COMPETENCES, GUIDE, PEOPLE, PROJECTS, RESOURCES, SHEETS, TASKS
from app.importing.layout.columns import Column, Sheet
from app.importing.layout.headings import Heading
from app.importing.mapping.column_guesses import apply_guesses, naming_column
from app.importing.mapping.non_data_rows import drop_other_rows, take_budget
from app.importing.mapping.skill_columns import find_skill_columns, looks_like_competence
from app.importing.mapping.table import NEED, PERIOD, Field, Table, find_table
from app.importing.overrides import split_pair
from app.importing.parsers.words import quoted, same
from app.model import wording
from app.model.fields import synonyms
from app.model.folding import fold
from app.model.limits import Limits
from app.model.workspace import Workspace

_IDENTITIES = ("id", "name", "person", "resource", "project", "project_name", "last_name", "setting")
_NOUNS = {
    "tasks": synonyms.TASK | synonyms.qualified(synonyms.TASK, synonyms.NAME | synonyms.ID),
    "people": synonyms.PERSON | synonyms.qualified(synonyms.PERSON, synonyms.NAME | synonyms.ID),
}


def recognise(
    grids: Sequence[Grid], choices: Choices, base: Workspace | None, limits: Limits, findings: Findings
) -> list[Table]:
    tables = [find_table(grid) for grid in grids if grid.rows and not _is_guide(grid)]
    ours = {grid.workbook for grid in grids if grid.workbook and _is_guide(grid)}
    pairs = [split_pair(pair, "FIELD=HEADER") for pair in choices.mapping]
    for table in tables:
        table.is_ours = table.grid.workbook in ours
        _correct(table, choices, pairs)
        _choose_kind(table, pairs)
    _resolve_duplicates([table for table in tables if not table.correction.kind], tables)
    budgets = [found for each in tables if each.sheet is PROJECTS and (found := take_budget(each, findings))]
    for table in tables:
        if table.sheet:
            _choose_columns(table, table.sheet, pairs)
            _map_columns(table, table.sheet, findings)
            _check_count(table, limits, slack=3)  # to refuse a huge sheet before looking at each row
            drop_other_rows(table, findings)
            _check_count(table, limits)
    find_skill_columns(tables, base)
    apply_guesses(tables, base, findings)
    _check_pairs(tables, pairs, findings)
    for table in tables:
        _report(table, findings)
    return tables + [
        each for each in budgets if choices.sheets.get(each.grid.name, SheetChoice()).kind != IGNORE
    ]


def _check_count(table: Table, limits: Limits, slack: int = 1) -> None:
    if table.sheet in (PEOPLE, PROJECTS, TASKS) and len(table.body) > slack * getattr(limits, table.kind):
        columns = [each.number - 1 for each in table.having(*_IDENTITIES, "first_name")]
        count = len({tuple(cells[i] for i in columns if i < len(cells)) for cells in table.body.values()})
        if count > slack * getattr(limits, table.kind):
            limits.check_count(table.kind, count)


def _is_guide(grid: Grid) -> bool:
    return grid.title == GUIDE and ["Sheet", "Column"] in [cells[:2] for cells in grid.rows.values()]


def _names_sheet(table: Table, name: str) -> bool:
    return same(name) in (same(table.grid.title), same(table.grid.name))


def _correct(table: Table, choices: Choices, pairs: list[tuple[str, str]]) -> None:
    """Apply the user's corrections. Those given now override those remembered for such a sheet."""
    kinds = [kind for kind, name in pairs if kind in (*SHEETS, IGNORE) and _names_sheet(table, name)]
    now = choices.sheets.get(table.grid.name, SheetChoice())
    kind = kinds[-1] if kinds else now.kind
    before = (choices.recall(table.signature) if choices.recall and not kind else None) or SheetChoice()
    table.is_recalled = before != SheetChoice()
    table.correction = SheetChoice(kind or before.kind, {**before.columns, **now.columns})


def _choose_kind(table: Table, pairs: list[tuple[str, str]]) -> None:
    if chosen := table.correction.kind:
        table.sheet, table.left_out = SHEETS.get(chosen), "you chose so"
    elif table.grid.hidden:
        table.sheet, table.left_out = None, "it is hidden"
    elif not table.sheet:
        renamed = [(header, Heading(name.rpartition(".")[2])) for name, header in pairs]
        headings = [
            next((new for header, new in renamed if _is_headed(each, header)), each.heading)
            for each in table.fields
        ]
        fits = {sheet: _fit(table, headings, sheet) for sheet in SHEETS.values()}
        best = max(fits, key=fits.__getitem__)
        table.sheet, table.left_out = (best if fits[best] else None), "its headings are not recognised"


def _fit(table: Table, headings: list[Heading], sheet: Sheet) -> float:
    """How well a table fits a kind of sheet, or 0 if nothing shows that it is one."""
    columns = [heading.column_in(sheet) for heading in headings]
    keys = {column.key for column in columns if column}
    others = [each for each, column in zip(table.fields, columns, strict=True) if not column]
    has_periods = bool(sheet.by_period) and any(each.heading.is_period for each in others)
    has_matrix = sheet.by_need == "competence" and any(
        not each.heading.is_period and looks_like_competence(table, each) for each in others[:20]
    )
    names = {heading.forms[-1] for heading in headings if heading.forms}
    is_named = table.is_titled(sheet)
    has_own_noun = sheet in (TASKS, PEOPLE) and not names.isdisjoint(_NOUNS[sheet.key])
    has_sign = not keys.isdisjoint(sheet.signs) or has_periods or has_matrix or has_own_noun
    has_identity = (
        not keys.isdisjoint(_IDENTITIES)
        or (sheet is COMPETENCES and "skill" in keys and has_matrix)
        or (sheet is PROJECTS and "value" in keys and len(keys) > 1 and bool(naming_column(table, others)))
    )
    if sheet is TASKS and _values_each_row(table, columns):
        return 0
    if not (is_named or (has_sign and has_identity)) or (sheet.key == "settings" and "setting" not in keys):
        return 0
    is_demand = sheet is TASKS and {"project", "skill"} <= keys and "value" not in keys
    lacks_effort = sheet.by_need == "effort" and keys <= {"id", "name", "skill"} and not has_periods
    # Hours per week, with nothing to say for how long, is a person's time.
    is_endless = keys.isdisjoint(("duration", "deadline", "project", "value")) and any(
        column and column.key == "effort" and each.per for each, column in zip(headings, columns, strict=True)
    )
    # A plain Cost or Fee is a proposal's. A person's has a unit of time.
    is_priced = sheet in (PEOPLE, RESOURCES) and any(
        each.forms and each.forms[-1] in synonyms.COST | synonyms.FEE and not each.time_units
        for each in headings
    )
    return (
        len(keys)
        - 0.9 * (is_priced or lacks_effort or is_endless)
        + (1.5 if has_identity else 0.5) * is_named
        + has_own_noun
        + 0.6 * (has_matrix + has_periods + is_demand)
    )


def _values_each_row(table: Table, columns: list[Column | None]) -> bool:
    """Whether every row has a value of its own, as proposals do and the tasks of one project do not."""
    fields = {column.key: each for each, column in zip(table.fields, columns, strict=True) if column}
    if "value" not in fields or all(_job_and_task(table)):
        return False
    if not (project := fields.get("project") or fields.get("project_name")):
        return len(set(table.cells(fields["value"]))) > 1
    names = table.cells(project)
    return fields.keys().isdisjoint(("name", "skill")) and len(set(names)) == len(table.body)


def _resolve_duplicates(undecided: list[Table], tables: list[Table]) -> None:
    """Decide about sheets of the same kind as another.

    A second list of people becomes competences or availability. A sheet that merely resembles one titled for
    its kind in the same workbook, such as a summary, is left out.
    """
    for table in undecided:
        rivals = [other for other in tables if other is not table and other.sheet is table.sheet]
        part = _part_of_people(table) if table.sheet is PEOPLE else None
        if (
            part
            and not table.is_titled(PEOPLE)
            and any(o.is_titled(PEOPLE) or not _part_of_people(o) for o in rivals)
        ):
            table.sheet = part
        elif table.sheet and table.grid.workbook and not table.is_titled(table.sheet):
            named = [o for o in rivals if o.grid.workbook == table.grid.workbook and o.is_titled(table.sheet)]
            if named and named[0].signature != table.signature:
                table.sheet, table.left_out = (
                    None,
                    f"it is of the same kind as the sheet {named[0].grid.title}",
                )


def _part_of_people(table: Table) -> Sheet | None:
    keys = {column.key for each in table.fields if (column := each.heading.column_in(PEOPLE))}
    if "period" in keys or any(each.heading.is_period for each in table.fields):
        return None if "rate" in keys else AVAILABILITY
    return COMPETENCES if keys <= {"id", "name", "skill", "level"} else None


def _target_named(name: str, sheet: Sheet) -> str | None:
    """The target that the FIELD of a FIELD=HEADER pair names in this kind of sheet."""
    kind, dot, rest = name.partition(".")
    if dot and kind in SHEETS:
        return _target_named(rest, sheet) if kind == sheet.key else None
    if name == IGNORE or (sheet.by_need and Heading(name).is_marked_need):
        return IGNORE if name == IGNORE else NEED
    column = sheet.column.get(name) or sheet.column_named.get(fold(name))
    return column.key if column else None


def _is_headed(field: Field, header: str) -> bool:
    return same(field.label) == same(header) or fold(field.label) == fold(header) != ""


def _choose_columns(table: Table, sheet: Sheet, pairs: list[tuple[str, str]]) -> None:
    possible = {
        *sheet.column,
        IGNORE,
        NEED if sheet.by_need else IGNORE,
        PERIOD if sheet.by_period else IGNORE,
    }
    corrected = {same(label): target for label, target in table.correction.columns.items()}
    for field in table.fields:
        if (target := corrected.get(same(field.label))) in possible:
            field.target, field.chosen, field.need = str(target), True, field.heading.need or field.label
        for name, header in pairs:
            if _is_headed(field, header) and (target := _target_named(name, sheet)):
                field.target, field.chosen, field.need = target, True, Heading(name).need


def _map_columns(table: Table, sheet: Sheet, findings: Findings) -> None:
    def directness(field: Field) -> tuple[bool, bool, int]:
        column, forms = field.heading.column_in(sheet), field.heading.forms
        is_title = bool(column and forms and forms[0] == fold(column.title))
        return (
            not field.chosen,
            not is_title,
            next((i for i, f in enumerate(forms) if f in sheet.column_named), 9),
        )

    taken: dict[str, Field] = {}
    for field in sorted(table.fields, key=directness):
        column = sheet.column.get(field.target) if field.chosen else field.heading.column_in(sheet)
        if column and column.key not in taken:
            field.target, taken[column.key] = column.key, field
        elif column and (field.chosen or _are_twins(field, taken[column.key])):
            message = (
                f"both this column and {quoted(taken[column.key].label)} give {column.title}; leave one out"
            )
            findings.error(table.place(table.header, field), message, "map")
    if sheet.by_period:
        _map_periods(table)
    _tell_jobs_from_tasks(table)
    _tell_ids_from_names(table)


def _are_twins(one: Field, other: Field) -> bool:
    return not other.chosen and one.heading == other.heading


def _map_periods(table: Table) -> None:
    free = [each for each in table.having(IGNORE) if not each.chosen]
    dated = [each for each in free if each.heading.is_period]
    dated = [each for each in dated if each.heading.subject == dated[0].heading.subject]
    months = [each for each in free if not dated and len(each.label) < 12 and each.heading.month]
    for field in (
        dated if len(dated) > 1 or table.sheet is AVAILABILITY else months if len(months) > 2 else []
    ):
        field.target = PERIOD


def _tell_jobs_from_tasks(table: Table) -> None:
    """Beside a Task column, a column that is headed Job names the project."""
    if table.sheet is TASKS and not table.having("project", "project_name"):
        job, task = _job_and_task(table)
        if job and task and not job.chosen and not task.chosen:
            job.target, task.target = "project", "name"


def _job_and_task(table: Table) -> tuple[Field | None, Field | None]:
    names = [each for each in table.fields if each.heading.column_in(TASKS) is TASKS.column["name"]]
    job = next((each for each in names if fold(each.label) in synonyms.JOB), None)
    others = [each for each in names if each is not job and fold(each.label) not in synonyms.NAME]
    return job, next(iter(others), None)


def _tell_ids_from_names(table: Table) -> None:
    """Beside a Name column, a column that is headed Project or Task holds ids."""
    sheet = table.sheet
    if sheet and "id" in sheet.column and not table.having("id"):
        with suppress(StopIteration):
            free = (each for each in table.having(IGNORE) if not each.chosen)
            second = next(each for each in free if each.heading.column_in(sheet) is sheet.column["name"])
            pair = sorted([*table.having("name"), second], key=lambda each: each.number)
            if not any(each.chosen for each in pair) and pair[0].heading.forms[0] not in synonyms.NAME:
                pair[0].target, pair[1].target = "id", "name"


def _check_pairs(tables: list[Table], pairs: list[tuple[str, str]], findings: Findings) -> None:
    for name, header in pairs:
        headed = [table for table in tables if any(_is_headed(each, header) for each in table.fields)]
        if name in (*SHEETS, IGNORE) and any(_names_sheet(table, header) for table in tables):
            continue
        if not headed:
            labels = [each.label for table in tables for each in table.fields]
            findings.error(
                None, f"{name}={header}: no column is headed so. There are: {wording.listing(labels, 30)}"
            )
        elif (sheet := headed[0].sheet) and not any(t.sheet and _target_named(name, t.sheet) for t in headed):
            fields = ", ".join(sheet.column)
            findings.error(
                None, f"{name}={header}: a {sheet.title} sheet has no such field. It has: {fields}"
            )


def _report(table: Table, findings: Findings) -> None:
    labels = wording.listing(each.label for each in table.fields)
    if table.sheet is None:
        if table.grid.workbook and not table.correction.kind:
            findings.warn(table.place(), f"is left out, as {table.left_out}")
        elif not table.correction.kind:
            message = f"the headings ({labels}) do not show whether it lists projects, tasks or people"
            unheaded = "has no row of headings; add one, such as Project, Cost, Value"
            findings.error(table.place(), message if table.heading_rows else unheaded, "map")
        return
    if table.body and not table.having(*_IDENTITIES, *(["skill"] if table.sheet is COMPETENCES else [])):
        findings.error(table.place(), f"no column gives a name or an ID; the headings are {labels}", "map")
    unused = [each.label for each in table.having(IGNORE) if not each.chosen and table.cells(each)]
    if unused:
        columns = "this column is" if len(unused) == 1 else "these columns are"
        findings.warn(table.place(), f"{columns} not used: {wording.listing(unused, 20)}", "map")
