"""Assembles the rows of Tasks sheets into each project's tasks, and links them."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from itertools import count

from app.importing.building.builder import Builder, Rows
from app.importing.building.draft import Item, Register
from app.importing.building.links import references
from app.importing.building.work import Work
from app.importing.layout import TASKS
from app.importing.mapping.entries import Row
from app.importing.mapping.table import WORK_COLUMNS, Table
from app.importing.parsers.words import same


@dataclass(eq=False)
class _Task:
    project: Item
    given_id: str | None
    rows: list[tuple[Table, Row]] = field(default_factory=list)
    item: Item = field(default_factory=Item)

    @property
    def name(self) -> str | None:
        return next((row.get("name") for _, row in self.rows if row.get("name")), None)


def add_tasks(builder: Builder, rows: Rows, work: Work) -> list[_Task]:
    """A project that the rows mention has these tasks and no others, unless missing ones are kept."""
    tasks = _grouped(rows)
    _identify(builder, tasks)
    for task in tasks:
        for table, _ in task.rows[:1]:
            work.forget(task.item, table)
            if table.having("name"):
                task.item.forget("name")
        for table, row in task.rows:
            entry = row.entries.get("name")
            if entry and (
                "name" not in task.item.places or same(entry.value or "") != same(task.item["name"])
            ):
                builder.draft.put(task.item, "name", entry.value, entry.place)
            builder.fill(task.item, table, row)
        for table, row in task.rows:
            work.add(task.item, table, row)
            if "cost" in row.entries:
                work.add_cost(task.item, row.entries["cost"])
        _warn_of_milestone(builder, task)
    return tasks


def _grouped(rows: Rows) -> list[_Task]:
    """Rows with one project and one id or name are one task. A row with neither continues the one above."""
    tasks: dict[object, _Task] = {}
    above: tuple[Table, _Task] | None = None
    for table, row, project in rows:
        id, name = row.get("id"), row.get("name")
        if id or name:
            key: object = project["id"], id, None if id else same(name)
            if not id and above and above[1].project is project and same(above[1].name or "") == same(name):
                key = None
        elif table.having("id", "name"):
            goes_on = (
                above and above[0] is table and above[1].project is project and "project" not in row.entries
            )
            key = None if goes_on else row.place
        else:
            key = project["id"], row.get("earliest"), row.get("deadline"), row.get("duration")
        task = above[1] if key is None and above else tasks.setdefault(key, _Task(project, id))
        task.rows.append((table, row))
        above = table, task
    return list(tasks.values())


def _identify(builder: Builder, tasks: list[_Task]) -> None:
    """Give each task its item and an id that is unique in the workspace, even where projects count from 1."""
    projects = builder.draft.projects.items
    mentioned = {task.project["id"] for task in tasks}
    before = {id: {task["id"]: task for task in projects[id].get("tasks", [])} for id in mentioned}
    named = {id: {same(task.label): task for task in reversed(each.values())} for id, each in before.items()}
    elsewhere = {task["id"] for id in projects.keys() - mentioned for task in projects[id].get("tasks", [])}
    given = Counter(task.given_id for task in tasks if task.given_id)
    are_local = max(given.values(), default=0) > 1 or not elsewhere.isdisjoint(given)
    taken = elsewhere | {id for each in before.values() for id in each} | (set() if are_local else set(given))
    numbers = {id: count(1) for id in mentioned}
    for id in mentioned:
        projects[id]["tasks"] = []
    for task in tasks:
        project = task.project["id"]
        old = before[project]
        if task.given_id:
            id = (
                f"{project}.{task.given_id}"
                if are_local or f"{project}.{task.given_id}" in old
                else task.given_id
            )
            id = task.given_id if task.given_id in old else id
        elif (match := named[project].get(same(task.name or ""))) and match["id"] in old:
            id = match["id"]
        else:
            unnamed = (
                id for id, each in old.items() if not task.name and "name" not in each and id not in given
            )
            free = (each for number in numbers[project] if (each := f"{project}.{number}") not in taken)
            id = next(unnamed, None) or next(free)
        taken.add(id)
        task.item = old.pop(id, None) or Item([("id", id)])
        task.item.place = task.rows[0][1].place
        task.project["tasks"].append(task.item)
    for id in mentioned if builder.choices.keep_missing else ():
        projects[id]["tasks"] += before[id].values()


def _warn_of_milestone(builder: Builder, task: _Task) -> None:
    table, row = task.rows[0]
    says_nothing = not any(
        each.entries.keys() & {"effort", "profile", "cost", "duration", "skill"} or each.needs or each.periods
        for _, each in task.rows
    )
    if says_nothing and not task.item.keys() & {"work", "profile", "duration"}:
        if table.having(*WORK_COLUMNS, "duration", "cost"):
            builder.findings.warn(row.place, "has no effort and no duration, so it is a milestone")
        else:
            builder.findings.error(table.place(), "no column gives the tasks' effort or duration", "map")


class _Finder:
    """Finds the task that a cell names. It may be one that this import renames or removes."""

    def __init__(self, builder: Builder, tasks: list[_Task]) -> None:
        self._projects, base = builder.draft.projects, builder.draft.base
        self.within = {id: Register(project["tasks"]) for id, project in self._projects.items.items()}
        self._everywhere = Register(task for each in self.within.values() for task in each.items.values())
        self._given = {(task.project["id"], task.given_id): task.item for task in tasks}
        self._former, self._linked = dict[str, Register](), set[tuple[str, str]]()
        for project in base.projects if base else ():
            items = (Item([("id", task.id), ("name", task.name)]) for task in project.tasks)
            self._former[project.id] = Register(items)
            self._linked |= {(project.id, link.task) for task in project.tasks for link in task.after}
        self._former_anywhere = Register(t for each in self._former.values() for t in each.items.values())

    def find(self, project: str, name: str) -> Item | None:
        """A name is looked for in the task's own project, then in all, and then as "project: task"."""
        if found := self._in(project, name):
            return found
        # A link is lost with its task. It must not pass to a namesake in another project.
        if (former := self._formerly_in(project, name)) and (project, former["id"]) in self._linked:
            return former
        if found := self._everywhere.find(name):
            return found
        parts = re.fullmatch(r"(.+?) ?[:/>!.] ?(.+)", name[:1100])
        if parts and (other := self._projects.find_or_dropped(parts[1])):
            return self._in(other["id"], parts[2]) or self._formerly_in(other["id"], parts[2])
        return former or self._former_anywhere.find(name)

    def _in(self, project: str, name: str) -> Item | None:
        found = self._given.get((project, name)) or self._everywhere.items.get(name)
        return found or (self.within[project].find(name) if project in self.within else None)

    def _formerly_in(self, project: str, name: str) -> Item | None:
        tasks = self._former.get(project, Register())
        return tasks.find(name) or tasks.items.get(f"{project}.{name}")


def link_tasks(builder: Builder, tasks: list[_Task]) -> None:
    if not any(table.having("after") for table in builder.tables_of(TASKS)):
        return
    finder = _Finder(builder, tasks)
    for task in tasks:
        project, links = task.project["id"], dict[object, Item]()
        for table, row in task.rows:
            if table.having("after"):
                task.item.forget("after")
            entry = row.entries.get("after")
            found = references(
                builder, entry, "task", partial(finder.find, project), finder.within[project].names
            )
            for position, (target, link) in enumerate(found):
                link |= {"task": target["id"]} | _terms_in_columns(builder, row)
                is_again = row is not task.rows[0][1] and link in links.values()
                if entry and not is_again:
                    links[row.place, position] = link
                    task.item.places.setdefault("after", entry.place)
        if links:
            task.item["after"] = list(links.values())


def _terms_in_columns(builder: Builder, row: Row) -> dict[str, object]:
    keys = {"link_type": "type", "min_lag": "min_lag", "max_lag": "max_lag"}
    terms = {
        name: builder.converter.value(row.entries[key]) for key, name in keys.items() if key in row.entries
    }
    return {name: value for name, value in terms.items() if value is not None}
