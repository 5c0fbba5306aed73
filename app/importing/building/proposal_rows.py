"""What a proposal's own row gives to its tasks: dates, a cost, and work if no tasks are listed elsewhere.

An update first removes from the tasks what the row gave them before. It then applies the sheets, and gives
the tasks what the row says now, or said last if its sheet is not in the import.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from app.importing.building.builder import Builder
from app.importing.building.costs import Amounts, first_with_span, restore, spend, take_money, total
from app.importing.building.draft import Item
from app.importing.building.rows import has_date
from app.importing.building.work import Work
from app.importing.findings import Place
from app.importing.layout import TASKS
from app.importing.mapping.entries import Entry, Row
from app.importing.mapping.table import MONEY, Table
from app.importing.origins import ProposalRow
from app.importing.parsers.words import quoted, same
from app.model import wording

_TIGHTER: dict[str, Callable[..., int]] = {"earliest": max, "deadline": min, "latest_start": min}
# What a proposal's row can say about its one task: of the whole of it, and of its work in a skill.
_OF_TASK = {each.key for each in TASKS.columns if each.direct} - {"id", "name"}
_OF_NEED = {each.key for each in TASKS.columns if each.described and each.described.by}
_NOUNS = {"earliest": "earliest start", "deadline": "deadline", "latest_start": "latest start"}


def only_task(project: Item) -> Item:
    if not project.get("tasks"):
        project["tasks"] = [Item([("id", f"{project['id']}.1")], project.place)]
    task: Item = project["tasks"][0]
    return task


def bound_tasks(project: Item, row: ProposalRow, key: str, places: Mapping[str, Place]) -> None:
    """Apply one of the proposal's dates to its tasks, and record each date of their own that it overrules."""
    overruled = row.overruled[key] = {}
    if (bound := row.dates[key]) is None:
        return
    for task in _bounded(project, key):
        if _TIGHTER[key](task.get(key, bound), bound) != bound:
            continue
        if key in task:
            overruled[task["id"]] = task[key]
        if key in places and task.get(key) != bound:
            task.places[key] = places[key]
        task[key] = bound


def _bounded(project: Item, key: str) -> list[Item]:
    """A proposal starts with its first task, so a latest start binds that one alone."""
    tasks: list[Item] = project.get("tasks", [])
    return tasks[:1] if key == "latest_start" else tasks


def _gives_work(row: Row) -> bool:
    return bool(row.needs or row.periods or row.entries.keys() & {"effort", "profile", "skill", "duration"})


def _needs_something(project: Item) -> bool:
    return any(task.get(key) for task in project.get("tasks", []) for key in ("work", "profile", "duration"))


@dataclass
class Proposal:
    """A project with its rows in this import, from the sheets of proposals and from those of tasks."""

    builder: Builder
    work: Work
    project: Item
    rows: list[tuple[Table, Row]] = field(default_factory=list)
    task_rows: list[tuple[Table, Row]] = field(default_factory=list)
    is_bare: bool = False  # whether this import leaves it with nothing to do

    def prepare(self) -> None:
        """Call before the rows of tasks are applied."""
        builder, project = self.builder, self.project
        self._id, self._is_new = project["id"], not project.get("tasks")
        self._note = builder.draft.origins.rows.get(self._id) or ProposalRow()
        self._has_work = any(_gives_work(row) for _, row in self.rows)
        self._costs = list(self._entries("cost"))
        self._is_scheduled = not builder.scheduled.isdisjoint(map(same, (self._id, project.label)))
        self._had_needs = _needs_something(project)
        self._follow_removed_tasks()
        self._is_apart = self._has_tasks_elsewhere()
        self._was_one_row = self._is_replacing_own_task()
        self._earlier_dates = dict(self._note.dates)
        self._bounds = [key for key in _TIGHTER if self._is_apart and self._unbind(key)]
        self._money: Amounts = take_money(project)

    def add_work(self) -> None:
        """Without tasks elsewhere, the proposal's own row gives it one task."""
        for table, row in self.rows:
            if not self._is_apart:
                task = only_task(self.project)
                self.work.forget(task, table)
                task.forget(*(key for key in _OF_TASK if table.having(key)))
                for key in row.entries.keys() & _OF_TASK:
                    entry = row.entries[key]
                    self.builder.draft.put(task, key, self.builder.converter.value(entry), entry.place)
                self.work.add(task, table, row)
            elif _gives_work(row):
                self.builder.findings.warn(
                    table.place(), "effort and duration here are not used for projects that list tasks"
                )
            for key, entry in row.entries.items() if self._is_apart else ():
                if key in (_OF_TASK | _OF_NEED) - {*_TIGHTER, "effort", "profile", "duration"}:
                    message = "is not used for projects that list tasks; give it beside each task"
                    self.builder.findings.warn(entry.place._replace(row=0), message)

    def finish(self) -> None:
        """Call once all work is laid out."""
        only_task(self.project)
        for key in self._bounds:
            self._bind(key)
        self._settle_cost()
        for task in self.project["tasks"]:
            self.work.drop_stale_limits(task)
        is_silent = not (self._is_apart or self._has_work or self._costs)
        is_emptied = self._had_needs and not _needs_something(self.project)
        self.is_bare = is_silent and (self._is_new or is_emptied)
        self._take_note()

    def _entries(self, key: str) -> Iterator[Entry]:
        return (row.entries[key] for _, row in self.rows if key in row.entries)

    def _row_has(self, key: str) -> bool:
        """Whether the row has a cell for the field, other than one that refers to a sheet that is missing."""
        return any(
            table.having(key) and (key not in row.elsewhere or self.task_rows) for table, row in self.rows
        )

    def _tasks_have(self, key: str) -> bool:
        return any(table.having(key) for table in {table for table, _ in self.task_rows})

    def _follow_removed_tasks(self) -> None:
        """The sheet that listed the proposal's tasks has come again, without any of them."""
        builder, origins = self.builder, self.builder.draft.origins
        is_listed_again = origins.tasks.get(self._id) in builder.sources
        if self.task_rows or self._is_scheduled or not is_listed_again or builder.choices.keep_missing:
            return
        if self._has_work or self._costs:
            self.project["tasks"], self._note = [], ProposalRow()
            del origins.tasks[self._id]
        else:
            message = f"no sheet lists tasks for {quoted(self.project.label)} now, so it keeps those it has"
            builder.findings.warn(self.rows[0][1].place, message)

    def _has_tasks_elsewhere(self) -> bool:
        tasks = self.project.get("tasks", [])
        if self.task_rows or self._is_scheduled or len(tasks) > 1:
            return True
        if self._has_work:
            return self._note.has_unused_work
        return self._id in self.builder.draft.origins.tasks or any("name" in task for task in tasks)

    def _is_replacing_own_task(self) -> bool:
        """Whether listed tasks now take the place of a sole, unnamed one, such as a proposal's row gives."""
        tasks = self.project.get("tasks", [])
        if len(tasks) != 1 or "name" in tasks[0] or self._id in self.builder.draft.origins.tasks:
            return False
        names = [row.get("id") or row.get("name") for _, row in self.task_rows]
        return any(names) and tasks[0]["id"] not in names

    def _unbind(self, key: str) -> bool:
        """Give the tasks their own dates back. False if the proposal's date is to be left as it is."""
        note, tasks = self._note, _bounded(self.project, key)
        row_has_it, tasks_have_it = self._row_has(key), self._tasks_have(key)
        if key not in note.dates:
            if not (row_has_it or tasks_have_it or self._was_one_row):
                return False
            note.dates[key] = self._likely_bound(key)
            if not (row_has_it or tasks_have_it or note.dates[key]):
                del note.dates[key]
                return False
        if (bound := note.dates[key]) is None:
            return True
        is_kept = all(key in task and _TIGHTER[key](task[key], bound) == task[key] for task in tasks)
        # Someone has overridden the date in a form, or both sheets are here and only the tasks have dates.
        if not row_has_it and (not is_kept or (self.rows and tasks_have_it)):
            return False
        for task in tasks:
            if task.get(key) == bound and (own := note.overruled.get(key, {}).get(task["id"])) is not None:
                task[key] = own
            elif task.get(key) == bound:
                del task[key]
        return True

    def _likely_bound(self, key: str) -> int | None:
        """With no note of where the tasks' dates came from, one that they all share is the proposal's."""
        dates = {task.get(key) for task in _bounded(self.project, key)}
        if self._row_has(key):
            is_meant = bool(self.task_rows or any(self._entries(key)))
        else:
            is_known = self.builder.draft.origins.source("projects", self._id) is not None
            is_meant = self._was_one_row and (is_known or not self._tasks_have(key))
        return dates.pop() if is_meant and len(dates) == 1 else None

    def _bind(self, key: str) -> None:
        note, builder, places = self._note, self.builder, {}
        if self._row_has(key):
            given = {builder.converter.value(entry): entry.place for entry in reversed([*self._entries(key)])}
            bound = note.dates[key] = _TIGHTER[key](periods) if (periods := given.keys() - {None}) else None
            places = {} if bound is None else {key: given[bound]}
        if self._is_scheduled:
            return
        before = note.overruled.get(key, {})
        bound_tasks(self.project, note, key, places)
        if (bound := note.dates[key]) is None or self._is_new:
            return
        label, noun = quoted(self.project.label), _NOUNS[key]
        tasks = _bounded(self.project, key)
        if places and bound != self._earlier_dates.get(key) and all(task[key] != bound for task in tasks):
            message = f"does not move {label}, as the {noun} of each of its tasks is stricter"
            builder.findings.warn(places[key], message)
        for task in tasks if not places else ():
            if note.overruled[key].get(task["id"], bound) not in (bound, before.get(task["id"])):
                calendar = builder.converter.calendar
                when = wording.period(calendar, bound) if has_date(calendar, bound) else f"period {bound}"
                message = f"gives way to the {noun} of {label} in the sheet of proposals, {when}"
                builder.findings.warn(task.places.get(key, task.place), message)

    def _settle_cost(self) -> None:
        """Money that the tasks' own rows give comes first, then the row's cost, and then what they had."""
        note, builder, money = self._note, self.builder, self._money
        was_the_rows = [note.spender] == list(money) or (self._was_one_row and bool(money))
        is_unknown = not note.knows_cost and not was_the_rows
        if has_cell := self._row_has("cost"):
            amounts = [
                amount for entry in self._costs if (amount := builder.converter.value(entry)) is not None
            ]
            note.cost, note.knows_cost = sum(amounts) if amounts else None, True
        elif was_the_rows or note.spender:
            note.cost, note.knows_cost = total(money) if was_the_rows else None, True
        note.spender = None
        if self._tasks_give_cost() or self._is_scheduled:
            for entry in self._costs if not self._is_scheduled else ():
                builder.findings.warn(entry.place, "is not used, as the project's tasks give its cost")
            return
        if money and not self._is_money_replaced(has_cell, was_the_rows, is_unknown):
            restore(self.project, money)
            if self._costs:
                self.work.money(self._costs[0].place)
            for entry in self._costs if not math.isclose(total(money), note.cost or 0) else ():
                builder.findings.warn(entry.place, "is not used, as the project's tasks give its cost")
        elif note.cost is not None:
            self._spend(note.cost)

    def _tasks_give_cost(self) -> bool:
        parts = (task[key] for task in self.project["tasks"] for key in ("work", "profile") if key in task)
        return any(MONEY in part.places for part in parts)

    def _is_money_replaced(self, has_cell: bool, was_the_rows: bool, is_unknown: bool) -> bool:
        origins, cost = self.builder.draft.origins, self._note.cost
        if was_the_rows:
            return True
        if self.task_rows or not self._is_apart:
            tables = {table for table, _ in self.task_rows or self.rows}
            is_same = not self.task_rows and cost is not None and math.isclose(cost, total(self._money))
            return not is_same and (has_cell or any(map(self.work.gives_money, tables)))
        if not has_cell or origins.tasks.get(self._id) in origins.priced:
            return False
        if cost is None:
            return is_unknown and len(self._money) == 1
        return not math.isclose(cost, total(self._money))

    def _spend(self, cost: float) -> None:
        builder, tasks = self.builder, self.project["tasks"]
        place = self._costs[0].place if self._costs else None
        has_work = any(task[key].places for task in tasks for key in ("work", "profile") if key in task)
        if place and has_work and any("rate" in person for person in builder.draft.people.items.values()):
            builder.findings.warn(
                place._replace(row=0), "is counted on top of what people's time costs", "map"
            )
        if not place or self.work.money(place):
            holders = (task for task in tasks if task["id"] in self._money and not self.task_rows)
            spender = next(holders, None) or first_with_span(tasks)
            spend(spender, cost, place)
            self._note.spender = spender["id"]

    def _take_note(self) -> None:
        origins, note, tasks = self.builder.draft.origins, self._note, self.project["tasks"]
        # An exported workbook lists every task, also the one that a proposal's row gave.
        is_exported_row = (
            [(task["id"], task.get("name")) for task in tasks] == [(f"{self._id}.1", None)]
            and any(row.get("id") == tasks[0]["id"] for _, row in self.task_rows)
            and not (self._costs or self._has_work or any(map(self._row_has, _TIGHTER)))
            and self._id not in origins.tasks
        )
        if not self._is_apart or is_exported_row:
            origins.rows.pop(self._id, None)
            origins.tasks.pop(self._id, None)
            return
        note.has_unused_work = self._has_work if self.rows and self.task_rows else note.has_unused_work
        note.has_unused_work |= self._has_work and self._is_scheduled
        origins.rows[self._id] = note
        if self.task_rows:
            origins.tasks[self._id] = self.task_rows[0][0].source
