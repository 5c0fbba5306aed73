"""Several resources' amounts side by side in one whole number, so that one subtraction compares them all.

Each resource has a field of bits, and above it a guard bit, which is set in a capacity. Taking away more than
the field holds borrows from the guard, and from nothing else.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from app.model.workspace import Task
from app.solve.backends.cpsat.sums import common_scale, down, up
from app.solve.engines.resources.structure import capacity_of, users
from app.solve.problem import Problem

_WORD = 63  # bits
_FINEST = 2**29  # steps in a capacity whose figures have no common scale


class _Field(NamedTuple):
    word: int
    shift: int
    scale: float
    top: int  # the most that it holds


class Packing:
    """Demand rounds up and capacity down, so what fits here fits in truth."""

    def __init__(self, problem: Problem, times: int) -> None:
        """Beyond the horizon, up to so many times, each resource has its peak capacity."""
        self._fields: dict[str, _Field] = {}
        guards: list[int] = []
        words = []
        for need, uses in users(problem).items():
            capacity = capacity_of(problem, need)
            peak = max(capacity)
            finest = _FINEST / (peak or 1)
            amounts = (amount for _, demand in uses for amount in demand.profile or ())
            scale = common_scale([*capacity, *amounts], finest) or finest
            bits = (down(peak * scale) + 1).bit_length()
            if not guards or guards[-1].bit_length() + bits >= _WORD:
                guards.append(0)
                words.append(np.zeros(times, dtype=np.int64))
            shift = guards[-1].bit_length()
            self._fields[need] = _Field(len(guards) - 1, shift, scale, 2**bits - 1)
            guards[-1] |= 1 << (shift + bits)
            supply = [*capacity, *[peak] * (times - len(capacity))]
            words[-1] |= np.array([down(amount * scale) for amount in supply], dtype=np.int64) << shift
        self.guards = np.array(guards, dtype=np.int64)
        self.capacity = np.array(words, dtype=np.int64).reshape(-1, times) | self.guards[:, None]

    def demand(self, task: Task) -> dict[int, list[int]]:
        """By word, in each period of the task."""
        words: dict[int, list[int]] = defaultdict(lambda: [0] * int(task.length or 0))
        for need, amounts in task.profile.items():
            if field := self._fields.get(need):
                for offset, amount in enumerate(amounts):
                    words[field.word][offset] += min(up(amount * field.scale), field.top) << field.shift
        return words
