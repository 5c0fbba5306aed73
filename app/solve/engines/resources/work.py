"""Fill in the work of a plan whose spans are fixed."""

import math
from collections.abc import Iterator

from app.model.plan import Assignment, Plan, Span
from app.model.workspace import Task
from app.solve.problem import Demand, Problem

_NOISE = 1e-9


def with_work(problem: Problem, plan: Plan) -> Plan:
    """Do flexible work as early as possible, earliest end first, which fits whenever any order does."""
    left = dict(zip(problem.supply.need_index, problem.supply.bought_capacity.tolist(), strict=True))
    rows = []
    for span in sorted(plan.tasks, key=lambda span: span.end):
        task = problem.workspace.task_by_id[span.task]
        for demand in problem.demands[task.id]:
            need, amounts = demand.need, demand.profile or _spread(task, demand, span, left[demand.need])
            rows += [
                Assignment(task=task.id, need=need, source="resource", period=period, work=work, time=work)
                for period, work in enumerate(amounts, int(span.start) + 1)
                if work
            ]
    return plan.replace(assignments=rows)


def _spread(task: Task, demand: Demand, span: Span, left: list[float]) -> Iterator[float]:
    """The work in each period from the span's start. It is taken out of the capacity that is `left`."""
    due = demand.work
    flat = task.length or demand.unevenness < math.inf
    pace = due / (span.end - span.start) if flat and due else demand.most
    noise = _NOISE * due
    for column in range(int(span.start), int(span.end)):
        if due <= noise:
            return
        work = min(due, pace, left[column])
        work = work if work > noise else 0
        due -= work
        left[column] -= work
        yield work
