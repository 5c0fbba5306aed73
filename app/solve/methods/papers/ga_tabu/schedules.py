"""The schedules that keep every window and link, as start times and as genes."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import product

import numpy as np

from app.model.errors import Fault, InputError
from app.model.workspace import Project
from app.solve.arrays import Ints, boundaries
from app.solve.backends.jit.compiler import compiled
from app.solve.problem import Problem

_ORIGIN = -1  # the predecessor of a task that has none; it starts at time 0


class Schedules:
    """Arrays follow `tasks`, in which each task comes after those that it is linked to.

    A schedule is its tasks' starts. Its genes are the lags from each task's first predecessor, from `least`
    to `most`. The thesis has only chains, where any genes fit; here a start moves as little as it must.
    """

    def __init__(self, problem: Problem, projects: list[Project]) -> None:
        before = {task.id: problem.timing.predecessors[task.id] for each in projects for task in each.tasks}
        self.tasks = tasks = [problem.workspace.task_by_id[name] for name in _chain_by_chain(before)]
        self.index = index = {task.id: i for i, task in enumerate(tasks)}
        self.lengths = np.array([round(task.length or 0) for task in tasks], dtype=np.int64)
        self._anchors = np.array(
            [index[before[t][0]] if before[t] else _ORIGIN for t in index], dtype=np.int64
        )
        gaps = list(_gaps(problem, index, self.lengths))
        both_ways = sorted([(a, b, lag, 0) for a, b, lag in gaps] + [(b, a, lag, 1) for a, b, lag in gaps])
        self._gaps = np.array(both_ways, dtype=np.int64).reshape(-1, 4)
        self._first_gap = boundaries(self._gaps[:, 0], len(tasks))

        given = [problem.timing.given[name] for name in index]
        self.earliest = np.array([each.earliest_start for each in given], dtype=np.int64)
        last = np.array([each.latest_end for each in given]) - self.lengths
        self.latest: Ints = np.minimum(last, [each.latest_start for each in given]).astype(np.int64)
        stuck = _narrow(self._gaps, self._first_gap, self.earliest, self.latest, np.arange(len(tasks)))
        self.stuck = None if stuck < 0 else tasks[stuck]  # a task that no start suits
        self.least = self.earliest - _at(self.latest, self._anchors)
        self.most = self.latest - _at(self.earliest, self._anchors)
        for earlier, later, lag in gaps:
            if self._anchors[later] == earlier:
                self.least[later] = max(self.least[later], lag)
            if self._anchors[earlier] == later:
                self.most[earlier] = min(self.most[earlier], -lag)
        self.leads = self._anchors == _ORIGIN

    def from_genes(self, genes: Ints) -> Ints:
        return _fix_starts(self._gaps, self._first_gap, self.earliest, self.latest, self._anchors, genes)

    def genes(self, starts: Ints) -> Ints:
        return starts - _at(starts, self._anchors)

    def nearest(self, preferred: Ints) -> Ints:
        """Start each task in turn as near its preferred time as the tasks before it allow."""
        anchors = np.full_like(preferred, _ORIGIN)
        return _fix_starts(self._gaps, self._first_gap, self.earliest, self.latest, anchors, preferred)

    def neighbours(self, starts: Ints) -> Iterator[Ints]:
        """The thesis's algorithm 5: one task moves by a period, and its successors follow where they must."""
        for task, step in product(range(len(starts)), (-1, 1)):
            preferred = starts.copy()
            preferred[task] += step
            if (moved := self.nearest(preferred))[task] == preferred[task]:
                yield moved


def _at(starts: Ints, tasks: Ints) -> Ints:
    return np.where(tasks == _ORIGIN, 0, starts[tasks])


def _chain_by_chain(before: dict[str, list[str]]) -> list[str]:
    """The tasks as listed, but after their predecessors: a crossover then cuts one project at most."""
    place: dict[str, tuple[int, int]] = defaultdict(lambda: (0, 0))
    listed = {name: i for i, name in enumerate(before)}
    for name in TopologicalSorter(before).static_order():
        place[name] = max(
            [(listed[name], 0), *((place[each][0], place[each][1] + 1) for each in before[name])]
        )
    return sorted(before, key=place.__getitem__)


def _gaps(problem: Problem, index: dict[str, int], lengths: Ints) -> Iterator[tuple[int, int, int]]:
    """Every link as pairs of tasks, of which the second starts at least some lag after the first."""
    for link in problem.timing.links:
        for earlier, later, lag in link.gaps if link.after.tasks[0] in index else ():
            # A project's last end precedes a time if every end does; its first start, if any one start does.
            if (len(earlier.tasks) > 1 and not earlier.end) or (len(later.tasks) > 1 and later.end):
                kind = "only finish-to-start links (`after`) with no `max_lag`"
                message = f"between projects of several tasks, this method handles {kind}"
                raise InputError([Fault(message, f"project {link.rule.subject}")])
            for a, b in product(map(index.__getitem__, earlier.tasks), map(index.__getitem__, later.tasks)):
                yield a, b, round(lag + earlier.end * lengths[a] - later.end * lengths[b])


@compiled
def _narrow(gaps: Ints, first_gap: Ints, earliest: Ints, latest: Ints, changed: Ints) -> int:
    """Propagate the windows of some tasks along the lags. Returns a task whose window empties, or -1."""
    waiting = list(changed)
    while waiting:
        task = waiting.pop()
        if earliest[task] > latest[task]:
            return int(task)
        for gap in range(first_gap[task], first_gap[task + 1]):
            other, lag, backward = gaps[gap, 1], gaps[gap, 2], gaps[gap, 3]
            if backward and latest[other] > latest[task] - lag:
                latest[other] = latest[task] - lag
                waiting.append(other)
            elif not backward and earliest[other] < earliest[task] + lag:
                earliest[other] = earliest[task] + lag
                waiting.append(other)
    return -1


@compiled
def _fix_starts(
    gaps: Ints, first_gap: Ints, earliest: Ints, latest: Ints, anchors: Ints, preferred: Ints
) -> Ints:
    """Fix each start in turn. Narrowed windows are exact, so no choice inside one leads to a dead end."""
    earliest, latest, order = earliest.copy(), latest.copy(), np.arange(len(preferred))
    for task in order:
        target = preferred[task] + (0 if anchors[task] == _ORIGIN else earliest[anchors[task]])
        earliest[task] = latest[task] = min(max(target, earliest[task]), latest[task])
        _narrow(gaps, first_gap, earliest, latest, order[task : task + 1])
    return earliest
