"""The cheapest staffing of one schedule after another."""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from app.model.plan import Assignment, Source
from app.model.workspace import Task
from app.solve.arrays import Floats, Ints
from app.solve.core.shares import NOISE, Share, take
from app.solve.core.stop import Stop
from app.solve.methods.papers.network.graph import Graph
from app.solve.methods.papers.network.simplex import Flow, Simplex
from app.solve.problem import Problem


class Staffing(NamedTuple):
    cost: float
    undone: float  # work that nobody can do: with any, the schedule has no plan
    flow: Flow


class Staffer:
    """For tasks with profiles, whose starts lie from `earliest` to `latest`. Arrays follow `tasks`.

    A *package* is a task's work in one need and one period of its profile.
    """

    def __init__(self, problem: Problem, tasks: list[Task], earliest: Ints, latest: Ints) -> None:
        self._workspace, self._tasks = problem.workspace, tasks
        self._graph = graph = Graph(problem)
        nodes: list[int] = []  # for each task and need, the orders of all the periods that it may use
        packages: list[tuple[int, int, float]] = []
        for index, (task, first, last) in enumerate(
            zip(tasks, earliest.tolist(), latest.tolist(), strict=True)
        ):
            project = problem.workspace.project_of[task.id]
            for need, amounts in task.profile.items():
                packages += [(index, place, work) for place, work in enumerate(amounts, len(nodes) - first)]
                nodes += [graph.order(project, need, at + 1) for at in range(first, last + len(amounts))]
        table = np.array(packages, dtype=float).reshape(-1, 3)
        self._task, self._place, self._work = table[:, 0].astype(int), table[:, 1].astype(int), table[:, 2]
        self._nodes, self._stock = np.array(nodes, dtype=np.int64), np.array(graph.stock, dtype=float)
        self._padded = np.array(list(graph.extras), dtype=np.int64)
        self.extra_arcs = np.array(list(graph.extras.values()), dtype=np.int64)
        self.network = graph.network()
        self.simplex = Simplex(self.network)
        self._penalised = np.ones(len(self._stock), dtype=bool)
        self._penalised[list(graph.open_prices)] = False

    def problem(self, starts: Ints) -> tuple[Floats, Floats]:
        """What a schedule sets: the nodes' supplies, and the costs of `extra_arcs`, closed outside spans."""
        orders = self._orders(starts)
        closed = np.full(len(self._stock), np.inf)
        closed[orders] = 0
        return self._stock - np.bincount(orders, self._work, len(self._stock)), closed[self._padded]

    def staff(self, starts: Ints, stop: Stop | None = None) -> Staffing:
        supply, self.simplex.cost[self.extra_arcs] = self.problem(starts)
        flow = self.simplex.solve(supply, stop)
        lacking = flow.shortage * self._penalised
        penalty, undone = float((lacking * self.network.shortage_cost).sum()), float(lacking.sum())
        return Staffing(flow.cost - penalty, undone if undone > NOISE else 0.0, flow)

    def rows(self, starts: Ints, flow: Flow) -> Iterator[Assignment]:
        """Split a flow that leaves nothing undone among the tasks."""
        graph, carried = self._graph, flow.carried.tolist()
        wanted: dict[int, list[tuple[str, float]]] = defaultdict(list)
        for node, task, work in zip(
            self._orders(starts).tolist(), self._task, self._work.tolist(), strict=True
        ):
            extra = carried[graph.extras[node]] if node in graph.extras and node not in wanted else 0
            wanted[node].append((self._tasks[task].id, work + extra))
        queues = self._queues(carried)
        for (_, need, period), node in graph.orders.items():
            draw = graph.draws[node]
            shares = deque([*take(queues[int(self.network.tail[draw])], carried[draw]), *queues[node]])
            if node in graph.open_prices:
                source: Source = "external" if need in self._workspace.skill_by_id else "resource"
                shares.append(Share(source, None, 1, flow.shortage[node]))
            for name, work in wanted[node]:
                yield from (share.row(name, need, period) for share in take(shares, work))

    def _orders(self, starts: Ints) -> Ints:
        """The node on which each package falls."""
        nodes: Ints = self._nodes[self._place + starts[self._task]]
        return nodes

    def _queues(self, carried: list[float]) -> dict[int, deque[Share]]:
        gain = self.network.gain.tolist()
        queues: dict[int, deque[Share]] = defaultdict(deque)
        for node, feeds in self._graph.feeds.items():
            for arc, source, person in feeds:
                if carried[arc]:
                    queues[node].append(Share(source, person, 1 / gain[arc], gain[arc] * carried[arc]))
        return queues
