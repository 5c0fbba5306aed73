"""A workspace with dedicated staffing, as tables for compiled loops.

A *job* is a package, or stands in for a task that has none. An *event* is the start (an even number) or the
end (the next one) of a task or a project; an *arc* says that one event comes at least a lag after another.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from app.model.learning import Power
from app.solve.arrays import Floats, Ints, Table, boundaries, columns, record
from app.solve.backends.jit.selection import SelectionTables
from app.solve.backends.jit.worth import WorthTables
from app.solve.engines.dedicated.packages import Package, Worker, can_be_staffed, packages_by_task, workers_of
from app.solve.problem import Event, Problem

NOBODY = -1

_JOB = record("task project first choices", "work")  # `first` and `choices` are a range of the candidates
_HOLDING = record("person skill", "efficiency exponent capacity rate weight", "external")
_TASK = record("first_job stop_job", "max_people")
_PROJECT = record("first_task stop_task first_job stop_job", "fixed_cost budget ratio")
_EVENT = record("first_arc stop_arc", "earliest latest")
_ARC = record("target source project", "lag", "in_order")  # in force if that project is selected


class Tables(NamedTuple):
    jobs: Table
    candidates: Ints  # holdings
    holdings: Table
    tasks: Table
    projects: Table
    events: Table
    arcs: Table
    selection: SelectionTables
    worth: WorthTables
    targets: Floats  # by skill
    budget: float
    people: int
    passes: int  # over the jobs, at most, until every link holds
    one_role: bool


class Layout:
    """The compiled tables, with the objects that their indexes refer to."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.workers = problem, workers_of(problem)
        self._packages = packages_by_task(problem)
        self.jobs: list[tuple[int, Package | None]] = []
        for index, task in enumerate(problem.tasks):
            staffed = [each for each in self._packages[task.id] if each.candidates]
            self.jobs += [(index, each) for each in staffed] or [(index, None)]
        self.tables = self._tables()

    def _tables(self) -> Tables:
        problem, workspace, links = self.problem, self.problem.workspace, self.problem.timing.links
        unstaffable = [
            not all(can_be_staffed(problem, task, self._packages[task.id]) for task in project.tasks)
            for project in problem.projects
        ]
        looping = sum(not link.in_order or link.most < math.inf for link in links)
        across = {
            link.rule.kind
            for link in links
            if problem.owner[problem.task_range(link.before)[0]] != link.project
        }
        mixed = (
            len(across) > 1
        )  # links of tasks and of projects may close a loop that no order of jobs follows
        return Tables(
            *self._jobs(),
            self._holdings(),
            *self._tasks_and_projects(),
            *self._network(),
            selection=SelectionTables.of(problem, np.array(unstaffable, dtype=bool)),
            worth=WorthTables.of(problem),
            targets=np.array([skill.target or 0 for skill in workspace.skills], dtype=np.float64),
            budget=problem.spending.total,
            people=len(workspace.people),
            passes=min(4 + 2 * looping, 40) if looping or mixed else 1,
            one_role=workspace.rules.one_role_per_project,
        )

    def _jobs(self) -> tuple[Table, Ints]:
        candidates: list[int] = []
        rows = []
        for task, package in self.jobs:
            able = [worker.number for worker in package.candidates] if package else []
            rows.append(
                (task, self.problem.owner[task], len(candidates), len(able), package.work if package else 0)
            )
            candidates += able
        return np.array(rows, _JOB), np.array(candidates, dtype=np.int64)

    def _holdings(self) -> Table:
        supply = self.problem.supply
        return columns(
            _HOLDING,
            len(self.workers),
            person=supply.holder,
            skill=supply.held_skill,
            efficiency=supply.efficiency,
            exponent=[_exponent(worker) for worker in self.workers],
            capacity=[worker.capacity for worker in self.workers],
            rate=[worker.rate for worker in self.workers],
            weight=supply.growth_weight,
            external=supply.contracted,
        )

    def _tasks_and_projects(self) -> tuple[Table, Table]:
        problem, first_task = self.problem, self.problem.first_task
        first_job = boundaries([task for task, _ in self.jobs], len(problem.tasks))
        sizes = [math.inf if task.max_people is None else task.max_people for task in problem.tasks]
        tasks = columns(_TASK, len(sizes), first_job=first_job[:-1], stop_job=first_job[1:], max_people=sizes)
        return tasks, columns(
            _PROJECT,
            len(problem.projects),
            first_task=first_task[:-1],
            stop_task=first_task[1:],
            first_job=first_job[first_task[:-1]],
            stop_job=first_job[first_task[1:]],
            fixed_cost=problem.spending.on_resources,
            budget=problem.spending.by_project,
            ratio=[project.min_internal_ratio or 0 for project in problem.projects],
        )

    def _network(self) -> tuple[Table, Table]:
        given = self.problem.timing.given.values()
        windows = [(each.earliest_start, each.latest(end)) for each in given for end in (False, True)]
        windows += [(0, math.inf)] * 2 * len(self.problem.projects)
        arcs = sorted(self._arcs())
        first = boundaries([arc[0] for arc in arcs], len(windows)).tolist()
        events = [(first[i], first[i + 1], *window) for i, window in enumerate(windows)]
        return np.array(events, _EVENT), np.array(arcs, _ARC)

    def _arcs(self) -> Iterator[tuple[int, int, int, float, bool]]:
        problem = self.problem

        def number(event: Event, of_project: bool) -> int:
            task = problem.task_index[event.tasks[0]]
            return 2 * (len(problem.tasks) + int(problem.owner[task]) if of_project else task) + event.end

        for index, (task, project) in enumerate(zip(problem.tasks, problem.owner.tolist(), strict=True)):
            if task.length is not None or problem.timing.least_length[task.id]:
                yield 2 * index + 1, 2 * index, project, problem.timing.least_length[task.id], False
            if task.length is not None:
                yield 2 * index, 2 * index + 1, project, -task.length, False
        for link in problem.timing.links:
            of_project = link.rule.kind == "project_after"
            for earlier, later, lag in link.gaps:
                in_order = link.in_order and earlier is link.before
                yield number(later, of_project), number(earlier, of_project), link.project, lag, in_order


def _exponent(worker: Worker) -> float:
    """Of the power curve, or 0 for someone who does not learn."""
    curve = worker.holding.curve
    return -math.log2(curve.percentage) if isinstance(curve, Power) and worker.holding.efficiency < 1 else 0
