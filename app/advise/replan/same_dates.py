"""Staff a plan again at its own dates, after a change that it does not fit, moving as little work as can be.

Making room for one person can take a chain of handovers through several full projects. A linear program finds
such a chain at once, where a search that mends one project at a time would move or drop a project instead.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from app.advise.replan.prior import fitted
from app.advise.replan.restaffing import periods_between
from app.advise.variants import with_only, with_portfolio, with_projects
from app.model.hand_edits.dates import with_periods
from app.model.plan import Plan
from app.model.workspace import Project, Task, Workspace
from app.solve.backends.highs.matrix import Entries
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.engines.shared.milp import Matrix, Model, plan_of, solve
from app.solve.problem import Problem

# What keeping all of the plan's work where it is counts for, as a share of the plan's value or cost.
_WORTH_OF_KEEPING = 0.04
# What giving someone a typical row of work costs, where losing a row costs 1.
_IN_A_NEW_PERIOD, _ON_A_NEW_PROJECT = 0.5, 3.0
_GAP = 0.002  # of the objective; it matters only where rules on teams make the program an integer one


def restaffed(workspace: Workspace, old: Plan, stop: Stop) -> Plan | None:
    """A checked plan with the old one's projects and, where today's rules allow them, its dates.

    None if the old plan still fits, if the choice of projects must change, or if none is found in time.
    """
    if not _allows_portfolio(workspace, old) or fitted(workspace, old):
        return None
    held = with_projects(with_only(workspace, old.selected), lambda project: _held(workspace, project, old))
    # Only with a price on bookings does the program say who works on which task.
    priced = with_portfolio(held, old.selected).replace(goal=workspace.goal.replace(bookings=1))
    try:
        model = Model(Problem(priced), stop=stop)
    except OutOfTimeError:
        return None
    matrix = _near(model, old, workspace.goal.bookings)
    values = solve(matrix, stop, options={"mip_rel_gap": _GAP}).values
    return None if values is None else fitted(workspace, plan_of(model, values[: len(model.outline.lower)]))


def _allows_portfolio(workspace: Workspace, old: Plan) -> bool:
    selected = set(old.selected)
    known = all(
        task.id in old.span_of for p in workspace.projects if p.id in selected for task in p.tasks
    ) and all(span.task in workspace.task_by_id for span in old.tasks)
    return known and all(
        project.decision != ("out" if project.id in selected else "in")
        and (project.id not in selected or selected.issuperset(workspace.prerequisites(project)))
        for project in workspace.projects
    )


def _held(workspace: Workspace, project: Project, old: Plan) -> Project:
    """Once one of its tasks has to move, the others may have to follow."""
    spans = {task.id: periods_between(*old.hull([task.id])) for task in project.tasks}
    if not all(_allows_span(workspace, task, spans[task.id]) for task in project.tasks):
        return project
    tasks = [with_periods(t, spans[t.id].start, spans[t.id].stop - 1, dedicated=False) for t in project.tasks]
    return project.replace(tasks=tasks)


def _allows_span(workspace: Workspace, task: Task, span: range) -> bool:
    return (
        task.earliest <= span.start <= (task.latest_start or span.start)
        and span.stop - 1 <= workspace.deadline(task)
        and len(span) >= (task.min_duration or 0)
        and task.length in (None, len(span))
    )


def _near(model: Model, old: Plan, booking_price: float) -> Matrix:
    """The program, with prices on work that leaves its place, and on work that comes to a new one."""
    workspace, slots = model.workspace, model.variables.staffing.slots
    work = defaultdict[tuple[str, str, str, int | None], float](float)
    for row in (row for row in old.assignments if row.person):
        work[row.person or "", row.need, row.task, row.period] += row.work
    lines = {(person, workspace.project_of[task].id, period) for person, _, task, period in work}
    places = {line[:2] for line in lines}
    goal, typical = workspace.goal, float(np.mean(list(work.values())))
    stake = max(goal.value * old.measures.value, goal.cost * old.measures.cost, 1)
    price = _WORTH_OF_KEEPING * stake / len(work)
    in_a_new_period, on_a_new_project = _IN_A_NEW_PERIOD * price, _ON_A_NEW_PROJECT * price + booking_price

    matrix, holdings = model.matrix(), list(workspace.holdings)
    objective, kept = matrix.objective.copy(), dict[int, float]()
    for slot in slots:
        (person, skill), task = holdings[slot.holding], slot.task or ""
        project = workspace.project_of[task].id
        if amount := work.get((person, skill, task, slot.period)):
            kept[slot.work] = amount
        elif (person, project, slot.period) not in lines:
            objective[slot.work] -= (
                in_a_new_period if (person, project) in places else on_a_new_project
            ) / typical
    booked = np.zeros(len(objective), dtype=bool)
    booked[list(model.variables.bookings.booked.values())] = True
    matrix = matrix.with_objective(objective).fixed(booked, np.ones(len(objective)))
    return _at_least(matrix, kept, price, typical)


def _at_least(matrix: Matrix, amounts: dict[int, float], price: float, typical: float) -> Matrix:
    """A column that loses all of its amount costs `price`, or less if that amount is a mere sliver."""
    columns, least = np.array(list(amounts), dtype=np.int64), np.array(list(amounts.values()))
    rows = len(matrix.least) + np.arange(len(columns))
    extended = replace(
        matrix,
        entries=Entries.joined(matrix.entries, Entries(rows, columns, np.ones(len(rows)))),
        least=np.concatenate([matrix.least, least]),
        most=np.pad(matrix.most, (0, len(rows)), constant_values=np.inf),
    )
    return extended.elastic(rows, price / np.maximum(least, typical / 10))
