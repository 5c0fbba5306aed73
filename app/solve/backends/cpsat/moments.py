"""A point in time that the solver decides."""

from functools import cached_property
from itertools import pairwise
from typing import Protocol

from ortools.sat.python.cp_model import IntVar, LinearExpr

from app.solve.backends.cpsat.model import Model


class Solution(Protocol):
    def value(self, variable: IntVar, /) -> int: ...


class Moment:
    """The start or end of a task or project, in ticks. It means something only if `chosen` is true.

    It has two encodings, each created when a rule first needs it: an integer variable, which suits intervals,
    and a Boolean step for each tick ("chosen, and no later than this"), which gives a far tighter linear
    relaxation.
    """

    def __init__(self, model: Model, chosen: IntVar, earliest: int, latest: int) -> None:
        self.chosen, self.earliest, self.latest = chosen, earliest, latest
        self._model = model
        self._origin, self._offset = self, 0
        self._number: IntVar | None = None
        self._steps: list[IntVar] | None = None

    def plus(self, ticks: int) -> "Moment":
        later = Moment(self._model, self.chosen, self.earliest + ticks, self.latest + ticks)
        later._origin, later._offset = self._origin, self._offset + ticks
        return later

    @property
    def stepped(self) -> bool:
        return self._origin._steps is not None or self.earliest == self.latest

    @cached_property
    def time(self) -> LinearExpr | int:
        if self.earliest == self.latest:
            return self.earliest
        if self._origin is not self:
            return self._origin.time + self._offset
        self._number = self._model.new_int_var(self.earliest, self.latest, "")
        self._tie_forms()
        return self._number

    def by(self, tick: int) -> IntVar:
        """The literal that is true if it is chosen and comes no later than `tick`."""
        if tick < self.earliest:
            return self._model.new_constant(0)
        return self.chosen if tick >= self.latest else self._origin._made_steps()[tick - self.earliest]

    def read(self, solution: Solution) -> int:
        origin = self._origin
        if origin._number is not None:
            return solution.value(origin._number) + self._offset
        if origin._steps is not None:
            return self.latest - sum(solution.value(step) for step in origin._steps)
        return self.earliest

    def hints(self, tick: int | None) -> list[tuple[IntVar, int]]:
        """The values of its variables if it falls on a tick, or with None if it is not chosen."""
        origin = self._origin
        own = origin.latest if tick is None else min(max(tick - self._offset, origin.earliest), origin.latest)
        hints = [(step, int(own <= at)) for at, step in enumerate(origin._steps or [], origin.earliest)]
        return hints if origin._number is None else [*hints, (origin._number, own)]

    def _made_steps(self) -> list[IntVar]:
        if self._steps is None:
            self._model.check_time()
            self._steps = [self._model.new_bool_var("") for _ in range(self.earliest, self.latest)]
            for sooner, later in pairwise([*self._steps, self.chosen]):
                self._model.add_implication(sooner, later)
            self._tie_forms()
        return self._steps

    def _tie_forms(self) -> None:
        if self._number is not None and self._steps is not None:
            self._model.check_time()
            for tick, step in enumerate(self._steps, self.earliest):
                self._model.add(self._number <= tick).only_enforce_if(step)
                self._model.add(self._number > tick).only_enforce_if(~step)
