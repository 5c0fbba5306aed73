"""A workspace as the rows of its sheets, such that reading them gives the same workspace."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from app.importing import layout
from app.importing.building.links import link_text
from app.importing.building.units import UnitConverter
from app.importing.findings import Findings
from app.importing.formats.grid import Percentage
from app.importing.layout.columns import Column, Sheet
from app.importing.layout.headings import NEED_PREFIX, Heading
from app.importing.mapping import lists
from app.importing.mapping.competence import USUAL_LEARNING, learning_text
from app.importing.mapping.table import MONEY
from app.model import wording
from app.model.calendar import WORKING_DAYS_IN, Calendar
from app.model.folding import fold
from app.model.workspace import Workspace

Data = dict[str, Any]
_WIDEST_MATRIX = 200
_FAR = 20 * 260  # working days past the horizon, beyond which a period is written as its number
_BY_PERIOD = layout.referral(layout.AVAILABILITY)


@dataclass
class Content:
    """One sheet's rows, each by column key. `extra` holds the headings of further columns, by their keys."""

    sheet: Sheet
    rows: list[dict[Any, Any]] = field(default_factory=list)
    extra: dict[Any, str] = field(default_factory=dict)


def workspace_rows(workspace: Workspace) -> tuple[Data, list[Content]]:
    """The settings by their paths, and the other sheets."""
    data = workspace.to_data()
    entities = [*workspace.projects, *workspace.task_by_id.values()]
    taken = {fold(name) for each in entities for name in (each.id, each.label)}
    projects = data.get("projects", [])
    people, competences = _people(workspace, data.get("people", []))
    tasks = [row for project in projects for row in _task_rows(project, workspace.calendar, taken)]
    return _settings(workspace, data), [
        Content(layout.PROJECTS, [_project(each, workspace.calendar, taken) for each in projects]),
        Content(layout.TASKS, tasks),
        people,
        Content(layout.SKILLS, [_learner(each) for each in data.get("skills", [])]),
        Content(layout.RESOURCES, [_without_series(each) for each in data.get("resources", [])]),
        Content(
            layout.GROUPS,
            [_cells(layout.GROUPS, each, workspace.calendar) for each in data.get("groups", [])],
        ),
        competences,
        _availability(workspace.calendar, data),
    ]


def _settings(workspace: Workspace, data: Data) -> Data:
    settings = {}
    for column in layout.SETTING_ROWS.columns:
        section, _, name = column.key.rpartition(".")
        value = (data.get(section, {}) if section else data).get(name)
        settings[column.key] = _cell(column, value, workspace.calendar)
    return settings | {"calendar.start": workspace.calendar.start}


def _learner(holder: Data) -> Data:
    return holder | {"learning": learning_text(holder["learning"])} if "learning" in holder else holder


def _without_series(holder: Data) -> Data:
    """A capacity that varies stands in the sheet Availability."""
    return holder | {"capacity": _BY_PERIOD} if isinstance(holder.get("capacity"), list) else holder


def _people(workspace: Workspace, people: list[Data]) -> tuple[Content, Content]:
    """Plain competences make a matrix beside the people. The others each take a row of their own sheet."""
    skills = workspace.skills if len(workspace.skills) <= _WIDEST_MATRIX else []
    matrix = Content(layout.PEOPLE, extra={("skill", skill.id): _skill_heading(skill.id) for skill in skills})
    listed = Content(layout.COMPETENCES)
    full_time = UnitConverter(workspace, Findings()).full_time
    for person in people:
        row: dict[Any, Any] = ({} if full_time == 1 else {"capacity": 1}) | _without_series(person)
        if full_time == 1 and row.get("capacity") not in (None, _BY_PERIOD):
            row["capacity"] = Percentage(row["capacity"])
        for skill, given in person.get("skills", {}).items():
            if isinstance(given, dict) or not skills:
                listed.rows.append({"person": person["id"], "skill": skill} | _competence(given))
                row["skill", skill] = layout.referral(layout.COMPETENCES)
            else:
                row["skill", skill] = Percentage(given)
        matrix.rows.append(row)
    return matrix, listed


def _skill_heading(id: str) -> str:
    heading = Heading(id)
    is_plain = heading.need == id and heading.forms and not (layout.is_heading(id) or heading.is_period)
    return id if is_plain and not heading.month else NEED_PREFIX + id


def _competence(given: float | Data) -> Data:
    if not isinstance(given, dict):
        return {"level": Percentage(given)}
    if "efficiency" not in given:
        return _learner(given)
    return {"level": Percentage(given["efficiency"]), "learning": USUAL_LEARNING} | _learner(given)


def _availability(calendar: Calendar, data: Data) -> Content:
    rows: list[dict[Any, Any]] = [
        {key: each["id"], **dict(enumerate(each["capacity"], 1))}
        for key, kind in (("person", "people"), ("resource", "resources"))
        for each in data.get(kind, [])
        if isinstance(each.get("capacity"), list)
    ]
    periods = range(1, calendar.periods + 1)
    headings = {period: period_heading(calendar, period) for period in periods}
    return Content(layout.AVAILABILITY, rows, headings if rows or calendar.periods <= 60 else {})


def period_heading(calendar: Calendar, period: int) -> str:
    return f"Period {period} ({wording.period(calendar, period)})"


def _project(project: Data, calendar: Calendar, taken: set[str]) -> Data:
    has_cost = any(MONEY in task.get(field, ()) for task in project["tasks"] for field in ("work", "profile"))
    return _cells(layout.PROJECTS, project, calendar) | {
        "cost": layout.referral(layout.TASKS) if has_cost else None,
        "after": "; ".join(link_text(link["project"], link, taken) for link in project.get("after", [])),
    }


def _task_rows(project: Data, calendar: Calendar, taken: set[str]) -> Iterator[Data]:
    for task in project["tasks"]:
        identity = {"project": project["id"], "id": task["id"], "name": task.get("name")}
        whole = _cells(layout.TASKS, task, calendar)
        whole["after"] = "; ".join(link_text(link["task"], link, taken) for link in task.get("after", []))
        needs = [
            {"skill": need} | _cells(layout.TASKS, task, calendar, need)
            for need in task.get("work") or task.get("profile", ())
        ]
        yield identity | whole | (needs[0] if needs else {})
        yield from (identity | need for need in needs[1:])


def _cells(sheet: Sheet, item: Data, calendar: Calendar, need: str | None = None) -> Data:
    """The cells of an item's fields: those that are given for each need, or without a `need` the others."""
    cells = {}
    for column in sheet.columns:
        if column.described and column.fills in item and bool(column.described.by) == (need is not None):
            value = item[column.fills]
            cells[column.key] = _cell(column, value if need is None else value.get(need), calendar)
    return cells


def _cell(column: Column, value: Any, calendar: Calendar) -> Any:
    if value is None or column.described is None:
        return value
    match column.described.kind:
        case "first day" | "last day":
            return _day(calendar, value, is_last=column.kind == "last day")
        case "share" | "competence":
            return Percentage(value)
        case "ids":
            return lists.names_text(value)
    return lists.pairs_text(value) if isinstance(value, dict) else value


def has_date(calendar: Calendar, period: int) -> bool:
    """A period's number may be so large that it has no date."""
    beyond = period - calendar.periods
    if beyond <= 2:  # validation has seen to these
        return period >= 1
    return beyond * WORKING_DAYS_IN[calendar.period] <= _FAR and calendar.begins(calendar.periods).year < 9900


def _day(calendar: Calendar, period: int, *, is_last: bool) -> Any:
    """The date that stands for a period, or its number where it has no date that reads back."""
    if not has_date(calendar, period) or calendar.begins(period).year < 1901:
        return f"period {period}"
    return calendar.last_day(period) if is_last else calendar.begins(period)
