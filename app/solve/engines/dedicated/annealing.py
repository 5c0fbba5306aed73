"""Simulated annealing over genes. Rules may be broken on the way, at a price that adjusts itself."""

import numpy as np

from app.solve.arrays import Floats, Ints, Table
from app.solve.backends.jit.annealing import accepts, below, copy
from app.solve.backends.jit.compiler import compiled
from app.solve.backends.jit.selection import excess
from app.solve.core.parallel import Over
from app.solve.core.search import Search
from app.solve.engines.dedicated.evaluation import CROWDING, DURATION, EXCESS, Schedule, fill_schedule
from app.solve.engines.dedicated.moves import borrow, change
from app.solve.engines.dedicated.pool import SIGNS, Pool, admit
from app.solve.engines.dedicated.tables import Tables

_BORROWING = 0.25  # the share of steps that copy from another member of a front
_SMALL_POOL = 50  # members, among which even a step that is not taken is quickly compared
COLD = 0.001  # the share of losses that are accepted as a round ends
_PRICE_STEP = 1.002


class Walker:
    """One thread's annealing. Whatever it passes that keeps the rules goes to its pool."""

    def __init__(self, search: Search, tables: Tables, random: np.random.Generator, over: Over) -> None:
        self.search, self.tables, self.random, self.over = search, tables, random, over
        self.pool = Pool.empty(search, 2 * len(tables.jobs) + len(tables.projects))
        self._schedule = Schedule.blank(tables)
        self._stale_steps = 0
        self.size = 5 * self.pool.genes.shape[1] + len(tables.holdings)  # the work of one step

    @property
    def exhausted(self) -> bool:
        """Whether it has gone on in vain for so long that a workspace of this size has no more to give."""
        return self._stale_steps > 20_000 + 500 * len(self.tables.jobs) ** 3

    def advance(self, genes: Ints, weights: Floats, floors: Floats, steps: int, state: Table) -> None:
        """Change the genes in place. `weights` and `floors` are by measure, with its sign."""
        before, seed = self.pool.admitted, int(self.random.integers(2**31))
        _walk(self.tables, genes, self._schedule, self.pool, weights, floors, state, steps, seed)
        self._stale_steps = self._stale_steps + steps if self.pool.admitted == before else 0
        self.pool.make_room()


@compiled
def _walk(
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
    merit = breach = 0.0
    for step in range(steps + 1):
        if step and pool.counts[0] > 1 and np.random.random() < _BORROWING:
            borrow(tables, trial, pool.genes[below(pool.counts[0])])
        elif step:
            change(tables, trial)
        fill_schedule(tables, trial, schedule)
        new_merit, new_breach = (
            weights[DURATION] * (outcome[CROWDING] - outcome[DURATION] / 2),
            outcome[EXCESS],
        )
        for measure in range(len(weights)):
            new_merit += weights[measure] * outcome[measure]
            new_breach += excess(-SIGNS[measure] * outcome[measure], -floors[measure])
        if state.penalty == 0:
            state.penalty = 3 * abs(new_merit) + 1
        taken = step == 0 or accepts(merit - new_merit + state.penalty * (new_breach - breach), state)
        # A front takes plans outside this walk's floors too; a single best plan must keep them.
        lawful = outcome[EXCESS] == 0 and (new_breach == 0 or len(pool.axes) > 1)
        if lawful and (step == 0 or (new_merit != merit and (taken or pool.counts[0] < _SMALL_POOL))):
            admit(pool, trial, outcome)
        if taken:
            merit, breach = new_merit, new_breach
            copy(trial, genes)
        else:
            copy(genes, trial)
        price = state.penalty * _PRICE_STEP if breach > 0 else state.penalty / _PRICE_STEP
        state.penalty = min(max(price, 1e-3 * abs(merit) + 1e-6), 1e6 * (abs(merit) + 1))
