"""Flip a few bits at a time, and keep the best solution that satisfies every row.

Hard constraints would trap the search. Instead each row has a penalty that rises smoothly as it fills, as in
an augmented Lagrangian, and whose price adapts until the search stays close to the limits.

Few bits are ever in doubt, and most gains come from swapping bits that compete for a row. So bits are grouped
by the first row that they use, and flipped bits move toward the front of their group, where most picks fall.
"""

from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import IntVar

from app.model.plan import Plan
from app.solve.arrays import Floats, Ints, Lists, Table
from app.solve.backends.jit.annealing import accepts, below, copy
from app.solve.backends.jit.compiler import compiled, inlined
from app.solve.backends.jit.selection import propagate
from app.solve.engines.resources.bit_flip.tables import BinaryProgram
from app.solve.engines.resources.formulation import Formulation

_NOISE = 1e-3  # of a penalty; gains are whole numbers
_MOST_PICKS = 4


class Tuning(NamedTuple):
    """Parameters of the bit-flip annealing.

    Prices settle where rises and falls cancel. With slow rises the search is feasible only now and then,
    which finds the best plans; a short round needs faster ones.
    """

    price_fall: float = 1.03  # divides every price at an update with no violated row
    slowest_rise: float = 1.0001  # least factor on a violated row's price at an update
    fastest_rise: float = 1.02  # greatest such factor
    rise_per_round: float = 10.0  # total factor on a row that stays violated for a whole round
    # Range of penalty widths, in a row's typical coefficients. Each round draws one, as no width suits every
    # workspace.
    margins: tuple[float, float] = (0.8, 3.5)
    update_interval: int = 64  # steps between price updates, at least


TUNING = Tuning()


class State(NamedTuple):
    on: Ints  # by bit
    best: Ints  # by bit
    best_objective: Floats  # its one entry is the objective of `best`
    slack: Floats  # by row
    prices: Floats  # by row: the marginal penalty at its limit
    margins: Floats  # by row: the slack at which the marginal penalty is zero
    base_prices: Floats  # by row: the mean objective gain per unit used
    groups: Lists
    group_at: Ints  # the group of each entry of `groups.items`
    flipped: Ints  # 2 × bit + its new state, for each flip of this step


class BitFlipAnnealer:
    first_acceptance, last_acceptance, max_round_factor = 0.015, 0.002, 3**3

    def __init__(self, formulation: Formulation, program: BinaryProgram, random: np.random.Generator) -> None:
        self._formulation, self._program, self._random = formulation, program, random
        self._state = _blank(program)
        self._rise = TUNING.fastest_rise
        self.first_steps = 200 * len(self._state.group_at)
        # One flip can entail another in every period.
        periods = formulation.variables.workspace.periods
        self.step_cost = max(10 + 2 * len(program.uses) // len(program.gains), periods)

    @property
    def best_score(self) -> float:
        return float(self._state.best_objective[0]) / self._formulation.objective.scale

    def begin(self, steps: int, plan: Plan | None) -> None:
        program, state = self._program, self._state
        updates = max(steps / max(TUNING.update_interval, len(program.limits)), 1)
        self._rise = float(
            np.clip(TUNING.rise_per_round ** (1 / updates), TUNING.slowest_rise, TUNING.fastest_rise)
        )
        if plan is not None:
            for variable, value in self._formulation.hints(plan):
                state.on[variable.index] = value
            state.on[:] = state.on.clip(program.lowest, program.highest)
            propagate(program.implications, state.on, 1)
        used = program.uses * state.on.repeat(np.diff(program.rows.first))
        rows, count = program.rows.items, len(program.limits)
        state.slack[:] = program.limits - np.bincount(rows, used, count)
        squares = (np.bincount(rows, program.uses**2, count) + 1) / (np.bincount(rows, minlength=count) + 1)
        state.margins[:] = np.sqrt(squares) * np.exp(self._random.uniform(*np.log(TUNING.margins)))

    def advance(self, steps: int, cooling: Table) -> None:
        _anneal_steps(
            self._program, self._state, cooling, self._rise, steps, int(self._random.integers(2**31))
        )

    def plan(self) -> Plan:
        return self._formulation.read(self)

    def value(self, variable: IntVar) -> int:
        return int(self._state.best[variable.index])


def _blank(program: BinaryProgram) -> State:
    rows, free = len(program.limits), np.flatnonzero(program.lowest < program.highest)
    counts = np.diff(program.rows.first)
    first_rows = np.where(counts > 0, np.append(program.rows.items, rows)[program.rows.first[:-1]], rows)
    gains = np.bincount(program.rows.items, np.abs(program.gains).repeat(counts), rows)
    base = (gains + 1) / (np.bincount(program.rows.items, np.abs(program.uses), rows) + 1)
    return State(
        on=program.lowest.copy(),
        best=program.lowest.copy(),
        best_objective=np.array([-np.inf]),
        slack=np.zeros(rows),
        prices=base.copy(),
        margins=np.ones(rows),
        base_prices=base,
        groups=Lists.of(first_rows[free], free, rows + 1),
        group_at=np.sort(first_rows[free]),
        flipped=np.zeros(_MOST_PICKS * len(program.gains), dtype=np.int64),
    )


@compiled
def _anneal_steps(
    program: BinaryProgram, state: State, cooling: Table, rise: float, steps: int, seed: int
) -> None:
    np.random.seed(seed)
    members, objective, broken = state.groups.items, 0.0, 0
    for bit in range(len(state.on)):
        objective += program.gains[bit] * state.on[bit]
    for slack in state.slack:
        broken += slack < 0
    for step in range(steps):
        if step % max(TUNING.update_interval, len(state.slack)) == 0:
            _update_prices(state, broken, rise)
        group, count = state.group_at[below(len(members))], 0
        place = first_place = _pick(state, group, -1)
        for pick in range(_picks() if step else 0):  # step 0 only evaluates the starting solution
            if pick:
                group = group if pick % 2 or below(2) else state.group_at[below(len(members))]
                place = _pick(state, group, state.on[members[place]])
            count = _flip(program, state, members[place], count)
        gain, penalty, newly_broken = _apply_flips(program, state, count, 1)
        if broken + newly_broken == 0 and objective + gain > state.best_objective[0]:
            state.best_objective[0] = objective + gain
            copy(state.on, state.best)
        if (gain or abs(penalty) > _NOISE) and accepts(penalty - gain, cooling[0]):
            objective, broken = objective + gain, broken + newly_broken
            _promote(state, first_place)
            _promote(state, place)
        else:
            _apply_flips(program, state, count, -1)
            for each in state.flipped[:count]:
                state.on[each // 2] ^= 1


@inlined
def _picks() -> int:
    draw = np.random.random()
    return 1 if draw < 0.15 else 2 if draw < 0.75 else 3 if draw < 0.85 else _MOST_PICKS


@inlined
def _pick(state: State, group: int, wanted: int) -> int:
    """The position of a bit near its group's front, in the wanted state if a few tries find one."""
    first, stop = state.groups.first[group], state.groups.first[group + 1]
    for _ in range(6):
        place = first + int((stop - first) * np.random.random() ** 3)
        if state.on[state.groups.items[place]] != 1 - wanted:
            break
    return int(place)


@inlined
def _promote(state: State, place: int) -> None:
    members, first = state.groups.items, state.groups.first[state.group_at[place]]
    ahead = place - below((place - first + 3) // 2)
    members[place], members[ahead] = members[ahead], members[place]


@inlined
def _flip(program: BinaryProgram, state: State, bit: int, count: int) -> int:
    """Flip a bit and all that this entails. Gives the new length of `flipped`."""
    now, done = 1 - state.on[bit], count
    state.on[bit], state.flipped[count] = now, 2 * bit + now
    count += 1
    while done < count:
        key = state.flipped[done]
        for index in range(program.entailed.first[key], program.entailed.first[key + 1]):
            other = program.entailed.items[index]
            if state.on[other] != now:
                state.on[other], state.flipped[count] = now, 2 * other + now
                count += 1
        done += 1
    return count


@inlined
def _apply_flips(program: BinaryProgram, state: State, count: int, sign: int) -> tuple[float, float, int]:
    """Apply the flips to the rows, or undo them. Returns the change in objective, penalty, violations."""
    gain, penalty, broken = 0.0, 0.0, 0
    for each in state.flipped[:count]:
        bit, direction = each // 2, sign * (2 * (each % 2) - 1)
        gain += direction * program.gains[bit]
        for term in range(program.rows.first[bit], program.rows.first[bit + 1]):
            row = program.rows.items[term]
            before = state.slack[row]
            after = state.slack[row] = before - direction * program.uses[term]
            margin = state.margins[row]
            rise = max(margin - after, 0.0) ** 2 - max(margin - before, 0.0) ** 2
            penalty += state.prices[row] / (2 * margin) * rise
            broken += int(after < 0) - int(before < 0)
    return gain, penalty, broken


@inlined
def _update_prices(state: State, broken: int, rise: float) -> None:
    """Raise the prices of violated rows, or lower all prices if none is violated."""
    for row in range(len(state.slack)):
        if state.slack[row] < 0:
            state.prices[row] = min(state.prices[row] * rise, 1e9 * state.base_prices[row])
        elif not broken:
            state.prices[row] = max(state.prices[row] / TUNING.price_fall, 1e-2 * state.base_prices[row])
