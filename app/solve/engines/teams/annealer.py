"""One core's search for teams, in the form that the shared annealing driver takes."""

import math

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Ints, Table
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.teams import copies
from app.solve.engines.teams.building import Builder
from app.solve.engines.teams.exchange import Exchange, copy_state
from app.solve.engines.teams.likeness import Likeness
from app.solve.engines.teams.state import BASELINE, BEST, GIVEN, NONE
from app.solve.engines.teams.steps import advance
from app.solve.engines.teams.tuning import Tuning

_NO_ORDER = np.zeros(0, dtype=np.int64)
_MOST_DESCENTS, _TRIES_FOR_MUST_DOS = 10_000, 20
_AT_ONCE, _EFFORT_AT_ONCE = 16, 200_000  # projects added, or effort spent, between two looks at the clock


class Annealer:
    """What the driver calls a step is here a unit of *effort*: about one offer priced or one row counted.

    The driver's falling rate of acceptance is read as a temperature, in units of a typical project's worth.
    """

    step_cost = 6

    def __init__(
        self,
        search: Search,
        builder: Builder,
        likeness: Likeness | None,
        exchange: Exchange,
        seed: int,
        tuning: Tuning,
    ) -> None:
        self._search, self._builder, self._exchange = search, builder, exchange
        self._random, self._tuning = np.random.default_rng(seed), tuning
        self._empty = builder.state(
            copies.rows_by_project(builder, search.start, search.baseline, search.best)
        )
        if likeness:
            copies.write(builder, self._empty, BASELINE, likeness.baseline)
            for name, price in likeness.prices._asdict().items():
                self._empty.totals[f"{name}_likeness"] = price
            self._empty.totals["has_baseline"] = True
        self.state = copy_state(self._empty)
        self._best: Plan | None = None
        self._best_objective, self._best_score, self._has_baseline = (
            -math.inf,
            -math.inf,
            likeness is not None,
        )
        self.first_steps = tuning.first_effort * max(len(builder.demands), 10)
        self.fruitless_rounds, self._objective_before, self._round_effort = -1, -math.inf, 0
        self.thorough = False  # whether a round had the effort after which more of it gains little
        self.max_round_factor = tuning.longest_round
        self.first_acceptance, self.last_acceptance = (
            tuning.first_temperature,
            tuning.last_temperature,
        )

    @property
    def objective(self) -> float:
        """The best score so far, with the ties broken and likeness to the baseline added."""
        return max(float(self.state.totals["best"][0]), self._best_objective)

    @property
    def best_score(self) -> float:
        return float(self.state.totals["best_score"][0]) if self._improved else self._best_score

    def plan(self) -> Plan | None:
        if self._improved:
            self._best_score, self._best_objective = self.best_score, self.objective
            self._best = copies.read(self._builder, self.state, BEST)
        return self._best

    def construct(self) -> None:
        """Add each project that fits and pays: the must-dos, and then the most rewarding."""
        projects, stop = self.state.projects, self._search.stop
        order = np.argsort(-projects["worth_per_load"], kind="stable")
        self._add(order[projects["committed"][order]])
        for _ in range(_TRIES_FOR_MUST_DOS):
            if self.state.totals["missing"][0] and not stop.expired:
                self._run(_NO_ORDER, effort=_EFFORT_AT_ONCE // 4)
        self._add(order)

    def take_up(self, plan: Plan) -> None:
        """Go on from what can be kept of a plan, which may break today's rules."""
        self.plan()
        self.state = state = copy_state(self._empty)
        copies.write(self._builder, state, GIVEN, plan)
        if len(order := copies.order_of(self._builder, state, GIVEN)):
            if len(state.learners):
                times = copies.unit_times(self._builder, copies.rows_of(state, GIVEN))
                state.unit_time[:] = np.minimum(times, 1e6)
            self._run(order, GIVEN)

    def continue_from(self, other: "Annealer") -> None:
        self.state = copy_state(other.state)

    def descend(self, stop: Stop) -> None:
        """Accept no loss, and stop after ten short runs in a row without a gain."""
        effort = max(self.first_steps // 10, 1)
        fruitless = 0
        for _ in range(_MOST_DESCENTS if stop.iterations is None else 10):
            if stop.expired or fruitless >= 10:
                return
            before = self.objective
            self._run(_NO_ORDER, effort=min(effort, _EFFORT_AT_ONCE))
            fruitless = 0 if self.objective > before or before == -math.inf else fruitless + 1

    def begin(self, steps: int, plan: Plan | None) -> None:
        """The longer a round, the hotter it starts. With a baseline it goes on from the best plan."""
        tuning = self._tuning
        self.fruitless_rounds = 0 if self.objective > self._objective_before else self.fruitless_rounds + 1
        self._objective_before = (
            self.objective + 1e-4 * abs(self.objective) if self.objective > -math.inf else -math.inf
        )
        length = min(steps / self.first_steps * tuning.first_effort / tuning.full_effort, 1.0)
        self._round_effort = 0
        self.first_acceptance = max(
            (tuning.baseline_temperature if self._has_baseline else tuning.first_temperature) * length,
            2 * tuning.last_temperature,
        )
        if self._has_baseline and (best := self.plan()):
            self.take_up(best)

    def advance(self, steps: int, state: Table) -> None:
        temperature = float(state["acceptance"][0])
        progress = math.log(temperature / self.first_acceptance) / math.log(
            self.last_acceptance / self.first_acceptance
        )
        temperature *= progress < 1 - self._tuning.descent
        self._run(_NO_ORDER, effort=steps, temperature=temperature * self._builder.typical_worth)
        self._round_effort += steps
        self.thorough |= progress > 0.9 and self._round_effort >= self._tuning.thorough_effort * len(
            self._builder.demands
        )
        if better := self._exchange.swap(self, self.state, progress):
            self.plan()
            self.state = better

    @property
    def _improved(self) -> bool:
        return bool(self.state.totals["best"][0] > self._best_objective)

    def _add(self, order: Ints) -> None:
        for first in range(0, len(order), _AT_ONCE):
            if not self._search.stop.expired:
                self._run(order[first : first + _AT_ONCE])

    def _run(self, order: Ints, copy: int = NONE, effort: int = 0, temperature: float = 0.0) -> None:
        advance(
            self.state._replace(tuning=self._tuning),
            order,
            copy,
            effort,
            temperature,
            int(self._random.integers(2**31)),
        )
