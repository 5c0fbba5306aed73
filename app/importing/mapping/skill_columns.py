"""Tells the columns that are headed by a skill from other extra columns, such as Age or Priority."""

from collections.abc import Iterator
from itertools import islice

from app.importing.choices import IGNORE
from app.importing.formats.grid import Cell, text_of
from app.importing.layout import COMPETENCES, PEOPLE, PROJECTS, RESOURCES, SKILLS, TASKS
from app.importing.mapping.table import NEED, PERIOD, Field, Table
from app.importing.parsers.numbers import Quantity, readings
from app.importing.parsers.words import same, stars
from app.model.competence_scales import DEFAULT_LEVELS
from app.model.fields import synonyms
from app.model.folding import fold
from app.model.workspace import Workspace

_LEVELS = frozenset({*DEFAULT_LEVELS, "none"}).union(*synonyms.LEVEL_WORDS.values())
_TICKS = ("x", "X", "✓", "✔")
_SAMPLE = 200


def find_skill_columns(tables: list[Table], base: Workspace | None) -> None:
    """Mark a column as a skill's if another sheet names that skill, or else if its cells look like one."""
    staff = [table for table in tables if table.sheet in (PEOPLE, COMPETENCES)]
    demand = [table for table in tables if table.sheet in (TASKS, PROJECTS)]
    known = set(map(same, _named_skills(tables, base)))
    known |= _headed(staff) & _headed(demand)
    for table in staff:
        _take(table, [each for each in _free(table) if _is_known(each, known)])
        _take(table, _unused_skill_columns(table))
    known |= {same(each.need) for table in staff for each in table.having(NEED)}
    for table in demand:
        _take(table, [each for each in _free(table) if _is_known(each, known)])
        if table.sheet is TASKS and not table.having("skill", "profile", PERIOD):
            if table.having(NEED) or not table.having("effort"):
                _take(table, [each for each in _plausible(table) if _could_be_effort(table, each)])
        elif table.having(NEED):
            _take(
                table, [each for each in _plausible(table) if each.heading.unit and figures_in(table, each)]
            )
    for table in staff + demand:
        _drop_job_titles(table)


def looks_like_competence(table: Table, field: Field) -> bool:
    cells = _sample(table, field)
    fitting = sum(map(_could_be_competence, cells))
    return (
        bool(field.heading.forms)
        and field.heading.forms[0] not in synonyms.NOT_SKILLS
        and (2 * fitting > len(cells))
    )


def _named_skills(tables: list[Table], base: Workspace | None) -> Iterator[str]:
    for need in base.need_by_id.values() if base else ():
        yield from (need.id, need.label)
    for table in tables:
        naming = table.having("id", "name") if table.sheet in (SKILLS, RESOURCES) else table.having("skill")
        yield from (text_of(cell) for field in naming for cell in table.cells(field))


def _free(table: Table) -> list[Field]:
    """Columns that may yet be a skill's. Skills such as M1 and Q2 look like periods."""
    unmapped = [each for each in table.having(IGNORE, PERIOD) if not each.chosen and each.heading.text]
    return [each for each in unmapped if each.target == IGNORE or each.heading.numbered]


def _plausible(table: Table) -> list[Field]:
    free = [each for each in _free(table) if each.target == IGNORE and each.heading.forms]
    return [each for each in free if synonyms.NOT_SKILLS.isdisjoint(each.heading.forms)]


def _headed(tables: list[Table]) -> set[str]:
    return {
        same(each.heading.need) for table in tables for each in _plausible(table) if _is_rated(table, each)
    }


def _is_rated(table: Table, field: Field) -> bool:
    return not table.cells(field) or bool(figures_in(table, field)) or looks_like_competence(table, field)


def _is_known(field: Field, known: set[str]) -> bool:
    heading = field.heading
    is_grouped = fold(heading.above) in synonyms.SKILL and field.target == IGNORE
    return (
        heading.is_marked_need or is_grouped or not known.isdisjoint((same(heading.need), same(heading.text)))
    )


def _take(table: Table, fields: list[Field]) -> None:
    for field in fields:
        field.target, field.need = NEED, field.heading.need


def _unused_skill_columns(table: Table) -> list[Field]:
    """Columns of competences that no task needs. Beside known skills, they must be on the same scale."""
    known = [figure for each in table.having(NEED) for figure in figures_in(table, each)]
    plain = [figure.number for figure in known if not figure.percent]
    is_rated = any(map(table.cells, table.having(NEED)))
    ceiling = next((top for top in (2, 5, 10) if is_rated and max(plain, default=0) <= top), 200)
    are_levels = ceiling in (5, 10)
    return [
        each
        for each in _plausible(table)
        if looks_like_competence(table, each)
        and not (
            are_levels and any(figure.percent or 0 < figure.number < 1 for figure in figures_in(table, each))
        )
        and all(figure.percent or figure.number <= ceiling for figure in figures_in(table, each))
    ]


def _drop_job_titles(table: Table) -> None:
    """Beside a column for each skill, Role is a job title and Level a grade."""
    for field in table.having("skill"):
        if table.having(NEED) and not field.chosen and field.heading.forms[-1] in synonyms.ROLE:
            field.target = IGNORE
    if not table.having("skill"):
        for field in table.having("level"):
            field.target = field.target if field.chosen else IGNORE


def _sample(table: Table, field: Field) -> list[Cell]:
    index = field.number - 1
    cells = (cells[index] for cells in table.body.values() if index < len(cells))
    return list(islice((cell for cell in cells if cell not in ("", "-", "–")), _SAMPLE))


def _figure(cell: Cell) -> Quantity | None:
    return min(readings(text_of(cell)).values(), key=lambda each: each.number, default=None)


def figures_in(table: Table, field: Field) -> list[Quantity]:
    """The column's figures, if they are most of it."""
    cells = _sample(table, field)
    figures = [figure for cell in cells if (figure := _figure(cell))]
    return figures if 2 * len(figures) > len(cells) else []


def _could_be_effort(table: Table, field: Field) -> bool:
    figures = figures_in(table, field)
    return bool(figures) and not field.heading.currency and not any(each.currency for each in figures)


def _could_be_competence(cell: Cell) -> bool:
    if figure := _figure(cell):
        return 0 <= figure.number <= 200 and not (figure.currency or figure.unit)
    return cell in _TICKS or bool(stars(text_of(cell))) or fold(text_of(cell)) in _LEVELS
