"""The thesis's graph G2, with room for every schedule of some work profiles.

Time flows from each person's period into the pools of their skills, and turns into work at their efficiency.
Demand sits on *orders*, one for each need and period, which draw on the pools or buy. A project with an
internal ratio has orders of its own, which buy through its allowance for outsourcing.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from app.model.errors import Fault, InputError
from app.model.learning import Holding
from app.model.plan import Source
from app.model.workspace import Project
from app.solve.methods.papers.network.simplex import Network
from app.solve.problem import Problem

_PENALTY = 1e4  # for work that nobody does, as a multiple of the dearest work that somebody does


class Order(NamedTuple):
    project: str | None  # None for all the projects that no ratio binds
    need: str
    period: int


class Feed(NamedTuple):
    """An arc that brings work from one source."""

    arc: int
    source: Source
    person: str | None = None


class Graph:
    def __init__(self, problem: Problem) -> None:
        self._workspace, self._supply = problem.workspace, problem.supply
        self._holders: dict[str, list[Holding]] = defaultdict(list)
        for holding in problem.workspace.holdings.values():
            self._holders[holding.skill].append(holding)
        self._arcs: list[tuple[int, int, float, float]] = []
        self._time: dict[tuple[str, Source, int], int] = {}
        self._pools: dict[tuple[str, int], int] = {}
        self._allowances: dict[str, int] = {}
        self.orders: dict[Order, int] = {}
        # By node:
        self.stock: list[float] = []  # the supply before any demand
        self.feeds: dict[int, list[Feed]] = defaultdict(list)
        self.draws: dict[int, int] = {}  # an order's arc from its pool
        self.extras: dict[int, int] = {}  # an order's arc for extra work, which raises the allowance
        self.open_prices: dict[int, float] = {}  # the price at which an order buys without limit

    def order(self, project: Project, need: str, period: int) -> int:
        """The node for a project's demand, which is added with all that feeds it if it is new."""
        bound = project.min_internal_ratio and need in self._workspace.skill_by_id
        order = Order(project.id if bound else None, need, period)
        if order not in self.orders:
            self.orders[order] = node = self._node()
            self.draws[node] = self._arc(self._pool(need, period), node)
            if bound:
                self._buy_within_ratio(node, project, need)
            else:
                self._buy_freely(node, need, period)
        return self.orders[order]

    def network(self) -> Network:
        tail, head, gain, cost = np.array(self._arcs, dtype=float).reshape(-1, 4).T
        ratio = max((project.min_internal_ratio or 0 for project in self._workspace.projects), default=0)
        dearest = max([(cost / gain).max(initial=0), *self.open_prices.values()]) or 1
        shortage_cost = np.full(len(self.stock), _PENALTY * dearest * (1 + ratio))
        shortage_cost[list(self._time.values())] *= 2 * gain.max(initial=1)  # so that shortages show as work
        shortage_cost[list(self.open_prices)] = list(self.open_prices.values())
        return Network(
            tail.astype(np.int64), head.astype(np.int64), gain, cost, 0 * shortage_cost, shortage_cost
        )

    def _node(self, stock: float = 0.0) -> int:
        self.stock.append(stock)
        return len(self.stock) - 1

    def _arc(self, tail: int, head: int, gain: float = 1.0, cost: float = 0.0) -> int:
        self._arcs.append((tail, head, gain, cost))
        return len(self._arcs) - 1

    def _pool(self, need: str, period: int) -> int:
        if (need, period) not in self._pools:
            self._pools[need, period] = node = self._node()
            self._employ(node, need, period, contractors=False)
        return self._pools[need, period]

    def _employ(self, node: int, need: str, period: int, contractors: bool) -> None:
        for holding in self._holders[need]:
            person = self._workspace.person_by_id[holding.person]
            supply, cell = self._supply, (self._supply.person_index[person.id], period - 1)
            terms: dict[Source, tuple[float, float]] = {
                "regular": (supply.capacity[cell], supply.rate[cell]),
                "overtime": (supply.overtime[cell], supply.overtime_rate[cell]),
            }
            for source, (time, rate) in terms.items():
                if time and person.external == contractors:
                    if (key := (person.id, source, period)) not in self._time:
                        self._time[key] = self._node(time)
                    arc = self._arc(self._time[key], node, holding.efficiency, rate)
                    self.feeds[node].append(Feed(arc, source, person.id))

    def _buy_freely(self, node: int, need: str, period: int) -> None:
        self._employ(node, need, period, contractors=True)
        place = self._supply.need_index[need], period - 1
        most, price = self._supply.bought_capacity[place], self._supply.bought_rate[place]
        if most == np.inf:
            self.open_prices[node] = price
        elif most:
            source: Source = "external" if need in self._workspace.skill_by_id else "resource"
            self.feeds[node].append(Feed(self._arc(self._node(most), node, cost=price), source))

    def _buy_within_ratio(self, node: int, project: Project, need: str) -> None:
        self._refuse_double_limits(project, need)
        share = 1 / (1 + (project.min_internal_ratio or 0))
        if project.id not in self._allowances:
            asked = (each for task in project.tasks for each in task.needs.items())
            work = sum(amount for name, amount in asked if name in self._workspace.skill_by_id)
            self._allowances[project.id] = self._node(share * work)
        allowance = self._allowances[project.id]
        if self._supply.for_sale[number := self._supply.need_index[need]]:
            price = self._supply.bought_rate[number, 0]
            self.feeds[node].append(Feed(self._arc(allowance, node, cost=price), "external"))
        if self._workspace.rules.extra_work:
            self.extras[node] = self._arc(node, allowance, share)

    def _refuse_double_limits(self, project: Project, need: str) -> None:
        """Work that counts against two limits at once would need an arc with two tails."""
        number = self._supply.need_index[need]
        if self._supply.for_sale[number] and self._supply.bought_capacity[number, 0] < np.inf:
            other = f"a cap on outsourcing {need} (`external_capacity`)"
        elif any(self._workspace.person_by_id[each.person].external for each in self._holders[need]):
            other = f"a named contractor in {need} (`external`)"
        else:
            return
        message = f"this method cannot handle an internal ratio (`min_internal_ratio`) together with {other}"
        raise InputError([Fault(message, f"project {project.id}")])
