"""Choose a task's span together with its team: a longer span needs fewer people, but ends later."""

import math
from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.engines.greedy.booking import most_work, unbook
from app.solve.engines.greedy.lines import least_work
from app.solve.engines.greedy.pacing import limits
from app.solve.engines.greedy.recruiting import booking_price
from app.solve.engines.greedy.sourcing import is_admitted
from app.solve.engines.greedy.staffing import staff
from app.solve.engines.greedy.tables import NONE, SLACK, Instance, Ledger, Style

_PATIENCE = 2  # later ends that are tried after the best one so far


@inner
def _survey(instance: Instance, ledger: Ledger, task: Any) -> None:
    """Set `on_offer`: the work that all sources of each demand could give in each period of the window."""
    for number in range(task.stop_demand - task.first_demand):
        demand = instance.demands[task.first_demand + number]
        for period in range(task.start_from, task.latest_end):
            work = 0.0
            for index in range(demand.first_source, demand.stop_source):
                source = ledger.sources[index]
                if ledger.pools[source.pool, period].free > 0 and is_admitted(instance, demand, index):
                    usable = least_work(ledger, source, task.project, period, True) < math.inf
                    work += most_work(ledger, source, period) if usable else 0.0
                    if work > demand.amount:
                        break
            instance.on_offer[number, period] = work * (1 + SLACK) + SLACK


@inner
def _may_fit(instance: Instance, task: Any, start: int, end: int) -> bool:
    """A cheap test that rules out most spans in which there is too little free time."""
    for number in range(task.stop_demand - task.first_demand):
        demand, total = instance.demands[task.first_demand + number], 0.0
        least, most = limits(demand, max(end - start, 1), demand.unevenness)
        for period in range(start, end):
            if demand.profile != NONE:
                least = instance.profiles[demand.profile + period - start]
            if instance.on_offer[number, period] < least:
                return False
            total += min(instance.on_offer[number, period], most * (1 + SLACK))
        if total < demand.amount:
            return False
    return True


@inner
def _staff_until(instance: Instance, ledger: Ledger, task_index: int, end: int, style: int) -> int:
    """Staff the longest span that fits and has this end. Returns its start, or `NONE`."""
    task = instance.tasks[task_index]
    start = task.start_from if task.length == NONE else end - task.length
    last = min(task.latest_start, end - task.least_length)
    while start <= last:
        if _may_fit(instance, task, start, end) and staff(instance, ledger, task_index, start, end, style):
            return int(start)
        if not task.paced:  # a later start would only narrow the window
            break
        start += max(1, (last - start) // 8)
    return NONE


@inner
def _loss(instance: Instance, ledger: Ledger, task: Any, end: int, style: int) -> float:
    """What the plan loses with the task as it is staffed now, but for a constant."""
    rules, books = instance.rules[0], ledger.books[0]
    loss = rules.cost_weight * books.cost - rules.growth_weight * books.growth
    for index in range(task.first_row, books.rows):
        row = ledger.rows[index]
        source = ledger.sources[row.source]
        loss += source.shadow_price * row.work / source.speed + row.opens_booking * booking_price(
            instance, style
        )
    project_end = min(end + task.tail, instance.worth.shape[1] - 1)
    loss += rules.duration_weight * max(project_end, rules.duration)
    return float(loss - rules.value_weight * instance.worth[task.project, project_end])


@inner
def staff_best_span(instance: Instance, ledger: Ledger, task_index: int, style: int) -> tuple[int, int]:
    """Try ends from the earliest on, and staff the span that loses least. With none, its start is `NONE`."""
    task = instance.tasks[task_index]
    _survey(instance, ledger, task)
    first = end = max(task.end_from, task.start_from + task.least_length)
    best_start, best_end, least_loss, tries_left = NONE, NONE, math.inf, _PATIENCE
    while end <= task.latest_end and tries_left:
        start = _staff_until(instance, ledger, task_index, end, style)
        tries_left -= best_start != NONE
        if start != NONE:
            if style == Style.SOONEST:
                return start, end
            loss = _loss(instance, ledger, task, end, style)
            unbook(ledger, task.first_row)
            if loss + 1e-12 * abs(loss) < least_loss:
                best_start, best_end, least_loss, tries_left = start, end, loss, _PATIENCE
        end += max(1, min((end - first) // 6, task.latest_end - end)) if task.length == NONE else 1
    if best_start == NONE or not staff(instance, ledger, task_index, best_start, best_end, style):
        return NONE, NONE
    return best_start, best_end
