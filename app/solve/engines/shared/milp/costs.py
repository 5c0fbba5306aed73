"""The variables for overtime, and what each project and the whole plan cost."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from app.solve.backends.highs.program import ZERO, Program, Terms, total
from app.solve.engines.shared.milp.staffing import Slot, Staffing
from app.solve.engines.shared.milp.workload import Workload
from app.solve.problem import Problem

Payer = str | None  # a project with a budget of its own, or None for all the others


@dataclass
class Timesheet:
    """One person's period: the slots by who pays for them, and the part of their time that is overtime."""

    slots: dict[Payer, list[Slot]] = field(default_factory=lambda: defaultdict(list))
    overtime: dict[Payer, int] = field(default_factory=dict)

    @property
    def regular(self) -> Terms:
        time = total(slot.time for slots in self.slots.values() for slot in slots)
        return time + total(self.overtime.values(), -1)


class Costs:
    """`timesheets` are by the person's number and the period."""

    def __init__(self, program: Program, problem: Problem, workload: Workload, staffing: Staffing) -> None:
        self._program, self._supply = program, problem.supply
        workspace, supply, budgeted = (
            problem.workspace,
            problem.supply,
            problem.spending.by_project < math.inf,
        )
        payers = {
            t.id: p.id if own else None
            for p, own in zip(problem.projects, budgeted, strict=True)
            for t in p.tasks
        }
        self.paid_by: dict[Payer, Terms] = defaultdict(list)
        self.timesheets: dict[tuple[int, int], Timesheet] = defaultdict(Timesheet)
        for slot in staffing.slots:
            self.timesheets[slot.person, slot.period].slots[slot.task and payers[slot.task]].append(slot)
        for (person, period), timesheet in self.timesheets.items():
            self._pay(timesheet, person, period - 1)
        prices = dict(zip(supply.need_index, supply.bought_rate.tolist(), strict=True))
        for order in staffing.orders:
            if order.bought != ZERO:
                price = prices[order.skill][order.period - 1]
                self.paid_by[payers[order.tasks[0][0]]].append((order.bought, price))
        for (task, need), work in workload.work.items():
            if need in workspace.resource_by_id:
                self.paid_by[payers[task]] += [
                    (column, factor * prices[need][period - 1])
                    for period, terms in work.items()
                    for column, factor in terms
                ]

    @property
    def total(self) -> Terms:
        return [term for terms in self.paid_by.values() for term in terms]

    def _pay(self, timesheet: Timesheet, person: int, at: int) -> None:
        program, supply = self._program, self._supply
        rate, most = supply.rate[person, at], supply.overtime[person, at]
        premium = supply.overtime_rate[person, at] - rate
        for payer, slots in timesheet.slots.items():
            time = [slot.time for slot in slots]
            self.paid_by[payer] += total(time, rate)
            if most:
                overtime = timesheet.overtime[payer] = program.column(most)
                self.paid_by[payer].append((overtime, premium))
                if premium < 0 or len(timesheet.slots) > 1:
                    program.at_most([(overtime, 1), *total(time, -1)], 0)
        if len(timesheet.overtime) > 1:
            program.at_most(total(timesheet.overtime.values()), most)
