"""Large neighbourhood search: free a few projects or a time window, and solve that part exactly."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Flags, Floats
from app.solve.backends.highs.solver import Options
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.completion import FEW_INTEGERS
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.milp import solve

# The incumbent is a better start than the solver's own heuristics would find.
_OPTIONS: Options = {
    "mip_max_nodes": 300,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Tuning(NamedTuple):
    """Parameters of the neighbourhood search."""

    growth: float = 1.12  # factor on a neighbourhood's size after it was solved in time
    shrinkage: float = 0.75  # the same, after it was not
    time_share: float = 0.04  # of the time limit, for one neighbourhood
    least_seconds: float = 0.2  # lower limit on that time
    most_seconds: float = 5  # upper limit, unless even the smallest neighbourhoods need longer


TUNING = Tuning()


class Neighbourhoods:
    """Neighbourhoods grow if solved in time, and shrink if not. `guide` is the relaxation's solution."""

    def __init__(self, best: Incumbent, guide: Floats, random: Generator) -> None:
        self._best, self._guide, self._random = best, guide, random
        model, matrix = best.model, best.plain
        timing, supply = model.timing, model.variables.supply
        self._open = matrix.whole & (matrix.lower < matrix.upper)
        self._selection = np.array([timing.selected[project.id] for project in timing.projects], np.int64)
        self._uses = np.zeros((len(timing.projects), len(supply.need_index)), dtype=bool)
        self._moment = np.full(len(self._open), np.nan)
        for owner, project in enumerate(timing.projects):
            for task in project.tasks:
                self._uses[owner, [supply.need_index[need] for need in task.needs]] = True
                for event in (timing.spans[task.id].end, timing.spans[task.id].start):
                    self._moment[event.steps[:-1]] = event.times[:-1]
        self._kinds = [self._projects] * 2 + [self._time_window] * bool(np.isfinite(self._moment).any())
        self._sizes = dict.fromkeys(self._kinds, float(FEW_INTEGERS))
        self._time_factor = 1.0
        self._proven_at = np.nan

    @property
    def exhausted(self) -> bool:
        """Whether the whole program has nothing better than the best solution."""
        return self._proven_at == self._best.score or not self._open.any()

    def improve(self, stop: Stop) -> float:
        best, values, score = self._best, self._best.values, self._best.score
        assert values is not None
        kind = self._kinds[self._random.integers(len(self._kinds))]
        everything = self._open.sum() <= self._sizes[kind]
        free = self._open if everything else kind(values, self._sizes[kind])
        fixed = self._open & ~free if everything else (self._open & ~free) | self._uninvolved_work(free)
        seconds = (
            np.clip(TUNING.time_share * best.search.stop.seconds, TUNING.least_seconds, TUNING.most_seconds)
            * self._time_factor
        )
        tolerance = best.tolerance
        outcome = solve(
            best.matrix().fixed(fixed, values),
            stop.within(seconds * (4 if everything else 1)),
            start=values,
            options={**_OPTIONS, **tolerance, "random_seed": int(self._random.integers(2**31))},
        )
        solved = outcome.status == "optimal"
        if not solved and self._sizes[kind] <= FEW_INTEGERS:
            self._time_factor *= 1.5
        self._sizes[kind] = max(
            self._sizes[kind] * (TUNING.growth if solved else TUNING.shrinkage), FEW_INTEGERS
        )
        moved = outcome.values is not None and outcome.objective > score + 1e-6 * abs(score)
        gain = best.consider(outcome.values, stop) if moved and outcome.values is not None else 0.0
        if everything and solved and best.tolerance is tolerance:
            self._proven_at = score
            if not best.model.learns:
                best.search.prove_bound(outcome.bound)
        return gain

    def _projects(self, values: Floats, size: float) -> Flags:
        """Projects that compete for the same needs, above all those on which the relaxation disagrees."""
        owner, random = self._best.plain.owner, self._random
        chosen, advised = values[self._selection], self._guide[self._selection]
        interest = 0.1 + 0.2 * chosen + np.abs(chosen - advised)
        first = int(np.argmax(interest / random.exponential(size=len(interest))))
        overlap = (self._uses & self._uses[first]).sum(axis=1) / max(self._uses[first].sum(), 1)
        urgency = interest * (0.01 + overlap**2) / random.exponential(size=len(interest))
        urgency[first] = np.inf
        order = np.argsort(-urgency)
        columns = np.bincount(owner[self._open], minlength=len(order))[order]
        return self._open & np.isin(owner, order[: max(2, int(np.searchsorted(columns.cumsum(), size)))])

    def _time_window(self, values: Floats, size: float) -> Flags:
        """The starts and ends that the selected projects could have around some moment."""
        steps = np.flatnonzero(np.isfinite(self._moment))
        steps = steps[values[self._selection][self._best.plain.owner[steps]] > 0.5]
        free = np.zeros_like(self._open)
        if len(steps):
            distance = np.abs(self._moment[steps] - self._moment[self._random.choice(steps)])
            free[steps[np.argsort(distance + 2 * self._random.random(len(steps)))[: int(size)]]] = True
        return free

    def _uninvolved_work(self, free: Flags) -> Flags:
        """The work columns of people who have no skill that the freed projects need."""
        model, supply = self._best.model, self._best.model.variables.supply
        needed = np.asarray(self._uses[np.unique(self._best.plain.owner[free])].any(axis=0))
        involved = np.isin(supply.holder, supply.holder[needed[supply.held_skill]])
        columns = np.zeros_like(free)
        columns[model.work_columns] = ~involved[model.cells // model.workspace.periods]
        return columns
