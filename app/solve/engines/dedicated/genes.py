"""Convert between plans and the genes that `evaluation` reads."""

import heapq
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

import numpy as np

from app.model.measures import score
from app.model.plan import MEASURES, Measures, Plan, Span
from app.solve.arrays import Floats, Ints
from app.solve.core.search import Search
from app.solve.engines.dedicated.evaluation import EXCESS, Schedule, evaluate
from app.solve.engines.dedicated.packages import resource_rows, staff_row
from app.solve.engines.dedicated.tables import NOBODY, Layout, Tables


def plan_of(layout: Layout, genes: Ints) -> Plan | None:
    """The plan that some genes stand for, with its measures, unless it breaks a rule."""
    workspace, schedule = layout.problem.workspace, Schedule.blank(layout.tables)
    evaluate(layout.tables, genes, schedule)
    if schedule.outcome[EXCESS] > 0:
        return None
    count, events = len(layout.jobs), schedule.events.tolist()
    selected = [project for project, on in zip(workspace.projects, genes[2 * count :], strict=True) if on]
    done = {task.id for project in selected for task in project.tasks}
    spans = [
        Span(task=task.id, start=events[2 * i], end=events[2 * i + 1])
        for i, task in enumerate(layout.problem.tasks)
        if task.id in done
    ]
    jobs = zip(layout.jobs, genes[count:], schedule.starts.tolist(), schedule.times.tolist(), strict=False)
    rows = [
        staff_row(package, layout.workers[held], start, time)
        for (_, package), held, start, time in jobs
        if package and package.task.id in done
    ]
    measures = Measures(**dict(zip(MEASURES, schedule.outcome.tolist(), strict=False)))
    return Plan(
        measures=measures.replace(score=score(workspace.goal, measures)),
        selected=[project.id for project in selected],
        tasks=spans,
        assignments=rows + resource_rows(workspace, spans),
    )


def offer_genes(search: Search, layout: Layout, genes: Ints) -> Plan | None:
    """Offer the genes' plan if the search would keep it. Returns the checked plan, or None."""
    plan = plan_of(layout, genes)
    return search.offer(plan) if plan and search.would_keep(plan.measures) else None


def genes_of(layout: Layout, plan: Plan) -> Ints:
    """The genes nearest to a plan, even one made for other data. New jobs go to whoever finishes first."""
    tables = layout.tables
    rows = {(row.task, row.need): row for row in plan.assignments}
    priority, staff = np.full(len(layout.jobs), np.inf), np.full(len(layout.jobs), NOBODY)
    loads = np.zeros(tables.people)
    for index, (task, package) in enumerate(layout.jobs):
        if span := plan.span_of.get(layout.problem.tasks[task].id):
            priority[index] = span.start
        if package is None:
            continue
        job = tables.jobs[index]
        candidates = tables.candidates[job["first"] : job["first"] + job["choices"]]
        holders = tables.holdings[candidates]
        finishes = loads[holders["person"]] + package.work / (holders["efficiency"] * holders["capacity"])
        pick = int(finishes.argmin())
        if row := rows.get((package.task.id, package.skill)):
            priority[index] = row.interval[0]
            pick = next(
                (i for i, each in enumerate(package.candidates) if each.holding.person == row.person), pick
            )
        staff[index], loads[holders["person"][pick]] = candidates[pick], finishes[pick]
    selected = set(plan.selected)
    chosen = tables.selection.repair(
        np.array([each.id in selected for each in layout.problem.workspace.projects], np.bool_)
    )
    return np.concatenate([job_order(tables, priority), staff, chosen])


def job_order(tables: Tables, priority: Floats) -> Ints:
    """The jobs by rising priority, each after those that it must follow."""
    count, tasks = len(tables.jobs), len(tables.tasks)
    graph: TopologicalSorter[int] = TopologicalSorter()  # of jobs, and after them events
    for index, (task, project) in enumerate(tables.jobs[["task", "project"]].tolist()):
        graph.add(index, count + 2 * task, count + 2 * (tasks + project))
        graph.add(count + 2 * task + 1, index)
        graph.add(count + 2 * (tasks + project) + 1, index)
    for target, source in tables.arcs[tables.arcs["in_order"]][["target", "source"]].tolist():
        graph.add(count + target, count + source)
    with suppress(CycleError):  # jobs behind a cycle come last, and count as infeasible if chosen
        graph.prepare()
    ready: list[tuple[float, int]] = []
    order = []
    while graph.is_active():
        for node in graph.get_ready():
            heapq.heappush(ready, (priority[node] if node < count else -np.inf, node))
        _, node = heapq.heappop(ready)
        graph.done(node)
        if node < count:
            order.append(node)
    return np.array(order + sorted(set(range(count)) - set(order)), dtype=np.int64)
