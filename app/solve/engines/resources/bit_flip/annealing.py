"""Flip a few switches at a time, and keep the best setting that passes no row's limit.

A wall at each limit would freeze the walk. Instead a row charges a price that rises smoothly as it fills, as
in an augmented Lagrangian, and that adjusts itself until the walk hovers about the limits.

Few switches are ever in doubt, and the search gains most by trading those that compete. So switches are kept
in families by the first row that they use, and those that flip drift to the front, where most picks fall.
"""

from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import IntVar

from app.model.plan import Plan
from app.solve.arrays import Floats, Ints, Lists, Table
from app.solve.backends.jit.annealing import accepts, below, copy
from app.solve.backends.jit.compiler import compiled, inlined
from app.solve.backends.jit.selection import spread
from app.solve.engines.resources.bit_flip.tables import Board
from app.solve.engines.resources.formulation import Formulation

# Prices settle where rises and falls cancel. Slow rises let the walk keep all limits only now and then, which
# finds the best plans; a short round cannot wait for that.
_FALL, _SLOWEST_RISE, _FASTEST_RISE = 1.03, 1.0001, 1.02
_RISE_IN_A_ROUND = 10.0  # of a row that is always broken
_MARGINS = 0.8, 3.5  # times a row's typical use: each round draws one, as no width suits every workspace
_NOISE = 1e-3  # of a penalty; gains are whole numbers
_REVIEW = 64  # steps between changes of the prices, at least
_MOST_PICKS = 4


class State(NamedTuple):
    on: Ints  # by switch
    best: Ints  # by switch
    record: Floats  # its one entry is the objective of `best`
    slack: Floats  # by row
    prices: Floats  # by row, of a unit more at its limit
    margins: Floats  # by row: the slack at which the price has fallen to nothing
    fair_prices: Floats  # by row: what its switches gain for each unit that they use
    families: Lists
    family_at: Ints  # beside `families.items`
    flipped: Ints  # 2 × switch + its new state, for each flip of this step


class Switching:
    hot, cold, longest = 0.015, 0.002, 3**3

    def __init__(self, formulation: Formulation, board: Board, random: np.random.Generator) -> None:
        self._formulation, self._board, self._random = formulation, board, random
        self._state = _blank(board)
        self._rise = _FASTEST_RISE
        self.first_steps = 200 * len(self._state.family_at)
        # One flip can entail another in every period.
        periods = formulation.variables.workspace.periods
        self.size = max(10 + 2 * len(board.uses) // len(board.gains), periods)

    @property
    def record(self) -> float:
        return float(self._state.record[0]) / self._formulation.objective.scale

    def begin(self, steps: int, plan: Plan | None) -> None:
        board, state = self._board, self._state
        reviews = max(steps / max(_REVIEW, len(board.limits)), 1)
        self._rise = float(np.clip(_RISE_IN_A_ROUND ** (1 / reviews), _SLOWEST_RISE, _FASTEST_RISE))
        if plan is not None:
            for variable, value in self._formulation.hints(plan):
                state.on[variable.index] = value
            state.on[:] = state.on.clip(board.lowest, board.highest)
            spread(board.implications, state.on, 1)
        used = board.uses * state.on.repeat(np.diff(board.rows.first))
        rows, count = board.rows.items, len(board.limits)
        state.slack[:] = board.limits - np.bincount(rows, used, count)
        squares = (np.bincount(rows, board.uses**2, count) + 1) / (np.bincount(rows, minlength=count) + 1)
        state.margins[:] = np.sqrt(squares) * np.exp(self._random.uniform(*np.log(_MARGINS)))

    def advance(self, steps: int, cooling: Table) -> None:
        _walk(self._board, self._state, cooling, self._rise, steps, int(self._random.integers(2**31)))

    def plan(self) -> Plan:
        return self._formulation.read(self)

    def value(self, variable: IntVar) -> int:
        return int(self._state.best[variable.index])


def _blank(board: Board) -> State:
    rows, free = len(board.limits), np.flatnonzero(board.lowest < board.highest)
    counts = np.diff(board.rows.first)
    first_rows = np.where(counts > 0, np.append(board.rows.items, rows)[board.rows.first[:-1]], rows)
    gains = np.bincount(board.rows.items, np.abs(board.gains).repeat(counts), rows)
    fair = (gains + 1) / (np.bincount(board.rows.items, np.abs(board.uses), rows) + 1)
    return State(
        on=board.lowest.copy(),
        best=board.lowest.copy(),
        record=np.array([-np.inf]),
        slack=np.zeros(rows),
        prices=fair.copy(),
        margins=np.ones(rows),
        fair_prices=fair,
        families=Lists.of(first_rows[free], free, rows + 1),
        family_at=np.sort(first_rows[free]),
        flipped=np.zeros(_MOST_PICKS * len(board.gains), dtype=np.int64),
    )


@compiled
def _walk(board: Board, state: State, cooling: Table, rise: float, steps: int, seed: int) -> None:
    np.random.seed(seed)
    members, objective, broken = state.families.items, 0.0, 0
    for switch in range(len(state.on)):
        objective += board.gains[switch] * state.on[switch]
    for slack in state.slack:
        broken += slack < 0
    for step in range(steps):
        if step % max(_REVIEW, len(state.slack)) == 0:
            _review_prices(state, broken, rise)
        family, count = state.family_at[below(len(members))], 0
        place = first_place = _pick(state, family, -1)
        for pick in range(_picks() if step else 0):  # the setting that it starts from may be a record
            if pick:
                family = family if pick % 2 or below(2) else state.family_at[below(len(members))]
                place = _pick(state, family, state.on[members[place]])
            count = _flip(board, state, members[place], count)
        gain, penalty, newly_broken = _book(board, state, count, 1)
        if broken + newly_broken == 0 and objective + gain > state.record[0]:
            state.record[0] = objective + gain
            copy(state.on, state.best)
        if (gain or abs(penalty) > _NOISE) and accepts(penalty - gain, cooling[0]):
            objective, broken = objective + gain, broken + newly_broken
            _promote(state, first_place)
            _promote(state, place)
        else:
            _book(board, state, count, -1)
            for each in state.flipped[:count]:
                state.on[each // 2] ^= 1


@inlined
def _picks() -> int:
    draw = np.random.random()
    return 1 if draw < 0.15 else 2 if draw < 0.75 else 3 if draw < 0.85 else _MOST_PICKS


@inlined
def _pick(state: State, family: int, wanted: int) -> int:
    """The place of a switch near its family's front, in the wanted state if a few tries find one."""
    first, stop = state.families.first[family], state.families.first[family + 1]
    for _ in range(6):
        place = first + int((stop - first) * np.random.random() ** 3)
        if state.on[state.families.items[place]] != 1 - wanted:
            break
    return int(place)


@inlined
def _promote(state: State, place: int) -> None:
    members, first = state.families.items, state.families.first[state.family_at[place]]
    ahead = place - below((place - first + 3) // 2)
    members[place], members[ahead] = members[ahead], members[place]


@inlined
def _flip(board: Board, state: State, switch: int, count: int) -> int:
    """Flip a switch and all that this entails. Gives the new length of `flipped`."""
    now, done = 1 - state.on[switch], count
    state.on[switch], state.flipped[count] = now, 2 * switch + now
    count += 1
    while done < count:
        key = state.flipped[done]
        for index in range(board.entailed.first[key], board.entailed.first[key + 1]):
            other = board.entailed.items[index]
            if state.on[other] != now:
                state.on[other], state.flipped[count] = now, 2 * other + now
                count += 1
        done += 1
    return count


@inlined
def _book(board: Board, state: State, count: int, sign: int) -> tuple[float, float, int]:
    """Charge the flips to the rows, or refund them. Gives the rise in objective, penalty and broken rows."""
    gain, penalty, broken = 0.0, 0.0, 0
    for each in state.flipped[:count]:
        switch, direction = each // 2, sign * (2 * (each % 2) - 1)
        gain += direction * board.gains[switch]
        for term in range(board.rows.first[switch], board.rows.first[switch + 1]):
            row = board.rows.items[term]
            before = state.slack[row]
            after = state.slack[row] = before - direction * board.uses[term]
            margin = state.margins[row]
            rise = max(margin - after, 0.0) ** 2 - max(margin - before, 0.0) ** 2
            penalty += state.prices[row] / (2 * margin) * rise
            broken += int(after < 0) - int(before < 0)
    return gain, penalty, broken


@inlined
def _review_prices(state: State, broken: int, rise: float) -> None:
    """Broken rows get dearer, and all get cheaper while none is broken."""
    for row in range(len(state.slack)):
        if state.slack[row] < 0:
            state.prices[row] = min(state.prices[row] * rise, 1e9 * state.fair_prices[row])
        elif not broken:
            state.prices[row] = max(state.prices[row] / _FALL, 1e-2 * state.fair_prices[row])
