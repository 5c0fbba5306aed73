"""A workspace's JSON data taken apart into rows, and put together again."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from pydantic import BaseModel
from sqlalchemy import ColumnElement, Table, and_, bindparam, delete, insert, select, update
from sqlalchemy.orm import Session

from app.model.workspace import Competence, Group, Person, Project, Resource, Skill, Task
from app.store import tables
from app.store.former_ids import remember_ids
from app.store.tables import Json


@dataclass(frozen=True)
class Layout:
    """How one kind of item lies in its table. Columns that it does not name are left alone by a save."""

    row_type: type[tables.Row]
    model: type[BaseModel]
    parents: tuple[str, ...] = ()

    @property
    def table(self) -> Table:
        return cast(Table, self.row_type.__table__)

    @cached_property
    def key(self) -> list[str]:
        return [column.name for column in self.table.primary_key if column.name != "workspace_id"]

    @cached_property
    def fields(self) -> list[str]:
        return [name for name in self.model.model_fields if name in self.table.columns]

    def to_row(self, item: Json, position: int, **parents: str) -> Json:
        details = {name: value for name, value in item.items() if name not in self.fields}
        columns = {name: item.get(name) for name in self.fields}
        return {**parents, **columns, "position": position, "details": details}

    def to_item(self, row: Json) -> Json:
        return {**{name: row[name] for name in self.fields if row[name] is not None}, **row["details"]}

    def read(self, session: Session, workspace_id: str) -> list[Json]:
        names = [*self.parents, *self.fields, "position", "details"]
        columns = self.table.columns
        query = select(*(columns[name] for name in names)).where(columns.workspace_id == workspace_id)
        return [dict(zip(names, row, strict=True)) for row in session.execute(query.order_by("position"))]


LISTS = {
    "skills": Layout(tables.SkillRow, Skill),
    "people": Layout(tables.PersonRow, Person),
    "resources": Layout(tables.ResourceRow, Resource),
    "projects": Layout(tables.ProjectRow, Project),
    "groups": Layout(tables.GroupRow, Group),
}
TASKS = Layout(tables.TaskRow, Task, ("project_id",))
COMPETENCES = Layout(tables.CompetenceRow, Competence, ("person_id", "skill_id"))


def outline(data: Json) -> Json:
    """A workspace's data with its lists emptied, which still shows which of them were given."""
    return {name: [] if name in LISTS else value for name, value in data.items()}


def read_parts(session: Session, workspace_id: str, outline: Json) -> Json:
    """A workspace's data. A save during the read can leave parts without a parent; the caller notices."""
    lists = {name: list(map(each.to_item, each.read(session, workspace_id))) for name, each in LISTS.items()}
    tasks = {project["id"]: project["tasks"] for project in lists["projects"]}
    for row in TASKS.read(session, workspace_id):
        tasks.get(row["project_id"], []).append(TASKS.to_item(row))
    skills = {person["id"]: person.get("skills", {}) for person in lists["people"]}
    for row in COMPETENCES.read(session, workspace_id):
        given = row["efficiency"] if row["details"] is None else COMPETENCES.to_item(row)
        skills.get(row["person_id"], {})[row["skill_id"]] = given
    return {name: lists.get(name, value) for name, value in outline.items()}


def write_parts(session: Session, workspace_id: str, data: Json) -> None:
    """Make the rows match the data, and touch none that already do."""
    leftovers = [(layout, _write(session, workspace_id, layout, rows)) for layout, rows in _rows(data)]
    # Deleting comes last, so that a task can move out of a project that goes.
    for layout, rows in leftovers:
        if rows:
            statement = delete(layout.table).where(_by_key(layout, workspace_id))
            session.execute(statement, [_key_parameters(layout, row) for row in rows])
            if layout is not COMPETENCES:
                remember_ids(session, workspace_id, layout.table.name, (row["id"] for row in rows))


def _rows(data: Json) -> Iterator[tuple[Layout, list[Json]]]:
    """Each table's rows, parents first."""
    for name, layout in LISTS.items():
        yield layout, [layout.to_row(_emptied(item), n) for n, item in enumerate(data.get(name, []))]
    tasks = [
        TASKS.to_row(task, position, project_id=project["id"])
        for project in data.get("projects", [])
        for position, task in enumerate(project["tasks"])
    ]
    yield TASKS, tasks
    yield COMPETENCES, [row for person in data.get("people", []) for row in _competences(person)]


def _emptied(item: Json) -> Json:
    """A project without its tasks, or a person without their skills: those have rows of their own."""
    return item | {name: type(item[name])() for name in ("tasks", "skills") if name in item}


def _competences(person: Json) -> Iterator[Json]:
    for position, (skill, given) in enumerate(person.get("skills", {}).items()):
        parents = {"person_id": person["id"], "skill_id": skill}
        if isinstance(given, dict):
            yield COMPETENCES.to_row(given, position, **parents)
        else:
            yield COMPETENCES.to_row({"efficiency": given}, position, **parents) | {"details": None}


def _write(session: Session, workspace_id: str, layout: Layout, rows: list[Json]) -> list[Json]:
    """Insert and update one table's rows, and give the stored ones that are no longer wanted."""
    stored = {tuple(row[name] for name in layout.key): row for row in layout.read(session, workspace_id)}
    added, changed = [], []
    for row in rows:
        before = stored.pop(tuple(row[name] for name in layout.key), None)
        if before is None:
            added.append(row | {"workspace_id": workspace_id})
        elif before != row or repr(before["details"]) != repr(row["details"]):  # the order of keys counts too
            values = {name: value for name, value in row.items() if name not in layout.key}
            changed.append(values | _key_parameters(layout, row))
    if added:
        session.execute(insert(layout.table), added)
    if changed:
        session.execute(update(layout.table).where(_by_key(layout, workspace_id)), changed)
    return list(stored.values())


def _by_key(layout: Layout, workspace_id: str) -> ColumnElement[bool]:
    columns = layout.table.columns
    return and_(
        columns.workspace_id == workspace_id, *(columns[n] == bindparam(f"key_{n}") for n in layout.key)
    )


def _key_parameters(layout: Layout, row: Json) -> Json:
    return {f"key_{name}": row[name] for name in layout.key}
