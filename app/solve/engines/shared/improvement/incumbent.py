"""The best solution so far, which both cores improve."""

import threading
from functools import cached_property

import numpy as np

from app.model.tolerance import TOLERANCE
from app.solve.arrays import Floats
from app.solve.backends.highs.solver import Options
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp import Matrix, Model, plan_of
from app.solve.engines.shared.milp.proof import STRICTLY, cleaned
from app.solve.engines.shared.milp.tangent import Point, judge, refine, summit, tangent

_CLIMBING_SHARE = 0.2  # of the time limit, for one solution
_HOPE = 1.5  # times the largest gain of any climb so far


class Incumbent:
    """Solutions are judged on the true learning curves, and each better one becomes a plan of the search.

    `plain` is the program in which nobody has practised. `tolerance` is for whoever branches on it.
    """

    def __init__(self, search: Search, model: Model) -> None:
        self.search, self.model = search, model
        self.plain = model.matrix()
        self.values: Floats | None = None
        self.score = -np.inf
        self.tolerance: Options = {}
        self._largest_climb = np.nan
        self._climbed: set[int] = set()
        self._lock = threading.Lock()

    @cached_property
    def utmost(self) -> Matrix:
        """The program that proofs rest on."""
        return self.model.utmost() if self.model.learns else self.plain

    def matrix(self) -> Matrix:
        """The program that is truest near the best solution."""
        values = self.values
        return tangent(self.model, values) if self.model.learns and values is not None else self.plain

    def consider(self, values: Floats, stop: Stop) -> float:
        """Take a solution at any pace of work, and let its people learn if that could make it the best.

        Gives the gain in score, as do the other methods here.
        """
        if not self.model.learns:
            if (self.plain.objective * values).sum() <= self.score:
                return 0.0
            if (clean := cleaned(self.plain, values, stop)) is not None:
                return self.keep(judge(self.plain, clean))
            self.tolerance = STRICTLY
            return 0.0
        values = np.where(self.plain.whole, values.round(), values)
        point = judge(tangent(self.model, values), values)
        gain = self.keep(point)
        decisions = hash(values[self.plain.whole].astype(np.int64).tobytes())
        if point.score + _HOPE * self._largest_climb < self.score or decisions in self._climbed:
            return gain
        self._climbed.add(decisions)
        top = self.climb(values, stop)
        if top.holds and point.holds:
            self._largest_climb = np.fmax(self._largest_climb, top.score - point.score)
        elif not top.holds and point.breaches.max() <= TOLERANCE:
            self.tolerance = STRICTLY
        return gain + self.keep(top)

    def climb(self, values: Floats, stop: Stop, *, finely: bool = False) -> Point:
        stop = stop.within(_CLIMBING_SHARE * self.search.stop.seconds)
        return (summit if finely else refine)(self.model, values, stop)

    def keep(self, point: Point) -> float:
        if not point.holds or point.score <= self.score + 1e-9 * abs(point.score):
            return 0.0
        if self.search.offer(plan_of(self.model, point.values)) is None:
            return 0.0
        with self._lock:
            gain = max(point.score - self.score, 0.0)
            if gain:
                self.values, self.score = point.values, point.score
        return gain if np.isfinite(gain) else 0.0
