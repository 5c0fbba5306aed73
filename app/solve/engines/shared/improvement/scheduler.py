"""Share one core's time among the improvement operators, giving more to those that improve the score."""

import itertools
import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Floats
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.completion import FEW_INTEGERS, complete
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.neighbourhoods import Neighbourhoods
from app.solve.engines.shared.improvement.operators import (
    Annealing,
    ProjectInsertion,
    Respecialising,
    Rounding,
)
from app.solve.engines.shared.improvement.relaxation import Relaxation

_log = logging.getLogger(__name__)


class Tuning(NamedTuple):
    """Parameters of the time sharing.

    An operator's share of the time is in proportion to its weight plus its share of the recent gains.
    """

    guide_share: float = 0.12  # of the time, for the relaxation that guides the operators
    base_weight: float = 0.25  # the usual weight of an operator
    # That of rounding when there are many teams, as branching changes only one or two.
    teams_weight: float = 2
    notable_gain: float = 1e-3  # as a share of the score; smaller gains earn little time
    # Turns in a row without a gain that end a search with learning, which may never find a proof.
    patience: int = 80
    short_patience: int = 10  # the same, once the integer decisions are proven and only staffing is open


TUNING = Tuning()


@dataclass
class _Operator:
    improve: Callable[[Stop], float]
    ready: Callable[[], bool]
    weight: float = TUNING.base_weight
    open_ended: bool = True  # False if it can tell for itself when it has nothing left to try
    spent: float = 0.0
    gained: float = 0.0


class Scheduler:
    def __init__(self, best: Incumbent, stop: Stop, seed: int) -> None:
        self._best, self._stop, self._random = best, stop, np.random.default_rng(seed)
        model, matrix = best.model, best.plain
        self._choices = int((matrix.whole & (matrix.lower < matrix.upper)).sum())
        self._timed = any(
            len(span.start.steps) + len(span.end.steps) > 2 for span in model.timing.spans.values()
        )

    @property
    def idle(self) -> bool:
        return not any(each.ready() for each in self._operators)

    def restaff(self, plan: Plan) -> None:
        """Staff a plan's decisions anew, leaving out the projects that no longer fit."""
        complete(self._best, self._decisions(plan), self._stop.within(self._stop.remaining / 4), self._random)

    def adapt(self, plan: Plan) -> None:
        """Look for a better schedule near that of an earlier plan."""
        if self._timed:
            Annealing(self._best, self._decisions(plan), self._random).improve(self._stop)

    def work(self, turns: int | None) -> None:
        best, stop = self._best, self._stop
        stalled, score = 0, best.score
        for _ in itertools.count() if turns is None else range(turns):
            if stop.expired or not (ready := [each for each in self._operators if each.ready()]):
                return
            gained = (
                sum(each.gained for each in ready)
                + TUNING.notable_gain * abs(np.nan_to_num(best.score))
                + 1e-9
            )
            operator = min(ready, key=lambda each: each.spent / (each.weight + each.gained / gained))
            began = stop.elapsed
            gain = operator.improve(stop)
            operator.gained = operator.gained / 2 + gain
            operator.spent += stop.elapsed - began if stop.iterations is None else 1
            _log.debug("%s gained %g in %.2f s", operator.improve.__qualname__, gain, stop.elapsed - began)
            stalled = 0 if best.score > score + 1e-5 * abs(best.score) else stalled + operator.open_ended
            score, settled = best.score, self._choices and self._neighbourhoods.exhausted
            patience = TUNING.short_patience if settled else TUNING.patience
            if best.model.learns and best.values is not None and stalled >= patience:
                return

    def _decisions(self, plan: Plan) -> Floats:
        return np.fmax(self._best.model.decisions(plan), self._best.model.teams(plan))

    @cached_property
    def _guide(self) -> Floats:
        relaxation = Relaxation(self._best.plain)
        relaxation.converge(2e-3, 5000, self._stop.within(TUNING.guide_share * self._stop.remaining))
        return relaxation.values

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self._best, self._guide, self._random)

    @cached_property
    def _operators(self) -> list[_Operator]:
        best, random, operators = self._best, self._random, []

        def begun() -> bool:
            return best.values is not None

        def unsettled() -> bool:
            return not self._neighbourhoods.exhausted

        if self._timed:
            operators.append(_Operator(Annealing(best, self._guide, random).improve, unsettled))
        if self._choices:
            teams = len(best.model.variables.seats) > FEW_INTEGERS
            suits = teams or (self._choices > FEW_INTEGERS and not self._timed)
            rounding, weight = (
                Rounding(best, random).improve,
                TUNING.teams_weight if teams else TUNING.base_weight,
            )
            operators.append(_Operator(rounding, lambda: (suits and unsettled()) or not begun(), weight))
            operators.append(_Operator(self._neighbourhoods.improve, lambda: begun() and unsettled()))
        if best.model.learns:
            operators.append(_Operator(Respecialising(best, random).improve, begun, TUNING.base_weight / 4))
            if self._choices:
                insertion = ProjectInsertion(best, random)
                operators.append(
                    _Operator(insertion.improve, insertion.ready, TUNING.base_weight / 2, open_ended=False)
                )
        return operators
