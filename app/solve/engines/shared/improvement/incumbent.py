"""The best solution so far, which both cores improve."""

import threading
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.model.tolerance import TOLERANCE
from app.solve.arrays import Floats
from app.solve.backends.highs.solver import Options
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp import Matrix, Model, plan_of
from app.solve.engines.shared.milp.proof import STRICT_TOLERANCE, cleaned
from app.solve.engines.shared.milp.tangent import Point, evaluate_point, polish, refine, tangent


class Tuning(NamedTuple):
    """Parameters of refining solutions on the learning curves."""

    refining_share: float = 0.2  # of the time limit, for one solution
    # Skip a solution that trails by more than this times the largest gain from refining so far.
    gain_margin: float = 1.5


TUNING = Tuning()


class Incumbent:
    """Solutions are evaluated on the true learning curves, and each better one is offered to the search.

    `plain` is the program without learning by practice. `tolerance` holds the options to branch with.
    """

    def __init__(self, search: Search, model: Model) -> None:
        self.search, self.model = search, model
        self.plain = model.matrix()
        self.values: Floats | None = None
        self.score = -np.inf
        self.tolerance: Options = {}
        self._largest_refinement = np.nan
        self._refined: set[int] = set()
        self._lock = threading.Lock()

    @cached_property
    def optimistic(self) -> Matrix:
        """The relaxation that bounds and proofs rest on."""
        return self.model.optimistic() if self.model.learns else self.plain

    def matrix(self) -> Matrix:
        """The program linearised at the best solution."""
        values = self.values
        return tangent(self.model, values) if self.model.learns and values is not None else self.plain

    def consider(self, values: Floats, stop: Stop) -> float:
        """Evaluate a solution, and refine it on the learning curves if that could make it the best.

        Returns the gain in score.
        """
        if not self.model.learns:
            if (self.plain.objective * values).sum() <= self.score:
                return 0.0
            if (clean := cleaned(self.plain, values, stop)) is not None:
                return self.keep(evaluate_point(self.plain, clean))
            self.tolerance = STRICT_TOLERANCE
            return 0.0
        values = np.where(self.plain.whole, values.round(), values)
        point = evaluate_point(tangent(self.model, values), values)
        gain = self.keep(point)
        decisions = hash(values[self.plain.whole].astype(np.int64).tobytes())
        if (
            point.score + TUNING.gain_margin * self._largest_refinement < self.score
            or decisions in self._refined
        ):
            return gain
        self._refined.add(decisions)
        top = self.refine_solution(values, stop)
        if top.holds and point.holds:
            self._largest_refinement = np.fmax(self._largest_refinement, top.score - point.score)
        elif not top.holds and point.breaches.max() <= TOLERANCE:
            self.tolerance = STRICT_TOLERANCE
        return gain + self.keep(top)

    def refine_solution(self, values: Floats, stop: Stop, *, finely: bool = False) -> Point:
        stop = stop.within(TUNING.refining_share * self.search.stop.seconds)
        return (polish if finely else refine)(self.model, values, stop)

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
