"""The variables that say who does the work.

Staff time is pooled: one variable says how much a person does in a skill and period, for whichever tasks.
That is exact unless a rule asks who works on a task, and only such tasks get variables of their own.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from app.model.workspace import Project, Task
from app.solve.backends.highs.program import NOBODY, ZERO, Program, Terms, times, total
from app.solve.engines.shared.milp.scope import Scope
from app.solve.engines.shared.milp.timing import Timing
from app.solve.engines.shared.milp.workload import Workload
from app.solve.problem import Demand, Problem, Sources


class Slot(NamedTuple):
    """Work that one person may do in one skill and period: on `task`, or without one for the pool.

    The column `time` is a placeholder for the time that this takes, until a `Pace` is substituted.
    """

    work: int
    time: int
    holding: int
    person: int
    period: int
    task: str | None


class Pool(NamedTuple):
    sources: Sources
    period: int
    contractors: bool


@dataclass
class Order:
    """Work in one skill and period, for tasks that no staffing rule distinguishes."""

    skill: str
    sources: Sources
    period: int
    project: Project | None
    tasks: list[tuple[str, Terms]] = field(default_factory=list)
    bought: int = ZERO
    contracted: int = ZERO  # from the pool of named contractors
    slots: list[Slot] | None = None  # None where staff come from the pools

    @property
    def work(self) -> Terms:
        return [term for _, terms in self.tasks for term in terms]


class Staffing:
    def __init__(
        self, program: Program, problem: Problem, scope: Scope, timing: Timing, workload: Workload
    ) -> None:
        self._program, self._problem, self._timing = program, problem, timing
        self._workspace, supply = problem.workspace, problem.supply
        self._present = ((supply.capacity + supply.overtime > 0) | scope.relaxable).tolist()
        self._in_stock = ((supply.bought_capacity > 0) | scope.relaxable).tolist()
        self._holder, self._hired = supply.holder.tolist(), supply.contracted.tolist()
        self._paid = supply.rate.any() or supply.overtime_rate.any()
        # Whether a price or a rule asks who is on each project.
        self.by_booking = timing.booked or np.isfinite(supply.most_projects).any() or supply.least_line.any()
        self.slots: list[Slot] = []
        self.pools: dict[Pool, list[Slot]] = {}
        self.orders = self._gather(workload)
        self.orders_of: dict[str, list[Order]] = defaultdict(list)
        drawn: dict[Pool, Terms] = defaultdict(list)
        for order in self.orders:
            self._fill(order, drawn)
            if order.project:
                self.orders_of[order.project.id].append(order)
        for pool, terms in drawn.items():
            holdings = [each for each in pool.sources.holdings if self._hired[each] == pool.contractors]
            self.pools[pool] = self._slots(holdings, pool.period, None, NOBODY)
            program.balance(terms + total((slot.work for slot in self.pools[pool]), -1))
        # Placeholders for each holding's efficiency at the end of the horizon.
        self.finals = [program.column() for _ in self._holder]

    def _gather(self, workload: Workload) -> list[Order]:
        orders: dict[tuple[str | None, str | None, Sources, int], Order] = {}
        for number, project in zip(self._timing.numbers, self._timing.projects, strict=True):
            budgeted = self._problem.spending.by_project[number] < math.inf
            for task, demand in self._skilled(project.tasks):
                named = (budgeted and self._paid) or self._by_name(project, task, demand)
                lots = self._workspace.skill_by_id[demand.need].external_lot
                apart = project if named or project.min_internal_ratio or budgeted or lots else None
                for period, terms in workload.work[task.id, demand.need].items():
                    key = (apart.id if apart else None, task.id if named else None, demand.sources, period)
                    if key not in orders:
                        orders[key] = Order(
                            demand.need, demand.sources, period, apart, slots=[] if named else None
                        )
                    orders[key].tasks.append((task.id, terms))
        return list(orders.values())

    def _skilled(self, tasks: list[Task]) -> list[tuple[Task, Demand]]:
        demands, skills = self._problem.demands, self._workspace.skill_by_id
        return [(task, demand) for task in tasks for demand in demands[task.id] if demand.need in skills]

    def _by_name(self, project: Project, task: Task, demand: Demand) -> bool:
        """Whether some rule on teams asks which people do this work."""
        if self.by_booking or demand.expert_work or demand.named_work or project.min_time_per_period:
            return True
        if task.max_people is not None and len(self._able(self._problem.demands[task.id])) > task.max_people:
            return True
        if not self._workspace.rules.one_role_per_project:
            return False
        others = [other for _, other in self._skilled(project.tasks) if other.need != demand.need]
        return not self._able([demand]).isdisjoint(self._able(others))

    def _able(self, demands: list[Demand]) -> set[int]:
        return {self._holder[holding] for demand in demands for holding in demand.sources.holdings}

    def _fill(self, order: Order, drawn: dict[Pool, Terms]) -> None:
        program, sources, left = self._program, order.sources, order.work
        owner = self._timing.owner[order.project.id] if order.project else NOBODY
        if (
            sources.for_sale
            and self._in_stock[self._problem.supply.need_index[order.skill]][order.period - 1]
        ):
            order.bought = program.column(owner=owner)
            left.append((order.bought, -1))
        if order.slots is not None:
            order.slots = self._slots(sources.holdings, order.period, order.tasks[0][0], owner)
            program.balance(left + total((slot.work for slot in order.slots), -1))
            return
        if any(self._hired[holding] for holding in sources.holdings):
            order.contracted = program.column(owner=owner)
            left.append((order.contracted, -1))
            drawn[Pool(sources, order.period, True)].append((order.contracted, 1))
        if order.bought != ZERO or order.contracted != ZERO:
            program.at_most(times(-1, left), 0)
        drawn[Pool(sources, order.period, False)] += left

    def _slots(self, holdings: Iterable[int], period: int, task: str | None, owner: int) -> list[Slot]:
        column = self._program.column
        slots = [
            Slot(column(owner=owner), column(), holding, self._holder[holding], period, task)
            for holding in holdings
            if self._present[self._holder[holding]][period - 1]
        ]
        self.slots += slots
        return slots
