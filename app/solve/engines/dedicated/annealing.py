"""Simulated annealing over genes, with an adaptive penalty on broken rules."""

from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats, Ints, Table
from app.solve.backends.jit.annealing import accepts, below, copy
from app.solve.backends.jit.compiler import compiled
from app.solve.backends.jit.selection import excess
from app.solve.core.parallel import StopCheck
from app.solve.core.search import Search
from app.solve.engines.dedicated.evaluation import (
    BOOKINGS,
    DURATION,
    EXCESS,
    SOFT_DURATION,
    Schedule,
    fill_schedule,
)
from app.solve.engines.dedicated.moves import change, crossover, hand_over
from app.solve.engines.dedicated.pool import SIGNS, Pool, admit
from app.solve.engines.dedicated.tables import Tables


class Tuning(NamedTuple):
    """Parameters of the annealing over genes."""

    crossover_share: float = 0.25  # of the steps, which copy staffing from another member of a front
    hand_over_share: float = 0.15  # of the steps where bookings count, which replace a person on a project
    small_pool: int = 50  # members, below which even rejected moves are compared with the pool
    last_acceptance: float = 0.001  # target acceptance rate of worsening moves as a round ends
    penalty_step: float = 1.002  # factor by which the penalty rises on each infeasible step, or else falls


TUNING = Tuning()


class Chain:
    """One thread's annealing chain. Feasible solutions that it visits are added to its pool."""

    def __init__(
        self, search: Search, tables: Tables, random: np.random.Generator, should_stop: StopCheck
    ) -> None:
        self.search, self.tables, self.random, self.should_stop = search, tables, random, should_stop
        self.pool = Pool.empty(search, 2 * len(tables.jobs) + len(tables.projects))
        self._schedule = Schedule.blank(tables)
        self._stale_steps = 0
        self.step_cost = 5 * self.pool.genes.shape[1] + len(tables.holdings)  # the work of one step

    @property
    def exhausted(self) -> bool:
        """Whether it has gone without improvement for long enough, given the workspace's size, to stop."""
        return self._stale_steps > 20_000 + 500 * len(self.tables.jobs) ** 3

    def advance(self, genes: Ints, weights: Floats, floors: Floats, steps: int, state: Table) -> None:
        """Change the genes in place. `weights` and `floors` are by measure, with its sign."""
        before, seed = self.pool.admitted, int(self.random.integers(2**31))
        _anneal_steps(self.tables, genes, self._schedule, self.pool, weights, floors, state, steps, seed)
        self._stale_steps = self._stale_steps + steps if self.pool.admitted == before else 0
        self.pool.make_room()


@compiled
def _anneal_steps(
    tables: Tables,
    genes: Ints,
    schedule: Schedule,
    pool: Pool,
    weights: Floats,
    floors: Floats,
    states: Table,
    steps: int,
    seed: int,
) -> None:
    np.random.seed(seed)
    trial, outcome, state = genes.copy(), schedule.outcome, states[0]
    objective = violation = 0.0
    bookings_count = weights[BOOKINGS] != 0 or floors[BOOKINGS] > -np.inf
    for step in range(steps + 1):
        if step and pool.counts[0] > 1 and np.random.random() < TUNING.crossover_share:
            crossover(tables, trial, pool.genes[below(pool.counts[0])])
        elif step and bookings_count and np.random.random() < TUNING.hand_over_share:
            hand_over(tables, trial)
        elif step:
            change(tables, trial)
        fill_schedule(tables, trial, schedule)
        new_objective, new_violation = (
            weights[DURATION] * (outcome[SOFT_DURATION] - outcome[DURATION] / 2),
            outcome[EXCESS],
        )
        for measure in range(len(weights)):
            new_objective += weights[measure] * outcome[measure]
            new_violation += excess(-SIGNS[measure] * outcome[measure], -floors[measure])
        if state.penalty == 0:
            state.penalty = 3 * abs(new_objective) + 1
        taken = step == 0 or accepts(
            objective - new_objective + state.penalty * (new_violation - violation), state
        )
        # A front also takes plans that violate this chain's floors; a single best plan must keep them.
        feasible = outcome[EXCESS] == 0 and (new_violation == 0 or len(pool.axes) > 1)
        if feasible and (
            step == 0 or (new_objective != objective and (taken or pool.counts[0] < TUNING.small_pool))
        ):
            admit(pool, trial, outcome)
        if taken:
            objective, violation = new_objective, new_violation
            copy(trial, genes)
        else:
            copy(genes, trial)
        price = state.penalty * TUNING.penalty_step if violation > 0 else state.penalty / TUNING.penalty_step
        state.penalty = min(max(price, 1e-3 * abs(objective) + 1e-6), 1e6 * (abs(objective) + 1))
