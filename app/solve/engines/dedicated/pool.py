"""An archive of non-dominated genes that compiled loops can update. With one goal, it holds the best."""

from typing import NamedTuple

import moocore
import numpy as np

from app.model.plan import MEASURES, SIGN
from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.annealing import copy
from app.solve.backends.jit.compiler import inner
from app.solve.core.search import Search

_MOST_MEMBERS = 1500
_MOST_GENES = 10**7
SIGNS = np.array([SIGN[name] for name in MEASURES], dtype=np.float64)


class Pool(NamedTuple):
    axes: Floats  # axis × measure: the weights that turn measures into a point, higher being better
    points: Floats  # one more row than there are members, for the newcomer
    genes: Ints
    counts: Ints  # current members, and all ever admitted

    @classmethod
    def empty(cls, search: Search, length: int) -> "Pool":
        weights = [[float(name == axis) for name in MEASURES] for axis in search.front]
        axes = SIGNS * np.array(weights or [[getattr(search.workspace.goal, name) for name in MEASURES]])
        room = max(min(_MOST_MEMBERS, _MOST_GENES // max(length, 1)), 20) if search.front else 1
        return cls(
            axes, np.zeros((room + 1, len(axes))), np.zeros((room, length), np.int64), np.zeros(2, np.int64)
        )

    @property
    def size(self) -> int:
        return int(self.counts[0])

    @property
    def admitted(self) -> int:
        return int(self.counts[1])

    def make_room(self) -> None:
        """Thin a pool that is nearly full."""
        if self.size > max(0.8 * len(self.genes), 1):
            kept = most_representative(self.points[: self.size], int(0.6 * len(self.genes)))
            self.points[: len(kept)], self.genes[: len(kept)] = self.points[kept], self.genes[kept]
            self.counts[0] = len(kept)


def most_representative(points: Floats, count: int) -> Ints:
    """Which of some non-dominated points to keep: the extremes, and those that add most hypervolume."""
    kept = np.arange(len(points))
    if len(kept) <= count:
        return kept
    scaled = (points.max(axis=0) - points) / np.maximum(np.ptp(points, axis=0), 1e-12)
    extremes = (scaled + 1e-6 * scaled.sum(axis=1, keepdims=True)).argmin(axis=0)
    while (surplus := len(kept) - max(count, len(extremes))) > 0:
        worth = moocore.hv_contributions(scaled[kept], ref=np.full(points.shape[1], 1.1))
        worth[np.isin(kept, extremes)] = np.inf
        least = worth.argsort()[: min(surplus, max(len(kept) // 20, 1))]
        kept = np.delete(kept, _non_adjacent(scaled[kept], least))
    return kept


def _non_adjacent(points: Floats, some: Ints) -> Ints:
    """Drop candidates adjacent to an earlier one: two neighbours each seem to add no hypervolume."""
    distances = np.abs(points[some, None] - points).sum(axis=2)
    reach = np.partition(distances, 2, axis=1)[:, 2]  # itself, and a neighbour on either side
    crowded = np.tril(distances[:, some] <= reach[:, None] * (1 + 1e-9), -1).any(axis=1)
    apart: Ints = some[~crowded]
    return apart


@inner
def admit(pool: Pool, genes: Ints, outcome: Floats) -> None:
    """Add genes that no member equals or beats, in place of those that they beat."""
    points, new, axes = pool.points, len(pool.genes), len(pool.axes)
    for axis in range(axes):
        points[new, axis] = 0
        for measure in range(pool.axes.shape[1]):
            points[new, axis] += pool.axes[axis, measure] * outcome[measure]
    size = pool.counts[0]
    for member in range(size - 1, -1, -1):
        better = worse = False
        for axis in range(axes):
            gain, noise = points[new, axis] - points[member, axis], 1e-9 * max(abs(points[new, axis]), 1.0)
            better |= gain > noise
            worse |= gain < -noise
        if not better:
            pool.counts[0] = size
            return
        if not worse:
            size -= 1
            _store(pool, member, size, pool.genes[size])
    if size < new:
        _store(pool, size, new, genes)
        size += 1
        pool.counts[1] += 1
    pool.counts[0] = size


@inner
def _store(pool: Pool, member: int, point: int, genes: Ints) -> None:
    for axis in range(len(pool.axes)):
        pool.points[member, axis] = pool.points[point, axis]
    copy(genes, pool.genes[member])
