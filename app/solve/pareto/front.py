"""Trace a front with any method that can find the best plan for a goal, within limits on other measures.

One measure is optimised while limits on the others sweep their ranges. Each answer settles a whole box of
limits, and the next question goes to the largest box that is still open. That spreads the plans evenly at
any moment, and shows when none is left to find. After Kirlik and Sayın, "A new algorithm for generating all
nondominated solutions of multiobjective discrete optimization problems".
"""

import math
from collections.abc import Callable, Mapping

import numpy as np

from app.model.plan import MEASURES, SIGN, Measure, Plan
from app.model.tolerance import TOLERANCE
from app.model.workspace import Goal
from app.solve.arrays import Floats
from app.solve.core.archive import LARGEST_FRONT
from app.solve.core.search import Search

# Solvers optimise a measure more easily than they limit it. The hardest comes first, and is optimised.
_HARDEST_FIRST: tuple[Measure, ...] = ("growth", "value", "cost", "duration")
_EXTREMES_SHARE = 0.4  # of the time
_PLANS_WANTED = 12  # if every question takes all the time that it is given
_TIE_BREAK = 1e-3  # the weight of the limited measures' ranges, beside the optimised one's
_STEP = 10 * TOLERANCE  # by which a limit must pass a plan's figure to exclude that plan
_MIDDLE = 0.4937  # exact halves put limits a hair from plans' round figures, where solvers stumble
_MOST_QUESTIONS = 2 * LARGEST_FRONT  # a continuous front never runs out
_FIRST_TRY = 3  # a first plan is worth this many times an extreme's share of the time


def trace(search: Search, solve_one: Callable[[Search], object]) -> None:
    """Fill the front of `search`. `solve_one` solves a part that has a goal, limits and perhaps a start."""
    search.adopt_start()
    tracer = _Tracer(search, solve_one)
    patience = 1
    while not search.done:
        tracer.hurried = False
        tracer.find_extremes(_EXTREMES_SHARE * search.stop.remaining / len(search.front))
        if search.plans:
            tracer.fill(patience * search.stop.remaining / _PLANS_WANTED)
        if not tracer.hurried or search.stop.iterations is not None:
            return
        patience *= 2


class _Tracer:
    """Points here have their measures signed, so that higher is better, with the optimised one first."""

    def __init__(self, search: Search, solve_one: Callable[[Search], object]) -> None:
        self._search, self._solve_one = search, solve_one
        self._names = [name for name in _HARDEST_FIRST if name in search.front]
        self.hurried = False  # whether more time might have given some question a better answer

    def find_extremes(self, seconds: float) -> None:
        for name in self._names:
            first = not self._search.plans
            part = self._ask({name: 1}, {}, seconds * (_FIRST_TRY if first else 1) * 2 / 3)
            if part.status == "infeasible":
                self._search.prove_infeasible(*part.reasons)
            if not self._search.plans:
                self._search.reasons = part.reasons
                return
        ranges = self._ranges()
        for index, name in enumerate(self._names):
            # Of the plans that are best on one measure, the one that is best on the others.
            others = {
                other: _round(ranges.max() / ranges[i]) for i, other in enumerate(self._names) if i != index
            }
            self._ask(others, {name: SIGN[name] * float(self._points()[:, index].max())}, seconds / 3)

    def fill(self, seconds: float) -> None:
        points, ranges = self._points(), self._ranges()
        weights = {name: _round(_TIE_BREAK * ranges[0] / ranges[i]) for i, name in enumerate(self._names)}
        weights[self._names[0]] = 1
        boxes = _Boxes(points[:, 1:].min(axis=0), points[:, 1:].max(axis=0))
        for count in self._search.iterations():
            if count >= _MOST_QUESTIONS or (floor := boxes.next_floor()) is None:
                return
            limits = {name: SIGN[name] * float(n) for name, n in zip(self._names[1:], floor, strict=True)}
            known = {id(plan) for plan in self._search.plans}
            best = self._ask(weights, {k: n for k, n in limits.items() if math.isfinite(n)}, seconds).best
            reached = np.full_like(floor, np.inf) if best is None else self._point(best)[1:]
            boxes.settle(floor, reached, fruitful=any(id(plan) not in known for plan in self._search.plans))

    def _ask(
        self, weights: Mapping[Measure, float], limits: Mapping[Measure, float], seconds: float
    ) -> Search:
        def merit(plan: Plan) -> tuple[float, float]:
            short = (SIGN[name] * (n - plan.measures[name]) / max(abs(n), 1) for name, n in limits.items())
            worth = sum(SIGN[name] * weight * plan.measures[name] for name, weight in weights.items())
            return -sum(each for each in short if each > TOLERANCE), worth

        goal = Goal.model_construct(None, **{name: weights.get(name, 0) for name in MEASURES})
        start = max(self._search.plans, key=merit, default=self._search.start)
        part = self._search.part(seconds, goal=goal, limits=limits, start=start)
        if not part.done:
            part.adopt_start()
            self._solve_one(part)
        proven = part.status in ("optimal", "infeasible")
        self.hurried |= not proven and part.stop.elapsed > part.stop.seconds / 2
        return part

    def _point(self, plan: Plan) -> Floats:
        return np.array([SIGN[name] * plan.measures[name] for name in self._names])

    def _points(self) -> Floats:
        return np.array([self._point(plan) for plan in self._search.plans])

    def _ranges(self) -> Floats:
        points = self._points()
        ranges, sizes = np.ptp(points, axis=0), np.maximum(np.abs(points).max(axis=0), 1)
        return np.asarray(np.where(ranges > TOLERANCE * sizes, ranges, sizes))


class _Boxes:
    """The limits whose best plan is still unknown, as boxes that hold their lower faces but not their upper.

    With three measures or more, an efficient plan may be worse on one of them than any extreme is, so the
    boxes reach down without end; `worst` only says where plans are likely.
    """

    def __init__(self, worst: Floats, best: Floats) -> None:
        self._worst, self._range = worst, np.maximum(best - worst, TOLERANCE)
        self._lower: Floats = np.full((1, len(best)), -np.inf)
        self._upper: Floats = _past(best)[None]
        self._barren = np.zeros(1, dtype=np.bool_)  # its last question found nothing new

    def next_floor(self) -> Floats | None:
        """The middle of the largest box, or its lowest corner if the middle is likely to yield nothing."""
        if not len(self._lower):
            return None
        likely = np.clip(self._worst, self._lower, self._upper)
        largest = int(((self._upper - likely) / self._range + 1e-3).prod(axis=1).argmax())
        lower, upper = self._lower[largest], self._upper[largest]
        middle = likely[largest] + _MIDDLE * (upper - likely[largest])
        return np.asarray(np.where(self._barren[largest] | (_past(middle) >= upper), lower, middle))

    def settle(self, floor: Floats, reached: Floats, *, fruitful: bool) -> None:
        """The plan that is best within `floor` is also best within any tighter limits that it keeps."""
        ceiling = _past(np.maximum(reached, floor))
        hit = ((self._lower < ceiling) & (self._upper > floor)).all(axis=1)
        kept = list(zip(self._lower[~hit], self._upper[~hit], self._barren[~hit], strict=True))
        for lower, upper in zip(self._lower[hit], self._upper[hit], strict=True):
            for axis in range(len(floor)):
                on_axis = np.arange(len(floor)) == axis
                if lower[axis] < floor[axis]:
                    kept.append((lower, np.where(on_axis, floor, upper), not fruitful))
                    lower = np.where(on_axis, floor, lower)
                if upper[axis] > ceiling[axis]:
                    kept.append((np.where(on_axis, ceiling, lower), upper, False))
                    upper = np.where(on_axis, ceiling, upper)
        self._lower = np.array([box[0] for box in kept]).reshape(-1, len(floor))
        self._upper = np.array([box[1] for box in kept]).reshape(-1, len(floor))
        self._barren = np.array([box[2] for box in kept], dtype=np.bool_)


def _past(point: Floats) -> Floats:
    return point + _STEP * np.maximum(np.abs(point), 1)


def _round(weight: float) -> float:
    """A power of ten, which keeps whole coefficients easy to scale."""
    return float(10.0 ** math.floor(math.log10(weight)))
