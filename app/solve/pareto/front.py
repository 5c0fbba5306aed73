"""Trace a front with any method that can find the best plan for a goal, within limits on other measures.

This is the epsilon-constraint method: one measure is optimised while limits on the others sweep their ranges.
Each subproblem rules out a whole box of limits, and the next one is taken from the largest box left. That
keeps the plans evenly spread at any moment, and shows when none is left to find. After Kirlik and Sayın, "A
new algorithm for generating all nondominated solutions of multiobjective discrete optimization problems".
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from app.model.plan import MEASURES, SIGN, Measure, Plan
from app.model.tolerance import TOLERANCE
from app.model.workspace import Goal
from app.solve.arrays import Floats
from app.solve.core.archive import LARGEST_FRONT
from app.solve.core.search import Search

# Solvers optimise a measure more easily than they limit it. The hardest comes first, and is optimised.
_HARDEST_FIRST: tuple[Measure, ...] = ("growth", "value", "cost", "duration", "bookings")
_STEP = 10 * TOLERANCE  # by which a limit must pass a plan's figure to exclude that plan
_MOST_SUBPROBLEMS = 2 * LARGEST_FRONT  # a continuous front never runs out


class Tuning(NamedTuple):
    """Parameters of tracing a front."""

    extremes_share: float = 0.4  # of the time, for finding the best plan on each measure
    first_plan_factor: int = 3  # multiplies an extreme's time while there is no plan at all
    plans_wanted: int = 12  # plans found if every subproblem uses all the time that it is given
    tie_break: float = 1e-3  # the weight of the limited measures' ranges, relative to the optimised one's
    # Where a box is split. Exact halves put limits very close to plans' round figures, which causes numerical
    # trouble for solvers.
    split: float = 0.4937


TUNING = Tuning()


def trace(search: Search, solve_one: Callable[[Search], object]) -> None:
    """Fill the front of a search.

    Args:
        search: A search with a `front`. It receives the non-dominated plans.
        solve_one: Solves a subsearch, which has a single goal, limits and perhaps a warm start.
    """
    search.adopt_start()
    tracer = _Tracer(search, solve_one)
    time_factor = 1
    while not search.done:
        tracer.cut_short = False
        tracer.find_extremes(TUNING.extremes_share * search.stop.remaining / len(search.front))
        if search.plans:
            tracer.fill(time_factor * search.stop.remaining / TUNING.plans_wanted)
        if not tracer.cut_short or search.stop.iterations is not None:
            return
        time_factor *= 2


class _Tracer:
    """Points here have their measures signed, so that higher is better, with the optimised one first."""

    def __init__(self, search: Search, solve_one: Callable[[Search], object]) -> None:
        self._search, self._solve_one = search, solve_one
        self._names = [name for name in _HARDEST_FIRST if name in search.front]
        self.cut_short = False  # whether more time might have improved some subproblem's answer

    def find_extremes(self, seconds: float) -> None:
        for name in self._names:
            first = not self._search.plans
            subsearch = self._solve_subproblem(
                {name: 1}, {}, seconds * (TUNING.first_plan_factor if first else 1) * 2 / 3
            )
            if subsearch.status == "infeasible":
                self._search.prove_infeasible(*subsearch.reasons)
            if not self._search.plans:
                self._search.reasons = subsearch.reasons
                return
        ranges = self._ranges()
        for index, name in enumerate(self._names):
            # Of the plans that are best on one measure, the one that is best on the others.
            others = {
                other: _round(ranges.max() / ranges[i]) for i, other in enumerate(self._names) if i != index
            }
            self._solve_subproblem(
                others, {name: SIGN[name] * float(self._points()[:, index].max())}, seconds / 3
            )

    def fill(self, seconds: float) -> None:
        points, ranges = self._points(), self._ranges()
        weights = {
            name: _round(TUNING.tie_break * ranges[0] / ranges[i]) for i, name in enumerate(self._names)
        }
        weights[self._names[0]] = 1
        boxes = _Boxes(points[:, 1:].min(axis=0), points[:, 1:].max(axis=0))
        for count in self._search.iterations():
            if count >= _MOST_SUBPROBLEMS or (floor := boxes.next_floor()) is None:
                return
            limits = {name: SIGN[name] * float(n) for name, n in zip(self._names[1:], floor, strict=True)}
            known = {id(plan) for plan in self._search.plans}
            best = self._solve_subproblem(
                weights, {k: n for k, n in limits.items() if math.isfinite(n)}, seconds
            ).best
            reached = np.full_like(floor, np.inf) if best is None else self._point(best)[1:]
            boxes.remove(floor, reached, found_new=any(id(plan) not in known for plan in self._search.plans))

    def _solve_subproblem(
        self, weights: Mapping[Measure, float], limits: Mapping[Measure, float], seconds: float
    ) -> Search:
        def merit(plan: Plan) -> tuple[float, float]:
            short = (SIGN[name] * (n - plan.measures[name]) / max(abs(n), 1) for name, n in limits.items())
            worth = sum(SIGN[name] * weight * plan.measures[name] for name, weight in weights.items())
            return -sum(each for each in short if each > TOLERANCE), worth

        goal = Goal.model_construct(None, **{name: weights.get(name, 0) for name in MEASURES})
        start = max(self._search.plans, key=merit, default=self._search.start)
        subsearch = self._search.subsearch(seconds, goal=goal, limits=limits, start=start)
        if not subsearch.done:
            subsearch.adopt_start()
            self._solve_one(subsearch)
        proven = subsearch.status in ("optimal", "infeasible")
        self.cut_short |= not proven and subsearch.stop.elapsed > subsearch.stop.seconds / 2
        return subsearch

    def _point(self, plan: Plan) -> Floats:
        return np.array([SIGN[name] * plan.measures[name] for name in self._names])

    def _points(self) -> Floats:
        return np.array([self._point(plan) for plan in self._search.plans])

    def _ranges(self) -> Floats:
        points = self._points()
        ranges, sizes = np.ptp(points, axis=0), np.maximum(np.abs(points).max(axis=0), 1)
        return np.asarray(np.where(ranges > TOLERANCE * sizes, ranges, sizes))


class _Boxes:
    """The limits whose best plan is still unknown, as half-open boxes that include their lower faces.

    With three measures or more, an efficient plan may be worse on one of them than any extreme is, so the
    boxes are unbounded below; `worst` only says where plans are likely.
    """

    def __init__(self, worst: Floats, best: Floats) -> None:
        self._worst, self._range = worst, np.maximum(best - worst, TOLERANCE)
        self._lower: Floats = np.full((1, len(best)), -np.inf)
        self._upper: Floats = _just_above(best)[None]
        self._found_nothing = np.zeros(1, dtype=np.bool_)  # by box: its last subproblem found nothing new

    def next_floor(self) -> Floats | None:
        """The middle of the largest box, or its lowest corner if the middle is likely to yield nothing."""
        if not len(self._lower):
            return None
        likely = np.clip(self._worst, self._lower, self._upper)
        largest = int(((self._upper - likely) / self._range + 1e-3).prod(axis=1).argmax())
        lower, upper = self._lower[largest], self._upper[largest]
        middle = likely[largest] + TUNING.split * (upper - likely[largest])
        return np.asarray(
            np.where(self._found_nothing[largest] | (_just_above(middle) >= upper), lower, middle)
        )

    def remove(self, floor: Floats, reached: Floats, *, found_new: bool) -> None:
        """Remove the limits from `floor` up to `reached`: the plan just found is best for all of them."""
        ceiling = _just_above(np.maximum(reached, floor))
        hit = ((self._lower < ceiling) & (self._upper > floor)).all(axis=1)
        kept = list(zip(self._lower[~hit], self._upper[~hit], self._found_nothing[~hit], strict=True))
        for lower, upper in zip(self._lower[hit], self._upper[hit], strict=True):
            for axis in range(len(floor)):
                on_axis = np.arange(len(floor)) == axis
                if lower[axis] < floor[axis]:
                    kept.append((lower, np.where(on_axis, floor, upper), not found_new))
                    lower = np.where(on_axis, floor, lower)
                if upper[axis] > ceiling[axis]:
                    kept.append((np.where(on_axis, ceiling, lower), upper, False))
                    upper = np.where(on_axis, ceiling, upper)
        self._lower = np.array([box[0] for box in kept]).reshape(-1, len(floor))
        self._upper = np.array([box[1] for box in kept]).reshape(-1, len(floor))
        self._found_nothing = np.array([box[2] for box in kept], dtype=np.bool_)


def _just_above(point: Floats) -> Floats:
    return point + _STEP * np.maximum(np.abs(point), 1)


def _round(weight: float) -> float:
    """A power of ten, which keeps whole coefficients easy to scale."""
    return float(10.0 ** math.floor(math.log10(weight)))
