"""Table 3.3 of Heimerl's thesis: the time to staff one schedule, by network simplex and by a general solver.

Both get the same network and the very schedules that `ga-tabu` meets, in its order, and both start each
from their last basis.
"""

import itertools
import time
from functools import cache
from typing import NamedTuple

import highspy
import numpy as np

from app.model.workspace import Workspace
from app.solve.arrays import Flags, Floats, Ints
from app.solve.methods.papers import ga_tabu
from app.solve.methods.papers.ga_tabu.genetic import evolve, first_population
from app.solve.methods.papers.ga_tabu.pricing import Price
from app.solve.methods.papers.ga_tabu.schedules import Schedules
from app.solve.methods.papers.ga_tabu.tabu import walk
from app.solve.methods.papers.network.simplex import Network
from app.solve.methods.papers.network.staffing import Staffer
from app.solve.problem import Problem

_GENERATIONS, _STEPS = 30, 3


class HighsFlow:
    """A network as a linear program that stays loaded in HiGHS."""

    def __init__(self, network: Network) -> None:
        nodes, arcs = np.arange(len(network.surplus_cost)), len(network.tail)
        costs = np.concatenate((network.cost, network.surplus_cost, network.shortage_cost))
        rows = np.concatenate((np.column_stack((network.tail, network.head)).ravel(), nodes, nodes))
        ends = np.column_stack((np.ones(arcs), -network.gain)).ravel()
        factors = np.concatenate((ends, np.repeat([1.0, -1.0], len(nodes))))
        starts = np.concatenate((2 * np.arange(arcs), 2 * arcs + np.arange(2 * len(nodes))))
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        self._supply, nothing = np.zeros(len(nodes)), np.zeros(0, dtype=np.int32)
        highs.addRows(len(nodes), self._supply, self._supply, 0, nothing, nothing, np.zeros(0))
        bounds = np.zeros(len(costs)), np.full(len(costs), np.inf)
        highs.addCols(
            len(costs), costs, *bounds, len(rows), starts.astype(np.int32), rows.astype(np.int32), factors
        )
        self._closed = np.zeros(arcs, dtype=bool)

    def cost(self, supply: Floats, arcs: Ints, closed: Flags) -> float:
        """The least cost, with each of some arcs closed or open. HiGHS is told only what has changed."""
        rows = np.flatnonzero(supply != self._supply).astype(np.int32)
        self._highs.changeRowsBounds(len(rows), rows, supply[rows], supply[rows])  # type: ignore[attr-defined]
        columns = arcs[closed != self._closed[arcs]].astype(np.int32)
        self._supply, self._closed[arcs] = supply.copy(), closed
        most = np.where(self._closed[columns], 0, np.inf)
        self._highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), most)
        self._highs.run()
        return float(self._highs.getObjectiveValue())


class Race(NamedTuple):
    """Milliseconds of processor time for each schedule."""

    simplex: float
    highs: float

    @property
    def factor(self) -> float:
        return self.highs / self.simplex


def races(workspace: Workspace, seed: int = 1) -> dict[str, Race]:
    """For the genetic phase, and for the tabu search."""
    ga_tabu.warm_up()
    schedules = Schedules(Problem(workspace), workspace.projects)
    return {
        phase: _race(schedules, workspace, met) for phase, met in _met(workspace, schedules, seed).items()
    }


def _staffer(workspace: Workspace, schedules: Schedules) -> Staffer:
    return Staffer(Problem(workspace), schedules.tasks, schedules.earliest, schedules.latest)


def _met(workspace: Workspace, schedules: Schedules, seed: int) -> dict[str, list[Ints]]:
    staffer, random, usual = _staffer(workspace, schedules), np.random.default_rng(seed), ga_tabu.Parameters()
    met: list[Ints] = []

    @cache
    def staffed(key: bytes) -> Price:
        met.append(starts := np.frombuffer(key, dtype=np.int64))
        cost, undone, _ = staffer.staff(starts)
        return Price(undone, 0, cost)

    def price(starts: Ints) -> Price:
        return staffed(starts.tobytes())

    first = first_population(schedules, usual.population, random)
    generations = evolve(
        schedules,
        price,
        first,
        random,
        size=usual.population,
        survivors=usual.survivors,
        mutation=usual.mutation,
    )
    *_, last = itertools.islice(generations, _GENERATIONS)
    bred = len(met)
    list(itertools.islice(walk(schedules, price, schedules.from_genes(last[0]), usual.tabu_length), _STEPS))
    return {"genetic": met[:bred], "tabu": met[bred:]}


def _race(schedules: Schedules, workspace: Workspace, met: list[Ints]) -> Race:
    """The first schedule gives each its first basis, and is not timed."""
    staffer = _staffer(workspace, schedules)
    simplex, highs, seconds = staffer.simplex, HighsFlow(staffer.network), []
    for supply, costs in map(staffer.problem, met):
        began = time.process_time()
        simplex.cost[staffer.extra_arcs] = costs
        ours = simplex.solve(supply).cost
        between = time.process_time()
        theirs = highs.cost(supply, staffer.extra_arcs, np.isinf(costs))
        seconds.append((between - began, time.process_time() - between))
        if not np.isclose(ours, theirs, rtol=1e-7):
            raise RuntimeError(f"The network simplex gives {ours}, and HiGHS {theirs}.")
    return Race(*(1000 * np.mean(seconds[1:], axis=0)))
