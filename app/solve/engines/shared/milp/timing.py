"""The variables that say which projects are done, and when each task starts and ends."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from app.model.workspace import Project, Task
from app.solve.arrays import Floats, Ints
from app.solve.backends.highs.program import ONE, ZERO, Program, Terms, total
from app.solve.engines.shared.milp.scope import Scope
from app.solve.problem import Event, Problem, Window


@dataclass(frozen=True)
class Moment:
    """A start or end time, from `first` on, as binary step variables.

    Step `i` is 1 if the moment is at or before time `first + i`; the last step is the project's selection.
    Steps make links sparse, and let the solver branch on "before or after".
    """

    first: int
    steps: list[int]

    @property
    def last(self) -> int:
        return self.first + len(self.steps) - 1

    @property
    def selected(self) -> int:
        return self.steps[-1]

    @property
    def times(self) -> range:
        return range(self.first, self.last + 1)

    def by(self, time: int) -> int:
        return ZERO if time < self.first else self.steps[min(time, self.last) - self.first]

    def at(self, time: int, factor: float = 1.0) -> Terms:
        return [(self.by(time), factor), (self.by(time - 1), -factor)]

    def time(self) -> Terms:
        """The moment itself, or 0 if the project is left out."""
        return [(self.selected, self.last), *total(self.steps[:-1], -1)]

    def read(self, values: Floats) -> int:
        return self.first + int((values[self.steps] < 0.5).sum())


@dataclass(frozen=True)
class Interval:
    start: Moment
    end: Moment

    def side(self, end: bool) -> Moment:
        return self.end if end else self.start

    @property
    def periods(self) -> range:
        return range(self.start.first + 1, self.end.last + 1)

    def covers(self, period: int, factor: float = 1.0) -> Terms:
        return [(self.start.by(period - 1), factor), (self.end.by(period - 1), -factor)]


class Timing:
    """`projects` holds those that can be done; a column's owner is an index into that list."""

    def __init__(self, program: Program, problem: Problem, scope: Scope) -> None:
        self._program, self._problem, self._scope = program, problem, scope
        self.timed = bool(problem.workspace.goal.duration) or "duration" in scope.limits
        self.booked = bool(problem.workspace.goal.bookings) or "bookings" in scope.limits
        self._hulls: dict[Event, Moment] = {}
        if scope.relaxable:
            self._windows = _whole_horizon(problem)
            fits = [not any(self._windows[task.id].empty for task in each.tasks) for each in problem.projects]
            possible, committed = np.array(fits, dtype=bool), np.zeros(len(fits), dtype=bool)
        else:
            self._windows = problem.timing.windows
            possible, committed = ~problem.selection.barred, problem.selection.committed
        self.numbers: Ints = np.flatnonzero(possible)  # of those projects, in the problem
        self.projects = [problem.projects[number] for number in self.numbers]
        self.committed = {problem.projects[number].id for number in np.flatnonzero(possible & committed)}
        self.owner = {project.id: number for number, project in enumerate(self.projects)}
        self.selected = dict.fromkeys(problem.project_index, ZERO)
        self.spans: dict[str, Interval] = {}
        for owner, project in enumerate(self.projects):
            self.selected[project.id] = ONE if project.id in self.committed else program.binary(owner)
            self.spans |= {task.id: self._span(project, task) for task in project.tasks}

    def moment(self, event: Event) -> Moment:
        if event not in self._hulls:
            parts = [self.spans[task].side(event.end) for task in self.outermost(event)]
            project = self._problem.workspace.project_of[event.tasks[0]]
            self._hulls[event] = parts[0] if len(parts) == 1 else self._join(project, parts, event.end)
        return self._hulls[event]

    def outermost(self, event: Event) -> list[str]:
        return list(event.tasks) if self._scope.relaxable else self._problem.timing.outermost(event)

    def values(
        self, columns: int, selected: Container[str], spans: Mapping[str, tuple[float, float]]
    ) -> Floats:
        """The steps of some projects and spans. Other columns, and tasks with no span given, are NaN."""
        values = np.full(columns, np.nan)
        for project in self.projects:
            chosen = project.id in selected or project.id in self.committed
            values[self.selected[project.id]] = chosen
            for task in project.tasks:
                if task.id in spans or not chosen:
                    span, (start, end) = self.spans[task.id], spans.get(task.id, (0, 0))
                    for moment, time in ((span.end, end), (span.start, start)):
                        values[moment.steps[:-1]] = [chosen and time <= each for each in moment.times[:-1]]
        return values

    def _span(self, project: Project, task: Task) -> Interval:
        window = self._windows[task.id]
        first, last = round(window.earliest_start), round(window.latest_start)
        if task.length is not None:
            start = self._moment(project, first, last)
            return Interval(start, Moment(first + round(task.length), start.steps))
        # A side that no rule or measure looks at is best left wide open, which takes no variables.
        start = self._moment(project, first, last if self._matters(project, task, False) else first)
        first, last = round(window.earliest_end), round(window.latest_end)
        end = self._moment(project, first if self._matters(project, task, True) else last, last)
        least = 0 if self._scope.relaxable else round(self._problem.timing.least_length[task.id])
        for time in end.times:
            if time - least < start.last:
                self._program.implies(end.by(time), start.by(time - least))
        return Interval(start, end)

    def _matters(self, project: Project, task: Task, end: bool) -> bool:
        problem = self._problem
        if self._scope.relaxable or project.min_time_per_period or (task.id, end) in problem.timing.linked:
            return True
        if any(demand.unevenness < np.inf for demand in problem.demands[task.id]):
            return True
        return end and bool(self.timed or problem.worth.dated[problem.project_index[project.id]])

    def _moment(self, project: Project, first: int, last: int) -> Moment:
        steps = [self._program.binary(self.owner[project.id]) for _ in range(first, last)]
        steps.append(self.selected[project.id])
        for earlier, later in pairwise(steps):
            self._program.implies(earlier, later)
        return Moment(first, steps)

    def _join(self, project: Project, moments: list[Moment], end: bool) -> Moment:
        """A project has ended once all its tasks have, and started once any has."""
        program, selected, pick = self._program, self.selected[project.id], max if end else min
        first, last = pick(moment.first for moment in moments), pick(moment.last for moment in moments)
        steps = [program.column(1, owner=self.owner[project.id]) for _ in range(first, last)]
        for time, step in enumerate(steps, first):
            parts = [moment.by(time) for moment in moments]
            for part in parts:
                program.implies(*((step, part) if end else (part, step)))
            if end:
                program.at_least([(step, 1), *total(parts, -1), (selected, len(parts) - 1)], 0)
            else:
                program.at_most([(step, 1), *total(parts, -1)], 0)
                program.implies(step, selected)
        return Moment(first, [*steps, selected])


def _whole_horizon(problem: Problem) -> dict[str, Window]:
    lengths = {task.id: task.length or 0 for task in problem.tasks}
    return {name: Window(0, problem.periods - each, each, problem.periods) for name, each in lengths.items()}
