"""Between plans and the copies of one that the search for teams keeps."""

from collections import defaultdict

import numpy as np

from app.model.plan import Assignment, Plan, Source, Span
from app.solve.arrays import Floats, Ints
from app.solve.engines.teams.building import Builder
from app.solve.engines.teams.state import NONE, State


def rows_by_project(builder: Builder, *plans: Plan | None) -> Ints:
    problem = builder.problem
    counts = np.zeros((len(plans) + 1, len(problem.projects)), dtype=np.int64)
    for counted, plan in zip(counts, plans, strict=False):
        tasks = (
            [problem.task_index[row.task] for row in plan.assignments if row.task in problem.task_index]
            if plan
            else []
        )
        np.add.at(counted, problem.owner[tasks], 1)
    most: Ints = counts.max(axis=0)
    return most


def write(builder: Builder, state: State, copy: int, plan: Plan) -> None:
    """Store a plan, which may have been made for other data, without the rows that today's rules forbid."""
    problem, supply = builder.problem, builder.problem.supply
    statuses, spans = state.statuses[copy], state.spans[copy]
    statuses[:], spans["start"] = 0, NONE
    statuses["selected"][
        [problem.project_index[each] for each in plan.selected if each in problem.project_index]
    ] = True
    for span in plan.tasks:
        if span.task in problem.task_index:
            spans[problem.task_index[span.task]] = round(span.start), round(span.end), True
    number = {(problem.tasks[task].id, demand.need): i for i, (task, demand) in enumerate(builder.demands)}
    admitted = {
        sources: set(sources.holdings) for sources in {demand.sources for _, demand in builder.demands}
    }
    rows = defaultdict(list)
    for row in plan.assignments:
        if (demand := number.get((row.task, row.need))) is None or not 0 < (
            row.period or 0
        ) <= problem.periods:
            continue
        task, sources = builder.demands[demand][0], builder.demands[demand][1].sources
        if row.person is None and sources.for_sale:
            holding, pool = NONE, 2 * len(supply.capacity) + supply.need_index[row.need]
        elif (holding := supply.holding_index.get((row.person or "", row.need), NONE)) in admitted[sources]:
            pool = 2 * supply.person_index[row.person or ""] + (row.source == "overtime")
        else:
            continue
        rows[problem.owner[task]].append((demand, holding, pool, (row.period or 1) - 1, row.work))
    for project, own in rows.items():
        first, stop = state.projects[["first_row", "stop_row"]][project].tolist()
        statuses["rows"][project] = count = min(len(own), stop - first)
        state.rows[copy, first : first + count] = own[:count]


def read(builder: Builder, state: State, copy: int) -> Plan:
    """The plan of a copy, with its times on the true learning curves. The checker measures it."""
    problem, workspace, statuses = builder.problem, builder.problem.workspace, state.statuses[copy]
    rows = rows_of(state, copy)
    unit_time = unit_times(builder, rows).tolist()
    work: dict[tuple[int, int, int, int], float] = defaultdict(float)
    for demand, holding, pool, period, amount in rows.tolist():
        work[demand, period, holding, pool] += amount
    assignments = []
    for (number, period, holding, pool), amount in sorted(work.items()):
        task, demand = builder.demands[number]
        bought: Source = "external" if demand.need in workspace.skill_by_id else "resource"
        assignments.append(
            Assignment(
                task=problem.tasks[task].id,
                need=demand.need,
                source=bought if holding == NONE else "overtime" if pool % 2 else "regular",
                person=None if holding == NONE else workspace.people[pool // 2].id,
                period=period + 1,
                work=amount,
                time=amount if holding == NONE else amount * unit_time[holding][period],
            )
        )
    spans = state.spans[copy][["start", "end"]].tolist()
    done = np.flatnonzero(statuses["selected"][problem.owner])
    return Plan(
        selected=[problem.projects[number].id for number in np.flatnonzero(statuses["selected"])],
        tasks=[Span(task=problem.tasks[task].id, start=spans[task][0], end=spans[task][1]) for task in done],
        assignments=assignments,
    )


def rows_of(state: State, copy: int) -> np.ndarray:
    counts = state.statuses[copy]["rows"]
    places = np.arange(counts.sum()) + np.repeat(
        state.projects["first_row"] - counts.cumsum() + counts, counts
    )
    rows: np.ndarray = state.rows[copy, places]
    return rows


def unit_times(builder: Builder, rows: np.ndarray) -> Floats:
    """By holding and period: the time that a unit of work takes, where these rows are done."""
    curves, staffed = builder.problem.curves, rows[rows["holding"] != NONE]
    work = np.zeros_like(curves.forgetting)
    np.add.at(work, (staffed["holding"], staffed["period"]), staffed["work"])
    return curves.follow(work).unit_time


def order_of(builder: Builder, state: State, copy: int) -> Ints:
    """A copy's projects, beginning with those that today's rules leave as they are, and the must-dos."""
    rows, spans, tasks, demands = rows_of(state, copy), state.spans[copy], state.tasks, state.demands
    short = np.bincount(rows["demand"], rows["work"], len(demands)) < demands["work"] - 1e-6
    for number in np.flatnonzero(demands["first_named"] < demands["stop_named"]):
        own = rows[rows["demand"] == number]
        named = state.named[demands["first_named"][number] : demands["stop_named"][number]].tolist()
        short[number] |= any(own["work"][own["holding"] == who].sum() < due - 1e-6 for who, due in named)
    moved = spans["end"] - spans["start"] < tasks["least_length"]
    for side in ("start", "end"):
        moved |= (spans[side] < tasks[f"earliest_{side}"]) | (spans[side] > tasks[f"latest_{side}"])
    moved[demands["task"][short]] = True
    changed = np.bincount(builder.problem.owner, moved, len(state.projects)) > 0
    order = np.lexsort((-state.projects["worth_per_load"], ~state.projects["committed"], changed))
    selected: Ints = order[state.statuses[copy]["selected"][order]]
    return selected
