"""When each task can run, once links have passed the tasks' own windows along."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import product

from app.model.tolerance import TOLERANCE
from app.model.workspace import Task, Workspace
from app.solve.problem.links import Event, Gap, Link, links_of

Side = tuple[str, bool]  # a task's id, and whether its end is meant rather than its start

_PASSES = 20  # longest lags can narrow windows a step at a time; stopping early only leaves them wider


@dataclass
class Window:
    """Times that hold in every plan which selects the task's project."""

    earliest_start: float
    latest_start: float
    earliest_end: float
    latest_end: float

    @property
    def empty(self) -> bool:
        room = min(self.latest_start - self.earliest_start, self.latest_end - self.earliest_end)
        return room < -TOLERANCE

    def earliest(self, end: bool) -> float:
        return self.earliest_end if end else self.earliest_start

    def latest(self, end: bool) -> float:
        return self.latest_end if end else self.latest_start


class Timing:
    """Tables are by the task's id.

    `given` holds each task's own dates, and `windows` what its length and the links leave of them.
    `least_length` is the shortest span that the task's own fields allow, whoever does the work.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, tasks = workspace, workspace.task_by_id
        self.links = list(links_of(workspace))
        self.least_length = {name: _least_length(workspace, task) for name, task in tasks.items()}
        self.given = {
            name: Window(task.earliest - 1, (task.latest_start or math.inf) - 1, 0, workspace.deadline(task))
            for name, task in tasks.items()
        }

    @cached_property
    def predecessors(self) -> dict[str, list[str]]:
        """The tasks that each task is linked after by links of its own. These form no loop."""
        before: dict[str, list[str]] = {name: [] for name in self.given}
        for link in self.links:
            if link.rule.kind == "after":
                before[link.rule.subject].append(link.rule.other)
        return before

    @cached_property
    def windows(self) -> dict[str, Window]:
        """A project with an empty window can never be done."""
        place = {name: i for i, name in enumerate(TopologicalSorter(self.predecessors).static_order())}
        forward = sorted(self.links, key=lambda link: place[link.after.tasks[0]])
        narrowing = _Narrowing(self._workspace, self)
        for _ in range(_PASSES):
            narrowing.changed = False
            for link in (*forward, *reversed(forward)):
                narrowing.along(link)
            if not narrowing.changed:
                break
        return narrowing.windows

    @cached_property
    def linked(self) -> set[Side]:
        events = (event for link in self.links for event in (link.before, link.after))
        return {(task, event.end) for event in events for task in event.tasks}

    @cached_property
    def pushed_later(self) -> set[Side]:
        """The starts and ends that some link may force to be later."""
        return {(task, gap.later.end) for link in self.links for gap in link.gaps for task in gap.later.tasks}

    @cached_property
    def pulled_earlier(self) -> set[Side]:
        """The starts and ends that some link, or a latest start, may force to be earlier."""
        gaps = (gap for link in self.links for gap in link.gaps)
        pinned = {(name, False) for name, window in self.given.items() if window.latest_start < math.inf}
        return pinned | {(task, gap.earlier.end) for gap in gaps for task in gap.earlier.tasks}

    def between_tasks(self, gap: Gap) -> list[Gap]:
        """Gaps between single tasks that ensure a gap, and may ask for more than it does.

        A project ends before a time if all its tasks do, and likewise starts after one. On the other
        side of a gap any one task would do, and the last or the first is taken.
        """

        def events(event: Event, *, leading: bool) -> list[Event]:
            names = self.outermost(event)
            return [
                Event((name,), event.end) for name in (names if event.end == leading else [names[-event.end]])
            ]

        pairs = product(events(gap.earlier, leading=True), events(gap.later, leading=False))
        return [Gap(earlier, later, gap.lag) for earlier, later in pairs]

    def outermost(self, event: Event) -> list[str]:
        """The tasks that may set an event's time: no link keeps another of its tasks beyond them."""
        if len(event.tasks) == 1:
            return list(event.tasks)
        return [task for task in event.tasks if task not in self._inner[event.end]]

    @cached_property
    def _inner(self) -> dict[bool, set[str]]:
        inner: dict[bool, set[str]] = defaultdict(set)
        project_of = self._workspace.project_of
        for before, after, least, _, _, rule in self.links:
            if rule.kind == "after" and least >= 0 and project_of[rule.other] is project_of[rule.subject]:
                if before.end:
                    inner[True].add(rule.other)
                if not after.end:
                    inner[False].add(rule.subject)
        return inner


def _least_length(workspace: Workspace, task: Task) -> float:
    if task.length is not None:
        return task.length
    if workspace.dedicated:
        return task.min_duration or 0
    paced = (task.work[need] / most for need, most in task.max_per_period.items() if most)
    return max(int(any(task.work.values())), math.ceil(max([task.min_duration or 0, *paced]) - TOLERANCE))


class _Narrowing:
    def __init__(self, workspace: Workspace, timing: Timing) -> None:
        self._workspace, self._least = workspace, timing.least_length
        self.changed = False
        self.windows = {name: Window(-math.inf, math.inf, -math.inf, math.inf) for name in timing.given}
        for name, given in timing.given.items():
            for end in (False, True):
                self._narrow(Event((name,), end), given.earliest(end), given.latest(end))

    def along(self, link: Link) -> None:
        earliest, latest = self._range(link.before)
        self._narrow(link.after, earliest + link.least, latest + link.most)
        # A predecessor in another project is free of the link unless the successor must be done.
        successor = self._workspace.projects[link.project]
        if self._workspace.project_of[link.before.tasks[0]] is successor or successor.decision == "in":
            earliest, latest = self._range(link.after)
            self._narrow(link.before, earliest - link.most, latest - link.least)

    def _range(self, event: Event) -> tuple[float, float]:
        hull, windows = max if event.end else min, [self.windows[task] for task in event.tasks]
        return hull(w.earliest(event.end) for w in windows), hull(w.latest(event.end) for w in windows)

    def _narrow(self, event: Event, earliest: float, latest: float) -> None:
        """A project's earliest start and latest end bind all its tasks; its other limits, only a lone one."""
        if len(event.tasks) > 1:
            earliest, latest = (0, latest) if event.end else (earliest, math.inf)
        for name in event.tasks:
            window = self.windows[name]
            if earliest <= window.earliest(event.end) and latest >= window.latest(event.end):
                continue
            self.changed = True
            length = self._workspace.task_by_id[name].length
            least, most = self._least[name], math.inf if length is None else length
            starts = (earliest - most, latest - least) if event.end else (earliest, latest)
            ends = (earliest, latest) if event.end else (earliest + least, latest + most)
            window.earliest_start = max(window.earliest_start, starts[0])
            window.latest_start = min(window.latest_start, starts[1])
            window.earliest_end = max(window.earliest_end, ends[0])
            window.latest_end = min(window.latest_end, ends[1])
