"""Offer a representative sample of the pools' members, since checking every one would be too slow."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import moocore
import numpy as np

from app.solve.core.archive import LARGEST_FRONT
from app.solve.core.search import Search
from app.solve.engines.dedicated.genes import offer_genes
from app.solve.engines.dedicated.pool import Pool, most_representative
from app.solve.engines.dedicated.tables import Layout


class Tuning(NamedTuple):
    """Parameters of publishing a front."""

    preview_size: int = 8  # plans shown early; few, as they may displace better-spread ones later
    time_margin: float = 1.5  # factor on the expected time to publish, in case the machine gets busier


TUNING = Tuning()


class FrontSampler:
    """Turns pool members into checked plans, and reserves the time to do so at the end."""

    def __init__(self, search: Search, layout: Layout) -> None:
        self._search, self._layout = search, layout
        self._seconds_per_plan: list[float] = []  # the seconds that each plan has taken to publish
        self._next_preview = 0.0

    @property
    def must_publish(self) -> bool:
        """Whether the remaining time is needed to publish the front."""
        stop = self._search.stop
        work = (
            TUNING.time_margin * LARGEST_FRONT * fmean(self._seconds_per_plan)
            if self._seconds_per_plan and self._search.front
            else 0
        )
        return stop.remaining < min(work + 0.1, stop.seconds / 4)

    def preview(self, pool: Pool) -> None:
        """Publish a few members while the search runs, at growing intervals."""
        stop = self._search.stop
        if pool.size and stop.iterations is None and stop.elapsed >= self._next_preview:
            self._next_preview = 3 * stop.elapsed + 0.5
            self.publish([pool], TUNING.preview_size)

    def publish(self, pools: Sequence[Pool], count: int = LARGEST_FRONT) -> None:
        """Offer the extremes, and then the members that add most hypervolume, while there is time."""
        filled = [pool for pool in pools if pool.size]
        if not filled:
            return
        points = np.vstack([pool.points[: pool.size] for pool in filled])
        genes = np.vstack([pool.genes[: pool.size] for pool in filled])
        efficient = np.flatnonzero(moocore.is_nondominated(points, maximise=True))
        chosen = efficient[most_representative(points[efficient], count)]
        extremes, stop = chosen[points[chosen].argmax(axis=0)], self._search.stop
        for member in dict.fromkeys([*extremes, *chosen]):
            if member in extremes or stop.elapsed < stop.seconds:
                began = stop.elapsed
                if offer_genes(self._search, self._layout, genes[member]):
                    self._seconds_per_plan.append(stop.elapsed - began)
