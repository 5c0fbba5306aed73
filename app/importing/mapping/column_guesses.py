"""Readings of columns that their headings only suggest. Each is reported, so that it can be corrected."""

from app.importing.choices import IGNORE
from app.importing.findings import Findings
from app.importing.formats.grid import text_of
from app.importing.layout import PEOPLE, PROJECTS, RESOURCES, SKILLS, TASKS
from app.importing.layout.headings import Heading
from app.importing.mapping.skill_columns import figures_in
from app.importing.mapping.table import MONEY, NEED, PERIOD, WORK_COLUMNS, Field, Table
from app.importing.parsers.words import quoted
from app.model.fields import synonyms
from app.model.folding import fold
from app.model.workspace import Workspace

_SHORTEST_ENDING = 5  # of a compound such as Entwicklungskosten


def apply_guesses(tables: list[Table], base: Workspace | None, findings: Findings) -> None:
    has_tasks = any(table.sheet is TASKS for table in tables)
    has_staff = bool(base and base.skills) or any(
        table.sheet in (PEOPLE, SKILLS, RESOURCES) for table in tables
    )
    for table in tables:
        if table.sheet in (PROJECTS, TASKS):
            _find_money_by_period(table, findings, is_all_money=not has_staff and table.sheet is PROJECTS)
            _read_length_as_duration(table, findings)
            _warn_of_recurring_money(table, findings)
            if base is None:
                _read_description_as_name(table)
        if table.sheet is TASKS or (table.sheet is PROJECTS and has_staff and not has_tasks):
            _read_as(table, "effort", synonyms.EFFORT | synonyms.HEADCOUNT, findings, unless=WORK_COLUMNS)
        if table.sheet is PROJECTS:
            _find_names(table, findings)
            _warn_of_status(table, findings)
            _read_as(table, "value", synonyms.VALUE, findings)
            _read_as(table, "value", synonyms.MERIT, findings)
            if not has_tasks and not (base and base.skills):
                _read_as(table, "cost", synonyms.COST, findings, unless=WORK_COLUMNS)
                _read_budget_as_cost(table, findings)


def naming_column(table: Table, fields: list[Field]) -> Field | None:
    """The first of these columns that has a different text in each row."""
    for field in fields:
        cells = table.cells(field)
        if len(set(cells)) == len(table.body) > 1 and not figures_in(table, field):
            return field if field.heading.text and all(isinstance(cell, str) for cell in cells) else None
    return None


def _find_names(table: Table, findings: Findings) -> None:
    if not table.having("id", "name") and (field := naming_column(table, _free(table))):
        field.target = "name"
        findings.warn(table.place(0, field), "is read as the proposals' names", "map")


def _warn_of_status(table: Table, findings: Findings) -> None:
    """A column such as Status is not used, so a proposal that it calls cancelled could be chosen."""
    for field in _free(table) if not table.having("decision") else ():
        if out := [cell for cell in table.cells(field) if fold(text_of(cell)) in synonyms.DECISIONS["out"]]:
            message = (
                f"a proposal that is marked {quoted(out[0])} may still be chosen; "
                "to rule it out, read this column as Decision"
            )
            findings.warn(table.place(0, field), message, "map")


def _read_length_as_duration(table: Table, findings: Findings) -> None:
    """Beside the effort in each skill, Weeks or Months is how long it takes, and PM is no total."""
    for field in table.having("effort") if table.having(NEED) and not table.having("skill") else ():
        if field.chosen:
            continue
        if fold(field.label) in ("weeks", "months") and not table.having("duration"):
            field.target = "duration"
            findings.warn(table.place(0, field), "is read as the duration", "map")
        elif fold(field.label) in ("weeks", "months", "pm"):
            field.target = IGNORE


def _warn_of_recurring_money(table: Table, findings: Findings) -> None:
    for field in table.having("value", "cost"):
        if per := field.heading.per:
            message = f"is counted once, not for each {per}; give the total if it recurs"
            findings.warn(table.place(0, field), message)


def _free(table: Table) -> list[Field]:
    return [each for each in table.having(IGNORE) if not each.chosen]


def _read_as(
    table: Table, key: str, names: frozenset[str], findings: Findings, unless: tuple[str, ...] = ()
) -> None:
    """Take the one column of figures whose heading holds a name of a field that the sheet lacks."""
    if table.having(key, *unless):
        return
    endings = tuple(name for name in names if len(name) >= _SHORTEST_ENDING)
    found = [
        each
        for each in _free(table)
        if any(word in names or word.endswith(endings) for word in each.heading.words)
        and (figures := figures_in(table, each))
        and (key == "effort" or not any(figure.percent for figure in figures))
    ]
    if len(found) == 1:
        found[0].target = key
        findings.warn(table.place(0, found[0]), f"is read as the {key}", "map")


def _read_budget_as_cost(table: Table, findings: Findings) -> None:
    """Where nothing else says what proposals need, a Budget is what each asks for, not a cap."""
    for field in table.having("budget") if not table.having("cost", *WORK_COLUMNS) else ():
        if not field.chosen and field.heading.forms[-1] in synonyms.BUDGET:
            field.target = "cost"
            findings.warn(table.place(0, field), "is read as what each proposal costs", "map")


def _read_description_as_name(table: Table) -> None:
    described = [each for each in table.fields if not synonyms.DESCRIPTION.isdisjoint(each.heading.forms)]
    for field in described[:1] if not table.having("name") else ():
        if not field.chosen and not any(len(str(cell)) > 80 for cell in table.cells(field)):
            field.target = "name"


def _find_money_by_period(table: Table, findings: Findings, *, is_all_money: bool) -> None:
    """Columns such as "Cost 2027" hold money, and so do plain periods where nobody could do any work."""
    fields = table.having(PERIOD)
    if not fields or table.having("skill"):
        return
    subject = Heading(fields[0].heading.subject, fields[0].heading.above)
    is_named = bool(fields[0].heading.currency) or not (synonyms.COST | synonyms.BUDGET).isdisjoint(
        subject.words
    )
    if not is_named and (subject.words or not is_all_money or table.having("effort")):
        return
    for field in fields:
        field.target, field.need = (IGNORE, "") if table.having(NEED, "effort") else (PERIOD, MONEY)
    if not is_named:
        findings.warn(
            table.place(), "the figures under each period are read as costs, as no people are given"
        )
