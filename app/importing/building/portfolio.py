"""Assembles the proposals: projects, their tasks, the links between them, and groups."""

from app.importing.building.builder import Builder, Rows
from app.importing.building.draft import Item
from app.importing.building.links import references
from app.importing.building.proposal_rows import Proposal
from app.importing.building.removals import drop_unlisted, drop_unnamed
from app.importing.building.tasks import add_tasks, link_tasks
from app.importing.building.teams import people_in
from app.importing.building.work import Work
from app.importing.layout import GROUPS, PROJECTS, TASKS
from app.importing.mapping.entries import Entry, Row
from app.importing.mapping.table import WORK_COLUMNS, Table
from app.importing.origins import kind_of
from app.importing.parsers.words import quoted
from app.model import wording
from app.model.fields import synonyms

_OF_PROJECT = ("value", "decision", "department", "project_name")  # columns that a sheet of tasks may have


def add_portfolio(builder: Builder) -> None:
    draft, work = builder.draft, Work(builder)
    for table in builder.tables_of(PROJECTS, TASKS):
        _settle_decisions(table)
    rows = builder.listed(PROJECTS, draft.projects, "project")
    drop_unlisted(builder, PROJECTS, draft.projects)
    task_rows = [each for table in builder.tables_of(TASKS) for each in _task_rows(builder, table)]
    # A sheet of tasks that gives the proposals their values is their list too.
    valued = [table for table in builder.tables_of(TASKS) if table.having("value")]
    drop_unnamed(builder, "projects", valued, {project["id"] for _, _, project in rows + task_rows})
    proposals = _proposals(builder, work, rows, task_rows)
    for proposal in proposals:
        proposal.prepare()
    tasks = add_tasks(builder, task_rows, work)
    for proposal in proposals:
        proposal.add_work()
    work.finish()
    for proposal in proposals:
        proposal.finish()
    _report_bare(builder, [each.project for each in proposals if each.is_bare])
    link_tasks(builder, tasks)
    for table, row, project in rows + task_rows:
        _link_project(builder, table, row, project)
    _note_fields_from_tasks(builder, task_rows)
    priced = {*draft.origins.priced} - builder.sources | {table.source for table in work.priced}
    draft.origins.priced = sorted(priced)
    _warn_of_missing_values(builder)
    _warn_of_losses(builder, rows)
    _add_groups(builder)


def _proposals(builder: Builder, work: Work, rows: Rows, task_rows: Rows) -> list[Proposal]:
    projects = {project["id"]: project for _, _, project in rows + task_rows}
    found = {id: Proposal(builder, work, project) for id, project in projects.items()}
    for table, row, project in rows:
        found[project["id"]].rows.append((table, row))
    for table, row, project in task_rows:
        found[project["id"]].task_rows.append((table, row))
    return list(found.values())


def _settle_decisions(table: Table) -> None:
    """Yes means must do. No means won't do under Decision, but only that it is open under Mandatory."""
    for entry in (row.entries["decision"] for row in table.rows if row.get("decision") in ("yes", "no")):
        is_verdict = entry.heading.forms and entry.heading.forms[-1] in synonyms.VERDICT
        entry.value = "in" if entry.value == "yes" else "out" if is_verdict else "open"


def _task_rows(builder: Builder, table: Table) -> Rows:
    """Each row with its project. Without a list of projects, these rows bring them in."""
    found = Rows()
    may_add = not builder.tables_of(PROJECTS)
    project, has_cell = None, False
    for row in table.rows:
        if entry := row.entries.get("project") or row.entries.get("project_name"):
            project, has_cell = _project_in(builder, entry, may_add=may_add), True
        elif not table.having("project", "project_name"):
            if not (project := _sole_project(builder, table, may_add=may_add)):
                return []
        elif not has_cell:
            builder.findings.error(row.place, "names no project")
        else:
            builder.findings.warn(
                table.place(), "a row that names no project belongs to the project above it"
            )
        if project is not None:
            found.append((table, row, project))
            _fill_project(builder, table, row, project)
    return found


def _tasks_may_give(builder: Builder, project: Item, key: str) -> bool:
    """Beside a list of proposals, a task's row can only add the value and what is required."""
    return key in ("value", "requires") or not _is_in_a_list(builder, project)


def _is_in_a_list(builder: Builder, project: Item) -> bool:
    source = builder.draft.origins.source("projects", project["id"])
    return bool(builder.tables_of(PROJECTS)) or kind_of(source) == PROJECTS.key


def _tasks_may_clear(builder: Builder, project: Item, key: str) -> bool:
    """An empty cell beside a task leaves alone what the list of proposals gave."""
    is_own = key in builder.draft.origins.from_tasks.get(project["id"], ())
    is_restated = any(table.having(key) for table in builder.tables_of(PROJECTS))
    return is_own or is_restated or not _is_in_a_list(builder, project)


def _fill_project(builder: Builder, table: Table, row: Row, project: Item) -> None:
    for key in _OF_PROJECT:
        if (key == "project_name" and "project" not in row.entries) or not table.having(key):
            continue
        name = key.removeprefix("project_")
        if _tasks_may_clear(builder, project, name):
            project.forget(name)
        if (given := row.entries.get(key)) and _tasks_may_give(builder, project, name):
            builder.draft.put(project, name, builder.converter.value(given), given.place)


def _note_fields_from_tasks(builder: Builder, task_rows: Rows) -> None:
    sheets = {table.grid.name for table in builder.tables_of(TASKS)}
    for id, project in {project["id"]: project for _, _, project in task_rows}.items():
        builder.draft.origins.from_tasks.pop(id, None)
        if keys := [key for key, place in project.places.items() if place.sheet in sheets]:
            builder.draft.origins.from_tasks[id] = keys


def _project_in(builder: Builder, entry: Entry, *, may_add: bool) -> Item | None:
    projects = builder.draft.projects
    if not entry.value:
        return None
    if may_add and not projects.knows(entry.value):
        return projects.mark_listed(entry.value, entry.place._replace(column=0))
    return builder.draft.find(projects, "project", entry.value, entry.place)


def _sole_project(builder: Builder, table: Table, *, may_add: bool) -> Item | None:
    """A sheet of tasks that names no project is one project's, and is called after it."""
    projects, title = builder.draft.projects, table.grid.title
    if projects.knows(title):
        return builder.draft.find(projects, "project", title, table.place())
    if may_add:
        return projects.mark_listed(title, table.place())
    if len(projects.items) == 1:
        return next(iter(projects.items.values()))
    builder.findings.error(table.place(), "no column says which project each task belongs to", "map")
    return None


def _report_bare(builder: Builder, bare: list[Item]) -> None:
    """A proposal that needs nothing would always be chosen, so among others that do, it is an oversight."""
    has_needs = any(
        table.having("cost", *WORK_COLUMNS) and table.rows for table in builder.tables_of(PROJECTS, TASKS)
    )
    is_confused = any(error.topic == "map" for error in builder.findings.errors)
    for project in bare:
        if has_needs and project.get("decision") != "out" and not is_confused:
            message = f"{quoted(project.label)} has no tasks, effort or cost; give it some, or a cost of 0"
            builder.findings.error(project.place, message)
    if bare and not has_needs:
        names = wording.listing(project.label for project in bare)
        builder.findings.warn(
            None, f"No sheet gives tasks, effort or a cost for {names}, so they need nothing", "map"
        )


def _project_list(builder: Builder, entry: Entry | None) -> list[tuple[str, Item]]:
    projects = builder.draft.projects
    return [
        (each["id"], terms)
        for each, terms in references(builder, entry, "project", projects.find_or_dropped, projects.names)
    ]


def _put_ids(builder: Builder, item: Item, key: str, entry: Entry | None) -> None:
    found = _project_list(builder, entry)
    if entry and any(terms for _, terms in found):
        builder.findings.error(entry.place, "a link type or a lag belongs in the column After")
    elif entry and found:
        builder.draft.put(item, key, [id for id, _ in found], entry.place)


def _link_project(builder: Builder, table: Table, row: Row, project: Item) -> None:
    if table.having("requires"):
        may_clear = table.sheet is PROJECTS or _tasks_may_clear(builder, project, "requires")
        if may_clear and not builder.is_from_missing_tasks(table, project, "requires"):
            project.forget("requires")
        _put_ids(builder, project, "requires", row.entries.get("requires"))
    if table.having("excluded_people"):
        project.forget("excluded")
        if people := people_in(builder, row.entries.get("excluded_people")):
            place = row.entries["excluded_people"].place
            builder.draft.put(project, "excluded", [person["id"] for person in people], place)
    if table.sheet is PROJECTS and table.having("after"):
        project.forget("after")
        links = [
            Item([("project", id), *terms.items()], terms.place)
            for id, terms in _project_list(builder, row.entries.get("after"))
        ]
        if links:
            builder.draft.put(project, "after", links, row.entries["after"].place)


def _warn_of_missing_values(builder: Builder) -> None:
    projects = builder.draft.projects.listed.values()
    worthless = [each for each in projects if "value" not in each and each.get("decision", "open") == "open"]
    unread = {
        row.place
        for table in builder.tables_of(PROJECTS)
        for row in table.rows
        if "value" in row.entries and row.get("value") is None
    }
    worthless = [each for each in worthless if each.place not in unread]  # those have an error already
    if worthless and builder.converter.frame.goal.value:
        place = worthless[0].place
        names = wording.listing(each.label for each in worthless)
        topic = None if any(table.having("value") for table in builder.tables_of(PROJECTS, TASKS)) else "map"
        builder.findings.warn(
            place and place._replace(row=0), f"no value is given for {names}, so it is 0", topic
        )


def _warn_of_losses(builder: Builder, rows: Rows) -> None:
    """Votes or points that are set against money would leave every proposal out."""
    priced = [
        (row.get("value").number, row.get("cost").number)
        for _, row, project in rows
        if row.get("value") and row.get("cost") and project.get("decision") != "in"
    ]
    if len(priced) > 1 and builder.converter.frame.goal.cost and all(value < cost for value, cost in priced):
        message = (
            "Every proposal costs more than its value, so none would be chosen. If the value is not money, "
            "set a budget and aim for the most value within it, with a weight of 0 for cost"
        )
        builder.findings.warn(None, message, "set")


def _add_groups(builder: Builder) -> None:
    groups = builder.draft.groups
    for table, row, group in builder.listed(GROUPS, groups, "group"):
        if table.having("projects"):
            group.forget("projects")
        _put_ids(builder, group, "projects", row.entries.get("projects"))
        group.setdefault("projects", [])
    drop_unlisted(builder, GROUPS, groups)
