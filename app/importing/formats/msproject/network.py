"""Turns a document into a schedule. Summary tasks go, and pass their dates, links and work to their tasks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import PurePath

from app.importing.formats.msproject.document import Document, Record, read_document
from app.importing.formats.msproject.schedule import Activity, Link, Schedule, Worker, whole
from app.importing.parsers.numbers import CURRENCIES
from app.model.calendar import working_day_number
from app.model.errors import InputError
from app.model.limits import Limits

_LINK_TYPES: dict[float, str] = {0: "FF", 1: "FS", 2: "SF", 3: "SS"}
_LATE, _START_ON, _FINISH_ON, _START_FROM, _START_BY, _FINISH_FROM, _FINISH_BY = range(1, 8)
# A format is estimated if it is 32 higher.
_ELAPSED_FORMATS, _PERCENT_FORMATS = (4, 6, 8, 10, 12), (19, 20)
_EVENING = 16  # what starts at this hour or later, such as a milestone, begins with the next day
_LINKS_PER_TASK = 10


@dataclass
class _Node:
    """A row of the outline. Its activities are those from `first` up to `end`."""

    record: Record
    name: str
    level: float
    earliest: int
    deadline: int | None
    first: int
    end: int = 0


def read_schedule(file: str, text: str, limits: Limits) -> Schedule:
    document = read_document(text)
    limits.check_count("tasks", len(document.tasks))
    return _Reader(file, document, limits).read()


class _Reader:
    def __init__(self, file: str, document: Document, limits: Limits) -> None:
        project, stem = document.project, PurePath(file).stem
        title = project.text("Title")
        self.document, self.room = document, _LINKS_PER_TASK * limits.tasks
        self.nodes: dict[str, _Node] = {}
        self.schedule = Schedule(
            file,
            stem,
            stem if re.fullmatch(r"(Pro[jy]e\w{1,3}|Progetto) ?\d*|", title) else title,  # a new file's title
            project.text("CurrencyCode") or CURRENCIES.get(project.text("CurrencySymbol").casefold(), ""),
            (max(project.number("MinutesPerDay"), 0) or 480) / 60,
        )

    def read(self) -> Schedule:
        self._outline(list(self._active_tasks()))
        if not self.schedule.activities:
            raise InputError("the file has no tasks")
        self._assign()
        self._link()
        self._note_calendars()
        self.schedule.settle()
        return self.schedule

    def _active_tasks(self) -> Iterator[Record]:
        for task in self.document.tasks:
            if task.text("UID") == "0" and not task.number("OutlineLevel"):  # the project's own row
                continue
            if task.flag("ExternalTask") or not task.flag("Active", True):
                self.schedule.lose("inactive tasks and those of other files", _label(task))
            else:
                yield task

    def _outline(self, tasks: list[Record]) -> None:
        activities, above = self.schedule.activities, list[_Node]()
        starts = [moment for task in tasks if (moment := task.moment("Start"))]
        start = _day(self.document.project.moment("StartDate") or min(starts, default=datetime.today()))
        for task, following in zip(tasks, [*tasks[1:], None], strict=False):
            level = task.number("OutlineLevel", 1)
            while above and above[-1].level >= level:
                above.pop().end = len(activities)
            inherited = (above[-1].earliest, above[-1].deadline) if above else (start, None)
            node = _Node(task, _label(task), level, *inherited, len(activities))
            uid = task.text("UID") or task.text("ID") or f"row {len(self.nodes) + 1}"
            if self.nodes.setdefault(uid, node) is not node:
                raise InputError(f"{self.nodes[uid].name} and {node.name} have the same UID, {uid}")
            days = self._days(task)
            latest_start = self._constrain(node, whole(days), is_top=not above or node.earliest == start)
            above.append(node)
            if following is not None and following.number("OutlineLevel", 1) > level:
                self.schedule.lose(
                    "summary tasks, whose links and dates pass to the tasks under them", node.name
                )
                continue
            begins = _day(moment) if (moment := task.moment("Start")) else None
            activities.append(
                Activity(uid, node.name, days, begins, node.earliest, latest_start, node.deadline)
            )
            if task.number("PercentComplete"):
                self.schedule.lose("progress so far, so that all the work is planned again", node.name)
        for node in above:
            node.end = len(activities)

    def _days(self, task: Record) -> float:
        start, finish = task.moment("Start"), task.moment("Finish")
        is_elapsed = task.number("DurationFormat") % 32 in _ELAPSED_FORMATS
        if start and finish and (is_elapsed or not task.text("Duration")):
            return max(_day(finish, evening=12) - _day(start), 0)
        return self._working_days(task.hours("Duration"), is_elapsed)

    def _working_days(self, hours: float, is_elapsed: bool) -> float:
        return hours / 24 * 5 / 7 if is_elapsed else hours / self.schedule.hours_per_day

    def _constrain(self, node: _Node, days: int, *, is_top: bool) -> int | None:
        """Narrow the node's window, and give its latest start. A date may lie before the project's start."""
        task = node.record
        kind, moment = task.number("ConstraintType"), task.moment("ConstraintDate")
        ends = [node.deadline, _end(deadline) if (deadline := task.moment("Deadline")) else None]
        begins = None
        if task.flag("Manual") and (start := task.moment("Start")):
            begins = _day(start)
        elif moment and kind in (_START_ON, _START_FROM):
            begins = _day(moment)
        elif moment and kind in (_FINISH_ON, _FINISH_FROM):
            begins = _end(moment) - days
        if begins is not None:
            is_pinned = task.flag("Manual") or kind in (_START_ON, _FINISH_ON)
            node.earliest = begins if is_top and is_pinned else max(begins, node.earliest)
        if moment and kind in (_FINISH_ON, _FINISH_BY):
            ends.append(_end(moment))
        node.deadline = min((end for end in ends if end is not None), default=None)
        if kind == _LATE:
            self.schedule.lose("“as late as possible”", node.name)
        return _day(moment) if moment and kind in (_START_ON, _START_BY) else None

    def _under(self, node: _Node) -> list[Activity]:
        self._spend(node.end - node.first)
        return self.schedule.activities[node.first : node.end]

    def _spend(self, count: int) -> None:
        self.room -= count
        if self.room < 0:
            raise InputError("it has too many links and assignments, counting those of summary tasks")

    def _share_out(self, node: _Node, cost: float, resource: str = "", hours: float = 0) -> None:
        activities = self._under(node)
        total = sum(each.days for each in activities)
        for each in activities:
            share = each.days / total if total else 1 / len(activities)
            each.cost += share * cost
            if share * hours:
                each.hours[resource] = each.hours.get(resource, 0) + share * hours

    def _assign(self) -> None:
        schedule = self.schedule
        resources = {each.text("UID"): each for each in self.document.resources if each.text("UID") != "0"}
        for each in resources.values():
            if each.text("Name") and _works(each):
                self._employ(each)
        for node in self.nodes.values():
            if cost := node.record.money("FixedCost"):
                self._share_out(node, cost)
        for assignment in self.document.assignments:
            if not (task := self.nodes.get(assignment.text("TaskUID"))):
                continue
            if not (resource := resources.get(assignment.text("ResourceUID"))):
                if assignment.hours("Work"):
                    schedule.lose("work that is assigned to nobody, of which the duration stays", task.name)
            elif not _works(resource):
                self._share_out(task, assignment.money("Cost"))
                schedule.lose("materials and cost resources, of which the cost stays", _label(resource))
            else:
                self._book(task, resource, assignment)

    def _employ(self, resource: Record) -> None:
        size, rate = max(resource.number("MaxUnits", 1), 0), max(resource.number("StandardRate"), 0)
        self.schedule.workers[_label(resource, "Resource")] = Worker(resource.text("Group"), size, rate)

    def _book(self, task: _Node, resource: Record, assignment: Record) -> None:
        name, units = _label(resource, "Resource"), max(assignment.number("Units", 1), 0)
        hours = assignment.hours("Work") if assignment.text("Work") else units * task.record.hours("Duration")
        self._share_out(task, units * resource.money("CostPerUse"), name, hours)
        self._employ(resource)
        if assignment.number("WorkContour") or assignment.number("Delay"):
            self.schedule.lose("how work is spread within a task", task.name)
        if resource.number("OvertimeRate") or len(resource.within("Rates", "rate")) > 1:
            self.schedule.lose("overtime rates and rates that change", name)

    def _link(self) -> None:
        for node in self.nodes.values():
            for link in node.record.each("PredecessorLink", "link"):
                before = self.nodes.get(link.text("PredecessorUID"))
                kind = _LINK_TYPES.get(link.number("Type", 1))
                if not before or not kind or link.flag("CrossProject") or _are_nested(before, node):
                    self.schedule.lose("links to other files, to absent tasks or within a summary", node.name)
                    continue
                lag = self._lag(link, before)
                predecessors, successors = self._under(before), self._under(node)
                if kind[0] == "S":
                    predecessors = [min(predecessors, key=lambda each: each.start or 0)]
                if kind[1] == "F":
                    successors = [max(successors, key=lambda each: (each.start or 0) + each.days)]
                self._spend(len(predecessors) * len(successors))
                for successor in successors:
                    successor.links += [Link(each, kind, lag) for each in predecessors]

    def _lag(self, link: Record, predecessor: _Node) -> float:
        """A lag is saved in tenths of a minute, or as a percentage of the predecessor's duration."""
        lag, format = link.number("LinkLag"), link.number("LagFormat") % 32
        if format in _PERCENT_FORMATS:
            return lag / 100 * self._days(predecessor.record)
        return self._working_days(lag / 600, format in _ELAPSED_FORMATS)

    def _note_calendars(self) -> None:
        for calendar in self.document.project.within("Calendars", "calendar"):
            days = calendar.within("WeekDays", "day")
            is_unusual = any(
                not (kind := day.number("DayType")) or day.flag("DayWorking") == (kind in (1, 7))
                for day in days
            )
            if is_unusual or calendar.within("Exceptions", "day off"):
                what = "days off and working weeks other than Monday to Friday"
                self.schedule.lose(what, _label(calendar, "Calendar"))


def _works(resource: Record) -> bool:
    return resource.number("Type", 1) == 1 and not resource.flag("IsCostResource")


def _are_nested(one: _Node, other: _Node) -> bool:
    return one is not other and max(one.first, other.first) < min(one.end, other.end)


def _label(record: Record, noun: str = "Task") -> str:
    return record.text("Name")[:400] or f"{noun} {record.text('UID')[:20]}"


def _day(moment: datetime, evening: int = _EVENING) -> int:
    return working_day_number(moment.date() + timedelta(moment.hour >= evening))


def _end(moment: datetime) -> int:
    return _day(moment, evening=0)
