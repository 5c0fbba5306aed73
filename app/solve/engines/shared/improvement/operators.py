"""Improvement operators other than the neighbourhood search. Each `improve` returns its gain in score."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Floats
from app.solve.core.stop import Stop
from app.solve.engines.shared.annealing import Annealer, Cooling
from app.solve.engines.shared.improvement.completion import complete, solve_with_drops
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.rounding import rounded
from app.solve.engines.shared.milp import Pace
from app.solve.engines.shared.milp.starts import scattered, specialised


class Tuning(NamedTuple):
    """Parameters of the operators. Effort is in flow nodes visited."""

    first_effort: float = 2e4  # of the first annealing run, for each task
    most_effort: float = 4e6  # of any run, for each task
    least_total_effort: float = 2e6  # of the first run, over all tasks
    effort_growth: int = 4  # factor from one run to the next
    # The first temperature for one project. It falls with the number of projects, because the relaxation is
    # then a better start, which a hot run would lose.
    temperature: float = 0.5
    # Range of how far an inserted project's pace is moved toward the optimistic bound.
    optimism: tuple[float, float] = (0.05, 0.4)
    insertion_tries: int = 3  # for each project and portfolio
    insertion_share: float = 0.1  # of the time limit, for each try


TUNING = Tuning()


class Annealing:
    """Annealing runs of growing length, from the relaxation's solution or from the incumbent."""

    def __init__(self, best: Incumbent, guide: Floats, random: Generator) -> None:
        self._best, self._guide, self._random = best, guide, random
        self._annealer = Annealer(best.model, Pace.unpractised(best.model.curves))
        self._tasks = len(best.model.timing.spans)
        self._effort = max(TUNING.first_effort, min(TUNING.least_total_effort / self._tasks, 1e5))
        self._cooling_seconds = self._staffing_seconds = 0.0

    def improve(self, stop: Stop) -> float:
        best, model, random, values = self._best, self._best.model, self._random, self._best.values
        annealer = self._annealer
        if model.learns and values is not None and random.random() < 0.5:
            annealer = Annealer(model, Pace.along(model.curves.follow(model.work(values))))
        seconds = (
            stop.remaining - 1.3 * self._staffing_seconds if self._staffing_seconds else stop.remaining / 2
        )
        # If another full run would not fit after this one, this one takes all the remaining time.
        last = seconds < 2.5 * self._cooling_seconds
        effort = self._effort * (max(1.5 * seconds / self._cooling_seconds, 0.01) if last else 1)
        fresh = values is None or not self._cooling_seconds or (not last and random.random() < 0.5)
        start = self._guide if fresh else values
        temperature = (
            TUNING.temperature
            / len(model.timing.projects) ** 0.67
            * (1 if last else random.lognormal(0, 0.5))
        )
        began = stop.elapsed
        decisions = annealer.cool(
            start, Cooling(temperature, effort * self._tasks), stop.within(seconds), random
        )
        cooled = stop.elapsed
        gain = complete(best, decisions, stop, random)
        self._staffing_seconds = max(self._staffing_seconds / 2, stop.elapsed - cooled)
        self._effort = min(TUNING.effort_growth * self._effort, TUNING.most_effort)
        self._cooling_seconds = (cooled - began) * self._effort / effort
        return gain


class Rounding:
    """Build a new plan by rounding the relaxation. No other operator chooses many teams at once."""

    def __init__(self, best: Incumbent, random: Generator) -> None:
        self._best, self._random = best, random

    def improve(self, stop: Stop) -> float:
        best = self._best
        decisions = rounded(best.model, best.plain, stop.within(0.6 * stop.remaining), self._random)
        return complete(best, decisions, stop, self._random)


class ProjectInsertion:
    """Force in an unselected project, assuming optimistic learning.

    The linearisation at the incumbent cannot see how fast people would become at work that they do not yet
    do.
    """

    def __init__(self, best: Incumbent, random: Generator) -> None:
        self._best, self._random = best, random
        model = best.model
        self._selection = np.array([model.timing.selected[project.id] for project in model.timing.projects])
        self._optimistic = Pace.optimistic(model.curves, model.variables.supply).unit_time
        self._tries: dict[bytes, Floats] = {}  # for each portfolio, by project

    def ready(self) -> bool:
        return self._best.values is not None and bool(
            self._tries_at(self._best.values).min() < TUNING.insertion_tries
        )

    def improve(self, stop: Stop) -> float:
        best, model, random, values = self._best, self._best.model, self._random, self._best.values
        assert values is not None
        tries = self._tries_at(values)
        tries[project := int((tries + random.random(len(tries))).argmin())] += 1
        pace, optimism = Pace.along(model.curves.follow(model.work(values))), random.uniform(*TUNING.optimism)
        matrix = model.matrix(
            replace(pace, unit_time=pace.unit_time ** (1 - optimism) * self._optimistic**optimism)
        )
        matrix = matrix.fixed(np.arange(len(values)) == self._selection[project], np.ones(len(values)))
        decisions = np.where(matrix.whole & (matrix.owner != project), values.round(), np.nan)
        found = solve_with_drops(
            best, matrix, decisions, stop.within(TUNING.insertion_share * best.search.stop.seconds)
        )
        return 0.0 if found is None else best.consider(found, stop)

    def _tries_at(self, values: Floats) -> Floats:
        left_out = self._best.plain.upper[self._selection] - values[self._selection] > 0.5
        return self._tries.setdefault(left_out.tobytes(), np.where(left_out, 0, np.inf))


class Respecialising:
    """Restaff the best schedule from random specialisations, each of which has its own local optimum."""

    def __init__(self, best: Incumbent, random: Generator) -> None:
        self._best, self._random = best, random
        self._polished_at = np.nan

    def improve(self, stop: Stop) -> float:
        best, values = self._best, self._best.values
        assert values is not None
        if best.score != self._polished_at:
            gain = best.keep(best.refine_solution(values, stop, finely=True))
            self._polished_at = best.score
            return gain
        draw = specialised if self._random.random() < 0.5 else scattered
        return best.keep(best.refine_solution(draw(best.model, values, self._random), stop))
