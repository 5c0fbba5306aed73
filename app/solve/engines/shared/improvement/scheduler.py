"""One core's work: the engines that suit the workspace take turns, and those that gain get more time."""

import itertools
import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Floats
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.completion import FEW, complete
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.neighbourhoods import Neighbourhoods
from app.solve.engines.shared.improvement.operators import Annealing, Retraining, Rounding, Venturing
from app.solve.engines.shared.improvement.relaxation import Relaxation

_GUIDE_SHARE = 0.12  # of the time
_LEAST_CLAIM = 0.25  # on time, of an engine that gains nothing, beside 1 more for all the gains
_TEAMS_CLAIM = 2  # of rounding, whose tries differ widely, where branching can reseat only a team or two
_NOTABLE = 1e-3  # a gain, as a share of the score
# Where people learn, no proof may ever come. The search ends after this many turns in a row without a gain,
# or after fewer once the decisions are settled and only the staffing of some plan is in doubt.
_PATIENCE, _SHORT_PATIENCE = 80, 10
_log = logging.getLogger(__name__)


@dataclass
class _Turns:
    improve: Callable[[Stop], float]
    ready: Callable[[], bool]
    claim: float = _LEAST_CLAIM
    endless: bool = True  # whether only a lack of gains can tell that it has no more to give
    spent: float = 0.0
    gained: float = 0.0


class Crew:
    def __init__(self, best: Incumbent, stop: Stop, seed: int) -> None:
        self._best, self._stop, self._random = best, stop, np.random.default_rng(seed)
        model, matrix = best.model, best.plain
        self._choices = int((matrix.whole & (matrix.lower < matrix.upper)).sum())
        self._timed = any(
            len(span.start.steps) + len(span.end.steps) > 2 for span in model.timing.spans.values()
        )

    @property
    def idle(self) -> bool:
        return not any(each.ready() for each in self._engines)

    def take_up(self, plan: Plan) -> None:
        """Staff a plan's decisions anew, leaving out the projects that no longer fit."""
        complete(self._best, self._decisions(plan), self._stop.within(self._stop.remaining / 4), self._random)

    def adapt(self, plan: Plan) -> None:
        """Look for a better schedule near that of an earlier plan."""
        if self._timed:
            Annealing(self._best, self._decisions(plan), self._random).improve(self._stop)

    def work(self, turns: int | None) -> None:
        best, stop = self._best, self._stop
        fruitless, score = 0, best.score
        for _ in itertools.count() if turns is None else range(turns):
            if stop.expired or not (ready := [each for each in self._engines if each.ready()]):
                return
            gained = sum(each.gained for each in ready) + _NOTABLE * abs(np.nan_to_num(best.score)) + 1e-9
            engine = min(ready, key=lambda each: each.spent / (each.claim + each.gained / gained))
            began = stop.elapsed
            gain = engine.improve(stop)
            engine.gained = engine.gained / 2 + gain
            engine.spent += stop.elapsed - began if stop.iterations is None else 1
            _log.debug("%s gained %g in %.2f s", engine.improve.__qualname__, gain, stop.elapsed - began)
            fruitless = 0 if best.score > score + 1e-5 * abs(best.score) else fruitless + engine.endless
            score, settled = best.score, self._choices and self._neighbourhoods.exhausted
            patience = _SHORT_PATIENCE if settled else _PATIENCE
            if best.model.learns and best.values is not None and fruitless >= patience:
                return

    def _decisions(self, plan: Plan) -> Floats:
        return np.fmax(self._best.model.decisions(plan), self._best.model.teams(plan))

    @cached_property
    def _guide(self) -> Floats:
        relaxation = Relaxation(self._best.plain)
        relaxation.settle(2e-3, 5000, self._stop.within(_GUIDE_SHARE * self._stop.remaining))
        return relaxation.values

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self._best, self._guide, self._random)

    @cached_property
    def _engines(self) -> list[_Turns]:
        best, random, engines = self._best, self._random, []

        def begun() -> bool:
            return best.values is not None

        def unsettled() -> bool:
            return not self._neighbourhoods.exhausted

        if self._timed:
            engines.append(_Turns(Annealing(best, self._guide, random).improve, unsettled))
        if self._choices:
            teams = len(best.model.variables.seats) > FEW
            suits = teams or (self._choices > FEW and not self._timed)
            rounding, claim = Rounding(best, random).improve, _TEAMS_CLAIM if teams else _LEAST_CLAIM
            engines.append(_Turns(rounding, lambda: (suits and unsettled()) or not begun(), claim))
            engines.append(_Turns(self._neighbourhoods.improve, lambda: begun() and unsettled()))
        if best.model.learns:
            engines.append(_Turns(Retraining(best, random).improve, begun, _LEAST_CLAIM / 4))
            if self._choices:
                venturing = Venturing(best, random)
                engines.append(_Turns(venturing.improve, venturing.ready, _LEAST_CLAIM / 2, endless=False))
        return engines
