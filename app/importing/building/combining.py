"""Sheets and MS Project schedules, which may come together, as one workspace."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from app.importing.building.assembly import assemble
from app.importing.building.msproject.merging import add_schedules, own_settings, read_schedules
from app.importing.choices import Choices
from app.importing.findings import Findings, Place
from app.importing.layout import GROUPS, PROJECTS
from app.importing.mapping.table import WORK_COLUMNS, Table
from app.importing.origins import Origins
from app.importing.overrides import names_an_item
from app.model.limits import Limits
from app.model.workspace import Workspace


class Combined(NamedTuple):
    workspace: Workspace | None
    origins: Origins
    first_needed: dict[str, Place]  # the cell in which each skill is first needed


def combine(
    tables: list[Table],
    xml_files: Sequence[tuple[str, str]],
    choices: Choices,
    base: Workspace | None,
    limits: Limits,
    name: str,
    findings: Findings,
    origins: Origins,
) -> Combined:
    """Sheets set the calendar if they hold any work."""
    schedules, draft = read_schedules(xml_files, limits, findings), None
    if schedules and base is None and not any(map(_holds_work, tables)):
        choices = replace(choices, settings=[*own_settings(schedules, choices, limits), *choices.settings])
    if tables or not xml_files:
        general = [each for each in choices.settings if not (schedules and names_an_item(each))]
        scheduled = [name for schedule in schedules for name in (schedule.id, schedule.name)]
        own = replace(choices, settings=general)
        base, draft = assemble(tables, own, base, limits, name, findings, origins, scheduled)
    origins = draft.origins if draft else origins
    if schedules and not findings.errors:
        base = add_schedules(schedules, choices, base, limits, findings, origins)
    if base:
        origins.settle(base)
    return Combined(base, origins, draft.first_needed if draft else {})


def _holds_work(table: Table) -> bool:
    return table.sheet not in (None, PROJECTS, GROUPS) or bool(table.having(*WORK_COLUMNS))
