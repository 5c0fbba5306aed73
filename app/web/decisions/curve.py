"""A line chart's geometry, in percent of its plot, so that it fills any width with no stretched text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

_TICKS = 4


@dataclass(frozen=True)
class Curve:
    across: list[float]
    down: list[float | None]  # None where there is no figure, which breaks the line
    ticks: list[tuple[float, float]]  # each figure with its place

    @classmethod
    def of(cls, settings: Sequence[float], figures: Sequence[float | None]) -> "Curve":
        known = [figure for figure in figures if figure is not None] or [0]
        least, most = min(known), max(known)
        # A line that is flat but for the solver's noise must look flat.
        step = _round_step(max(most - least, 0.02 * abs(most), 1e-3) / _TICKS)
        first = math.floor(least / step + 1e-9)
        last = max(math.ceil(most / step - 1e-9), first + 1)

        def place(figure: float) -> float:
            return round(100 * (last - figure / step) / (last - first), 2)

        left, width = min(settings), max(settings) - min(settings)
        return cls(
            [round(4 + 92 * (each - left) / width, 2) if width else 50 for each in settings],
            [None if figure is None else place(figure) for figure in figures],
            [(tick * step, place(tick * step)) for tick in range(first, last + 1)],
        )


def _round_step(rough: float) -> float:
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
