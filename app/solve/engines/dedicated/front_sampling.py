"""From pools of genes to the search's plans. Checking a plan is slow, so only the telling ones are built."""

from collections.abc import Sequence
from statistics import fmean

import moocore
import numpy as np

from app.solve.core.archive import LARGEST_FRONT
from app.solve.core.search import Search
from app.solve.engines.dedicated.genes import offer_genes
from app.solve.engines.dedicated.pool import Pool, most_telling
from app.solve.engines.dedicated.tables import Layout

_PREVIEW = 8  # plans shown while the search runs: those that stay take the place of better-spread ones
_SPARE = 1.5  # times what publishing is expected to take, as the machine may get busier


class Showcase:
    def __init__(self, search: Search, layout: Layout) -> None:
        self._search, self._layout = search, layout
        self._paces: list[float] = []  # the seconds that each plan has taken to publish
        self._next_preview = 0.0

    @property
    def closing(self) -> bool:
        """Whether the time that is left is needed to publish."""
        stop = self._search.stop
        work = _SPARE * LARGEST_FRONT * fmean(self._paces) if self._paces and self._search.front else 0
        return stop.remaining < min(work + 0.1, stop.seconds / 4)

    def preview(self, pool: Pool) -> None:
        """Publish a few members, ever more rarely."""
        stop = self._search.stop
        if pool.size and stop.iterations is None and stop.elapsed >= self._next_preview:
            self._next_preview = 3 * stop.elapsed + 0.5
            self.publish([pool], _PREVIEW)

    def publish(self, pools: Sequence[Pool], count: int = LARGEST_FRONT) -> None:
        """Offer the extremes, and then the members that show the front best, while there is time."""
        filled = [pool for pool in pools if pool.size]
        if not filled:
            return
        points = np.vstack([pool.points[: pool.size] for pool in filled])
        genes = np.vstack([pool.genes[: pool.size] for pool in filled])
        efficient = np.flatnonzero(moocore.is_nondominated(points, maximise=True))
        chosen = efficient[most_telling(points[efficient], count)]
        extremes, stop = chosen[points[chosen].argmax(axis=0)], self._search.stop
        for member in dict.fromkeys([*extremes, *chosen]):
            if member in extremes or stop.elapsed < stop.seconds:
                began = stop.elapsed
                if offer_genes(self._search, self._layout, genes[member]):
                    self._paces.append(stop.elapsed - began)
