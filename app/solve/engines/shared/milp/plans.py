"""Turn a solution into a plan: split pooled work among tasks, and time it on the true curves."""

from collections import defaultdict, deque
from collections.abc import Iterator

from app.model.plan import Assignment, Plan, Span
from app.solve.arrays import Floats
from app.solve.backends.highs.program import Terms
from app.solve.core.shares import NOISE, Share, take
from app.solve.engines.shared.milp.costs import Timesheet
from app.solve.engines.shared.milp.model import Model
from app.solve.engines.shared.milp.staffing import Order, Pool, Slot


def plan_of(model: Model, values: Floats) -> Plan:
    """The plan of an integer solution. Its measures are left to the checker."""
    timing = model.timing
    projects = [project for project in timing.projects if values[timing.selected[project.id]] > 0.5]
    spans = {task.id: timing.spans[task.id] for project in projects for task in project.tasks}
    tasks = [Span(task=name, start=s.start.read(values), end=s.end.read(values)) for name, s in spans.items()]
    place = {name: number for number, name in enumerate(spans)}
    rows = sorted(_Allocator(model, values).rows(), key=lambda row: (place[row.task], row.period))
    return Plan(selected=[project.id for project in projects], tasks=tasks, assignments=rows)


class _Allocator:
    def __init__(self, model: Model, values: Floats) -> None:
        self._variables = variables = model.variables
        self._values: list[float] = values.tolist()
        self._unit_time: list[list[float]] = model.curves.follow(model.work(values)).unit_time.tolist()
        self._shares: dict[int, list[Share]] = defaultdict(list)  # by a slot's work column
        for (person, period), timesheet in variables.costs.timesheets.items():
            self._book(timesheet, person, period - 1)
        self._pools = {pool: self._queue(slots) for pool, slots in variables.staffing.pools.items()}
        timing, project_of = variables.timing, model.workspace.project_of
        self._done = {task for task in timing.spans if values[timing.selected[project_of[task].id]] > 0.5}

    def rows(self) -> Iterator[Assignment]:
        for order in self._variables.staffing.orders:
            yield from self._allocate(order)
        for (task, need), work in self._variables.workload.work.items():
            if task in self._done and need in self._variables.workspace.resource_by_id:
                for period, terms in work.items():
                    if (amount := self._sum(terms)) > NOISE:
                        yield Share("resource", None, 1, amount).row(task, need, period)

    def _sum(self, terms: Terms) -> float:
        return sum(factor * self._values[column] for column, factor in terms)

    def _queue(self, slots: list[Slot]) -> deque[Share]:
        return deque(share for slot in slots for share in self._shares.get(slot.work, ()))

    def _book(self, timesheet: Timesheet, person: int, at: int) -> None:
        """Split a person's work into regular time and overtime, as cheaply as its true time allows."""
        supply, values = self._variables.supply, self._values
        time = {
            slot: values[slot.work] * self._unit_time[slot.holding][at]
            for slots in timesheet.slots.values()
            for slot in slots
            if values[slot.work] > NOISE
        }
        if not time:
            return
        cheaper = supply.overtime_rate[person, at] < supply.rate[person, at]
        left = min(
            sum(time.values()) - (0 if cheaper else supply.capacity[person, at]), supply.overtime[person, at]
        )
        overtime = dict.fromkeys(time, 0.0)
        # First where the solution has it, which keeps the projects' budgets; then wherever it fits.
        claims = [(payer, values[column]) for payer, column in timesheet.overtime.items()]
        for payer, claim in claims + [(payer, left) for payer, _ in claims]:
            for slot in reversed(timesheet.slots[payer]):
                if slot in time and (more := min(left, claim, time[slot] - overtime[slot])) > 0:
                    overtime[slot] += more
                    left, claim = left - more, claim - more
        name = self._variables.workspace.people[person].id
        for slot, spent in time.items():
            pace = self._unit_time[slot.holding][at]
            self._shares[slot.work] = [
                Share("regular", name, pace, (spent - overtime[slot]) / pace),
                Share("overtime", name, pace, overtime[slot] / pace),
            ]

    def _allocate(self, order: Order) -> Iterator[Assignment]:
        wanted = [(task, self._sum(terms)) for task, terms in order.tasks if task in self._done]
        if (work := sum(amount for _, amount in wanted)) <= NOISE:
            return
        bought, contracted = self._values[order.bought], self._values[order.contracted]
        if order.slots is None:
            staff = self._pools[Pool(order.sources, order.period, False)]
            hired = self._pools.get(Pool(order.sources, order.period, True), deque())
            shares = deque([*take(staff, work - bought - contracted), *take(hired, contracted)])
        else:
            shares = self._queue(order.slots)
        shares.append(Share("external", None, 1, bought))
        for task, amount in wanted:
            yield from (share.row(task, order.skill, order.period) for share in take(shares, amount))
