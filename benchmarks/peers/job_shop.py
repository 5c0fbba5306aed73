"""PyJobShop on CP-SAT, modelled as in its examples: people are machines, and resources are renewables."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any
from unittest.mock import patch

from ortools.sat.python import cp_model
from pyjobshop import Model

from app.model.base import in_period
from app.model.plan import Assignment, Plan, Span
from app.model.workspace import Workspace
from app.solve.core.stop import Stop
from benchmarks.peers import CORES


def run(workspace: Workspace, seconds: float, seed: int) -> Iterator[tuple[float, Plan]]:
    stop, found = Stop(seconds), []
    back_end = import_module("pyjobshop.solvers.ortools.CPModel")
    solver = back_end.CPModel(_model(workspace).data())

    # PyJobShop gives only its last solution, and the plot needs the time of each.
    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found.append((stop.elapsed, solver._convert_to_solution(self)))

    class Overheard(cp_model.CpSolver):
        def solve(self, model: cp_model.CpModel, solution_callback: Any = None) -> Any:
            return super().solve(model, Listener())

    with patch.object(back_end, "CpSolver", Overheard):
        solver.solve(time_limit=stop.remaining, num_workers=CORES, random_seed=seed)
    for second, solution in found:
        yield second, _plan(workspace, solution.tasks)


def _model(workspace: Workspace) -> Any:
    model = Model()
    machines = {person.id: model.add_machine() for person in workspace.people}
    renewables = {
        r.id: model.add_renewable(round(in_period(r.capacity or 0, 1))) for r in workspace.resources
    }
    jobs = {
        name: model.add_task(earliest_start=task.earliest - 1, latest_end=workspace.deadline(task))
        for name, task in workspace.task_by_id.items()
    }
    for name, task in workspace.task_by_id.items():
        for skill, work in task.work.items():
            for (person, held), holding in workspace.holdings.items():
                if held == skill:
                    model.add_mode(jobs[name], machines[person], round(work / holding.efficiency))
        if not task.work:
            demands = [round(amounts[0]) for amounts in task.profile.values()]
            model.add_mode(
                jobs[name], [renewables[r] for r in task.profile], round(task.length or 0), demands
            )
        for link in task.after:
            model.add_end_before_start(jobs[link.task], jobs[name], round(link.min_lag))
    model.set_objective(weight_makespan=1)
    return model


def _plan(workspace: Workspace, scheduled: list[Any]) -> Plan:
    spans, rows = [], []
    for task, found in zip(workspace.task_by_id.values(), scheduled, strict=True):
        start, end = found.start, found.end
        spans.append(Span(task=task.id, start=start, end=end))
        for need, work in task.work.items():
            person = workspace.people[found.resources[0]].id
            row = Assignment(task=task.id, need=need, source="regular", work=work, time=end - start)
            rows.append(row.replace(person=person, start=start, end=end))
        rows += [
            Assignment(task=task.id, need=need, source="resource", period=period, work=work, time=work)
            for need, amounts in task.profile.items()
            for period, work in enumerate(amounts, start + 1)
            if work
        ]
    return Plan(selected=list(workspace.project_by_id), tasks=spans, assignments=rows)
