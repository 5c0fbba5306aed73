"""The plans that a search keeps."""

from collections.abc import Sequence

import numpy as np

from app.model.plan import SIGN, Measures, Plan
from app.solve.arrays import Floats

LARGEST_FRONT = 200
_NOISE = 1e-9


class Archive:
    """The non-dominated plans on the given measures. With the score as the only measure, the best plan."""

    def __init__(self, measures: Sequence[str]) -> None:
        self._measures = measures
        self._points: Floats = np.empty((0, len(measures)))
        self.plans: list[Plan] = []

    def admits(self, measures: Measures, *, ties: bool = False) -> bool:
        point = self._point(measures)
        noise = _NOISE * np.maximum(1, np.abs(point))
        as_good = (self._points >= point - noise).all(axis=1)
        if ties:
            as_good &= (self._points > point + noise).any(axis=1)
        return not as_good.any()

    def add(self, plan: Plan) -> None:
        """Add a plan that `admits` accepted, and remove those that it dominates or equals."""
        point = self._point(plan.measures)
        keep = (self._points > point + _NOISE * np.maximum(1, np.abs(point))).any(axis=1)
        plans = [*(self.plans[i] for i in np.flatnonzero(keep)), plan]
        self._points = np.vstack([self._points[keep], point])
        if len(plans) > LARGEST_FRONT:
            crowded = self._most_crowded()
            self._points = np.delete(self._points, crowded, axis=0)
            del plans[crowded]
        self.plans = plans

    def _point(self, measures: Measures) -> Floats:
        return np.array([SIGN[name] * measures[name] for name in self._measures])

    def _most_crowded(self) -> int:
        """The plan nearest to its two nearest neighbours, unless it is the best on some measure."""
        scaled = self._points / np.maximum(np.ptp(self._points, axis=0), _NOISE)
        distances = np.linalg.norm(scaled[:, None] - scaled[None], axis=2)
        room = np.partition(distances, 2, axis=1)[:, :3].sum(axis=1)
        room[self._points.argmax(axis=0)] = np.inf
        return int(room.argmin())
