"""The rules on a whole project: its budget, its internal ratio and its least time per period."""

from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import pace_of
from app.solve.engines.greedy.sourcing import IN_HOUSE, fill
from app.solve.engines.greedy.staffing import deduct_booked
from app.solve.engines.greedy.tables import NOISE, RESOURCE, Agenda, Ledger
from app.solve.engines.greedy.timing import BROKEN, KEPT, MENDED

SLACK = 100 * NOISE  # well within the checker's tolerance


@inner
def _tally(agenda: Agenda, ledger: Ledger, project_index: int) -> tuple[float, float]:
    """A project's cost, and the staff work that its ratio still lacks. Sets each period's `time`."""
    project = agenda.projects[project_index]
    for period in range(len(agenda.periods)):
        agenda.periods[period].time = 0.0
    cost = inside = outside = 0.0
    for index in range(project.first_row, project.stop_row):
        row = ledger.rows[index]
        if row.project == project_index:
            source = ledger.sources[row.source]
            time = row.work / pace_of(ledger, source, row.period)
            cost += time * ledger.pools[source.pool, row.period].rate
            if source.kind != RESOURCE:
                agenda.periods[row.period].time += time
                outside += row.work * source.outsourced
                inside += row.work * (not source.outsourced)
    return cost, project.ratio * outside - inside * (1 + SLACK)


@inner
def span(agenda: Agenda, project: Any) -> tuple[int, int]:
    start, end = len(agenda.periods), 0
    for index in range(project.first_task, project.stop_task):
        start, end = min(start, agenda.tasks[index].start), max(end, agenda.tasks[index].end)
    return start, end


@inner
def _add_extra(agenda: Agenda, ledger: Ledger, project: Any, period: int, work: float) -> float:
    """Give own staff extra work on the tasks that run in a period. Returns what nobody could take."""
    for task_index in range(project.first_task, project.stop_task):
        task = agenda.tasks[task_index]
        for index in range(task.first_demand, task.stop_demand):
            demand = agenda.demands[index]
            if work > NOISE and demand.staffed and task.start <= period < task.end:
                agenda.periods[period].room = demand.most
                deduct_booked(agenda, ledger, task_index, demand)
                work = fill(agenda, ledger, task_index, demand, period, period + 1, work, IN_HOUSE)
    project.stop_row = ledger.books[0].rows
    return work


@inner
def pad(agenda: Agenda, ledger: Ledger, project_index: int) -> None:
    """Meet the least time per period and the internal ratio with extra work, as far as staff are free."""
    project = agenda.projects[project_index]
    start, end = span(agenda, project)
    _, lacking = _tally(agenda, ledger, project_index)
    for period in range(start, end):
        slot = agenda.periods[period]
        for attempt in range(4):  # a unit of work can take less than a unit of time, so ask for ever more
            work = (project.min_time - slot.time) * 2**attempt
            if work <= SLACK or _add_extra(agenda, ledger, project, period, work) == work:
                break
            _, lacking = _tally(agenda, ledger, project_index)
    for period in range(start, end):
        lacking = _add_extra(agenda, ledger, project, period, lacking * (1 + SLACK))


@inner
def audit(agenda: Agenda, ledger: Ledger, project_index: int) -> int:
    """Whether a placed project keeps its rules. A later start may mend a thin period, as it closes gaps."""
    project = agenda.projects[project_index]
    cost, lacking = _tally(agenda, ledger, project_index)
    if cost > project.budget * (1 + SLACK) + SLACK or lacking > SLACK:
        return BROKEN
    start, end = span(agenda, project)
    for period in range(start, end):
        if agenda.periods[period].time < project.min_time - SLACK:
            for index in range(project.first_task, project.stop_task):
                task = agenda.tasks[index]
                task.start_from = max(task.start_from, start + 1)
            return MENDED
    return KEPT
