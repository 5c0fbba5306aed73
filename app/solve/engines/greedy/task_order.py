"""The order in which the tasks of each bundle are placed."""

from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.compiler import compiled
from app.solve.engines.greedy.tables import Instance
from app.solve.problem import Problem


class TaskOrder:
    def __init__(self, problem: Problem, instance: Instance) -> None:
        index = problem.task_index
        before = {
            index[name]: [index[each] for each in others]
            for name, others in problem.timing.predecessors.items()
        }
        forward = list(TopologicalSorter(before).static_order())
        tasks = instance.tasks
        self._bundle = instance.projects["bundle"][tasks["project"]]
        arcs = [(a, b) for b in forward for a in before[b] if self._bundle[a] == self._bundle[b]]
        self._arcs = np.array(arcs, dtype=np.int64).reshape(-1, 2)
        self._depth = np.argsort(forward)
        self.due_first: Floats = (tasks["latest_end"] + tasks["latest_start"] / (problem.periods + 1)).astype(
            np.float64
        )
        order, linked = self.by(self.due_first).tolist(), set(arcs)
        # Where every task follows the one before it, there is only one order.
        self.matters = any(
            self._bundle[a] == self._bundle[b] and (a, b) not in linked for a, b in pairwise(order)
        )

    def by(self, keys: Floats) -> Ints:
        """Bundle by bundle, the tasks by rising key, but none before a task that it is linked after."""
        return np.lexsort((self._depth, _after_predecessors(keys.copy(), self._arcs), self._bundle))


@compiled
def _after_predecessors(keys: Floats, arcs: Ints) -> Floats:
    for arc in range(len(arcs)):
        keys[arcs[arc, 1]] = max(keys[arcs[arc, 1]], keys[arcs[arc, 0]])
    return keys
