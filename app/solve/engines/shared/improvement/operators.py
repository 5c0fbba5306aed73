"""The ways to a better solution, beside the neighbourhoods. Each `improve` gives its gain in score."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from app.solve.arrays import Floats
from app.solve.core.stop import Stop
from app.solve.engines.shared.annealing import Annealer, Cooling
from app.solve.engines.shared.improvement.completion import complete, make_room
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.rounding import rounded
from app.solve.engines.shared.milp import Pace
from app.solve.engines.shared.milp.starts import scattered, specialised

_FIRST_EFFORT, _MOST_EFFORT = 2e4, 4e6  # for each task
_LEAST_EFFORT = 2e6  # in all
_MORE_EFFORT = 4
# The first temperature for one project. The more there are, the more the relaxation knows and the less of
# that a cooling could win back, so the colder it starts.
_HEAT = 0.5
_HOPE = 0.05, 0.4  # how far a hopeful pace lies toward the utmost one
_VENTURES, _VENTURE_SHARE = 3, 0.1  # tries of one project, and the share of the time limit for each


class Annealing:
    """Ever longer coolings, from the relaxation's solution or from the best one."""

    def __init__(self, best: Incumbent, guide: Floats, random: Generator) -> None:
        self._best, self._guide, self._random = best, guide, random
        self._annealer = Annealer(best.model, Pace.unpractised(best.model.curves))
        self._tasks = len(best.model.timing.spans)
        self._effort = max(_FIRST_EFFORT, min(_LEAST_EFFORT / self._tasks, 1e5))
        self._cooling_seconds = self._staffing_seconds = 0.0

    def improve(self, stop: Stop) -> float:
        best, model, random, values = self._best, self._best.model, self._random, self._best.values
        annealer = self._annealer
        if model.learns and values is not None and random.random() < 0.5:
            annealer = Annealer(model, Pace.along(model.curves.follow(model.work(values))))
        seconds = (
            stop.remaining - 1.3 * self._staffing_seconds if self._staffing_seconds else stop.remaining / 2
        )
        # What is left after the last cooling that fits would be too short for a better one.
        last = seconds < 2.5 * self._cooling_seconds
        effort = self._effort * (max(1.5 * seconds / self._cooling_seconds, 0.01) if last else 1)
        fresh = values is None or not self._cooling_seconds or (not last and random.random() < 0.5)
        start = self._guide if fresh else values
        heat = _HEAT / len(model.timing.projects) ** 0.67 * (1 if last else random.lognormal(0, 0.5))
        began = stop.elapsed
        decisions = annealer.cool(start, Cooling(heat, effort * self._tasks), stop.within(seconds), random)
        cooled = stop.elapsed
        gain = complete(best, decisions, stop, random)
        self._staffing_seconds = max(self._staffing_seconds / 2, stop.elapsed - cooled)
        self._effort = min(_MORE_EFFORT * self._effort, _MOST_EFFORT)
        self._cooling_seconds = (cooled - began) * self._effort / effort
        return gain


class Rounding:
    """The whole plan anew from the relaxation. It alone of the engines chooses many teams at once."""

    def __init__(self, best: Incumbent, random: Generator) -> None:
        self._best, self._random = best, random

    def improve(self, stop: Stop) -> float:
        best = self._best
        decisions = rounded(best.model, best.plain, stop.within(0.6 * stop.remaining), self._random)
        return complete(best, decisions, stop, self._random)


class Venturing:
    """Another project, at a hopeful pace. A tangent cannot see how quick people would become on new work."""

    def __init__(self, best: Incumbent, random: Generator) -> None:
        self._best, self._random = best, random
        model = best.model
        self._selection = np.array([model.timing.selected[project.id] for project in model.timing.projects])
        self._utmost = Pace.utmost(model.curves, model.variables.supply).unit_time
        self._tries: dict[bytes, Floats] = {}  # for each portfolio, by project

    def ready(self) -> bool:
        return self._best.values is not None and bool(self._tries_at(self._best.values).min() < _VENTURES)

    def improve(self, stop: Stop) -> float:
        best, model, random, values = self._best, self._best.model, self._random, self._best.values
        assert values is not None
        tries = self._tries_at(values)
        tries[project := int((tries + random.random(len(tries))).argmin())] += 1
        pace, hope = Pace.along(model.curves.follow(model.work(values))), random.uniform(*_HOPE)
        matrix = model.matrix(replace(pace, unit_time=pace.unit_time ** (1 - hope) * self._utmost**hope))
        matrix = matrix.fixed(np.arange(len(values)) == self._selection[project], np.ones(len(values)))
        decisions = np.where(matrix.whole & (matrix.owner != project), values.round(), np.nan)
        found = make_room(best, matrix, decisions, stop.within(_VENTURE_SHARE * best.search.stop.seconds))
        return 0.0 if found is None else best.consider(found, stop)

    def _tries_at(self, values: Floats) -> Floats:
        left_out = self._best.plain.upper[self._selection] - values[self._selection] > 0.5
        return self._tries.setdefault(left_out.tobytes(), np.where(left_out, 0, np.inf))


class Retraining:
    """Other ways to specialise, on the best schedule: learning makes each a peak of its own."""

    def __init__(self, best: Incumbent, random: Generator) -> None:
        self._best, self._random = best, random
        self._topped_at = np.nan

    def improve(self, stop: Stop) -> float:
        best, values = self._best, self._best.values
        assert values is not None
        if best.score != self._topped_at:
            gain = best.keep(best.climb(values, stop, finely=True))
            self._topped_at = best.score
            return gain
        draw = specialised if self._random.random() < 0.5 else scattered
        return best.keep(best.climb(draw(best.model, values, self._random), stop))
