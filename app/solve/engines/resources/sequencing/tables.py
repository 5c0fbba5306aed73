"""A workspace whose tasks can all have a fixed length, as tables for compiled loops."""

import math
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

from app.model.tolerance import TOLERANCE, at_most
from app.solve.arrays import Floats, Ints, Table, boundaries, columns, record
from app.solve.backends.jit.selection import SelectionTables
from app.solve.core.search import Search
from app.solve.engines.resources.capacities import levels
from app.solve.engines.resources.sequencing.packing import Packing
from app.solve.engines.resources.structure import capacity_of, narrow_windows, users
from app.solve.problem import Window

_TASK = record("project length earliest latest first_arc stop_arc first_run stop_run")
_ARC = record("source lag")
_RUN = record("word offset length demand")
_PROJECT = record("first_task stop_task", "charge")  # `charge` is its cost, as the goal weighs it
Arc = tuple[int, int, int]  # a task starts at least a lag after another starts: target, source, lag


class Network(NamedTuple):
    """The tasks in one direction of time. In the mirrored network, times count back from the end."""

    tasks: Table
    arcs: Table
    runs: Table  # of periods with equal demand
    capacity: Ints  # word × time
    guards: Ints  # by word


class Tables(NamedTuple):
    forward: Network
    mirror: Network
    projects: Table
    selection: SelectionTables
    worth: Floats  # project × end
    value_weight: float
    duration_weight: float
    least_value: float
    justifying: float  # the share of schedules to improve backward and forward


def tables_of(search: Search) -> Tables | None:
    """None if no tasks compete, or if one may gain by waiting, which serial generation cannot represent."""
    problem, goal = search.problem, search.workspace.goal
    competing = [demand for uses in users(problem).values() for _, demand in uses]
    waiting_pays = problem.worth.later_pays or any(link.most < math.inf for link in problem.timing.links)
    if waiting_pays or not competing or not all(demand.profile for demand in competing):
        return None
    builder = _Builder(search)
    selection = builder.selection()
    if builder.has_loop() or (selection.committed & selection.barred).any():
        return None
    first = problem.first_task
    charges = goal.cost * problem.spending.on_resources
    # Justification shortens the whole schedule, but disturbs the order in which projects end.
    timely = problem.worth.dated.any() and (goal.value > 0 or "value" in search.limits)
    return Tables(
        *builder.networks(),
        projects=columns(_PROJECT, len(charges), first_task=first[:-1], stop_task=first[1:], charge=charges),
        selection=selection,
        worth=problem.worth.value,
        value_weight=float(goal.value),
        duration_weight=float(goal.duration),
        least_value=float(search.limits.get("value", -math.inf)),
        justifying=(0.1 if goal.duration else 0.0) if timely else 1.0,
    )


class _Builder:
    def __init__(self, search: Search) -> None:
        self._problem, self._limits = search.problem, search.limits
        self._lengths = [int(length) for length in search.problem.timing.least_length.values()]
        self._arcs = list(self._links())

    def has_loop(self) -> bool:
        """Links between tasks and links between projects may close one together."""
        graph: TopologicalSorter[int] = TopologicalSorter()
        for target, source, _ in self._arcs:
            graph.add(target, source)
        try:
            graph.prepare()
        except CycleError:
            return True
        return False

    def selection(self) -> SelectionTables:
        problem, costs = self._problem, self._problem.spending.on_resources
        closed = [window.empty for window in narrow_windows(problem).values()]
        too_dear = [not at_most(*each) for each in zip(costs, problem.spending.by_project, strict=True)]
        impossible = np.array(too_dear) | np.isin(np.arange(len(costs)), problem.owner[closed])
        budget = min(problem.spending.total, self._limits.get("cost", math.inf))
        rows = [(costs, budget)] if budget < math.inf else []
        # These follow from the capacities, but say how many projects are worth trying.
        rows += [
            (problem.selection.work_in(need), sum(capacity_of(problem, need))) for need in users(problem)
        ]
        return SelectionTables.of(problem, impossible, rows)

    def networks(self) -> tuple[Network, Network]:
        problem, lengths = self._problem, self._lengths
        packing = Packing(problem, 2 * problem.periods + 1)
        windows = [self._starts(*each) for each in zip(problem.timing.given.values(), lengths, strict=True)]
        demands = [packing.demand(task) for task in problem.tasks]
        forward = self._network(windows, self._arcs, demands, packing.capacity, packing.guards)
        mirror = self._network(
            [(-latest - length, 0) for (_, latest), length in zip(windows, lengths, strict=True)],
            [(source, target, lengths[target] + lag - lengths[source]) for target, source, lag in self._arcs],
            [{word: amounts[::-1] for word, amounts in demand.items()} for demand in demands],
            packing.capacity[:, ::-1].copy(),
            packing.guards,
        )
        return forward, mirror

    def _network(
        self,
        windows: list[tuple[int, int]],
        arcs: list[Arc],
        demands: list[dict[int, list[int]]],
        capacity: Ints,
        guards: Ints,
    ) -> Network:
        arcs = sorted(arcs)
        runs = [
            [(word, *run) for word, amounts in each.items() for run in levels(amounts)] for each in demands
        ]
        arc_at, run_at = boundaries([arc[0] for arc in arcs], len(windows)), [0, *accumulate(map(len, runs))]
        earliest, latest = zip(*windows, strict=True)
        tasks = columns(
            _TASK,
            len(windows),
            project=self._problem.owner,
            length=self._lengths,
            earliest=earliest,
            latest=latest,
            first_arc=arc_at[:-1],
            stop_arc=arc_at[1:],
            first_run=run_at[:-1],
            stop_run=run_at[1:],
        )
        every_run = np.array([run for each in runs for run in each], _RUN)
        return Network(tasks, np.array([arc[1:] for arc in arcs], _ARC), every_run, capacity, guards)

    def _starts(self, given: Window, length: int) -> tuple[int, int]:
        end = min(given.latest_end, self._limits.get("duration", math.inf) + TOLERANCE)
        return int(given.earliest_start), int(min(math.floor(end) - length, given.latest_start))

    def _links(self) -> Iterator[Arc]:
        """A link between projects binds every task that may be first or last, which can be too strict."""
        timing, index, lengths = self._problem.timing, self._problem.task_index, self._lengths
        reach = 2 * self._problem.periods + 1
        for link in timing.links:
            lag = int(min(max(link.least, -reach), reach))
            for before, after in product(timing.outermost(link.before), timing.outermost(link.after)):
                source, target = index[before], index[after]
                yield (
                    target,
                    source,
                    lag + link.before.end * lengths[source] - link.after.end * lengths[target],
                )
