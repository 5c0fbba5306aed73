"""The decisions of every model: which projects are done, and when their tasks start and end."""

from collections.abc import Iterator, Mapping

from ortools.sat.python.cp_model import IntVar

from app.model.plan import Plan, Span
from app.model.workspace import Project, Task
from app.solve.backends.cpsat.model import Model
from app.solve.backends.cpsat.moments import Moment, Solution
from app.solve.backends.cpsat.sums import down, up
from app.solve.core.search import Search
from app.solve.problem import Event, Window

Hints = Iterator[tuple[IntVar, int]]


class Variables:
    """`ticks` is the number of time steps in a period. Impossible projects get no time variables."""

    def __init__(self, search: Search, windows: Mapping[str, Window], ticks: int = 1) -> None:
        self.problem = problem = search.problem
        self.workspace = search.workspace
        self.model, self.ticks = Model(search.stop), ticks
        self.chosen = {project.id: self.model.new_constant(0) for project in problem.projects}
        self.projects: list[Project] = []
        for number, project in enumerate(problem.projects):
            if not (
                problem.selection.barred[number] or any(windows[task.id].empty for task in project.tasks)
            ):
                self.projects.append(project)
                certain = problem.selection.committed[number]
                self.chosen[project.id] = (
                    self.model.new_constant(1) if certain else self.model.new_bool_var("")
                )
        self.tasks = [task for project in self.projects for task in project.tasks]
        self.spans = {task.id: self._span(task, windows[task.id]) for task in self.tasks}
        self._hulls: dict[Event, Moment] = {}

    def done(self, task: Task) -> IntVar:
        return self.chosen[self.workspace.project_of[task.id].id]

    def moment(self, event: Event) -> Moment:
        if event not in self._hulls:
            parts = [self.spans[task][event.end] for task in self.problem.timing.outermost(event)]
            self._hulls[event] = parts[0] if len(parts) == 1 else self._extreme(parts, event.end)
        return self._hulls[event]

    def read(self, solution: Solution) -> Plan:
        """The projects and spans of a solution, with no work yet."""
        projects = [project for project in self.projects if solution.value(self.chosen[project.id])]
        spans = []
        for task in (task for project in projects for task in project.tasks):
            start, end = (moment.read(solution) / self.ticks for moment in self.spans[task.id])
            spans.append(Span(task=task.id, start=start, end=end))
        return Plan(selected=[project.id for project in projects], tasks=spans)

    def hints(self, plan: Plan) -> Hints:
        """The variables' values in a plan, which may have been made for other data."""
        for project in self.projects:
            tasks = [task.id for task in project.tasks]
            done = all(task in plan.span_of for task in tasks)
            yield self.chosen[project.id], done
            for end in (False, True):
                moments = [(self.spans[task][end], [task]) for task in tasks]
                if hull := self._hulls.get(Event(tuple(tasks), end)):
                    moments.append((hull, tasks))
                for moment, members in moments:
                    yield from moment.hints(down(plan.hull(members)[end] * self.ticks) if done else None)

    def _span(self, task: Task, window: Window) -> tuple[Moment, Moment]:
        start, end = (
            self._moment(task, window.earliest(side), window.latest(side)) for side in (False, True)
        )
        least = self.problem.timing.least_length[task.id] * self.ticks
        if task.length is not None and down(least) == up(least):
            return start, start.plus(down(least))
        if end.earliest - start.latest < down(least):
            self.model.add(end.time - start.time >= down(least)).only_enforce_if(start.chosen)
        if task.length is not None:
            self.model.add(end.time - start.time <= up(least)).only_enforce_if(start.chosen)
        return start, end

    def _moment(self, task: Task, earliest: float, latest: float) -> Moment:
        first = down(earliest * self.ticks)
        return Moment(self.model, self.done(task), first, max(down(latest * self.ticks), first))

    def _extreme(self, moments: list[Moment], last: bool) -> Moment:
        pick, chosen = max if last else min, moments[0].chosen
        earliest, latest = pick(each.earliest for each in moments), pick(each.latest for each in moments)
        extreme = Moment(self.model, chosen, earliest, latest)
        equality = self.model.add_max_equality if last else self.model.add_min_equality
        equality(extreme.time, [each.time for each in moments]).only_enforce_if(chosen)
        return extreme
