"""A builder for linear and mixed-integer programs."""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from app.solve.backends.highs.matrix import Entries, Matrix
from app.solve.core.stop import Stop
from app.solve.problem import Rule

Terms = list[tuple[int, float]]  # a sum of columns, each times a factor
ONE, ZERO = 0, 1  # two fixed columns, so that a constant can stand wherever a variable can
NOBODY = -1
_CHECK_EVERY = 5000  # rows or columns added between time checks


def times(factor: float, terms: Terms) -> Terms:
    return [(column, factor * each) for column, each in terms]


def total(columns: Iterable[int], factor: float = 1.0) -> Terms:
    return [(column, factor) for column in columns]


class Program:
    """Columns that are never negative, and rows that keep sums of them between limits.

    Writing a large one raises `OutOfTimeError` once `stop` has expired.
    """

    def __init__(self, stop: Stop | None = None) -> None:
        self._stop = stop or Stop()
        self.rules: dict[Rule, list[int]] = defaultdict(list)
        self._columns: list[tuple[float, bool, int]] = [(1, False, NOBODY), (0, False, NOBODY)]
        self._rows: list[tuple[float, float, int]] = []
        self._terms: Terms = []

    def column(self, most: float = math.inf, *, whole: bool = False, owner: int = NOBODY) -> int:
        """A new variable. Its `owner` is the number of the project that it decides about."""
        self._columns.append((most, whole, owner))
        if not len(self._columns) % _CHECK_EVERY:
            self._stop.raise_if_expired()
        return len(self._columns) - 1

    def binary(self, owner: int) -> int:
        return self.column(1, whole=True, owner=owner)

    def between(self, terms: Terms, least: float, most: float, rule: Rule | None = None) -> int:
        if rule:
            self.rules[rule].append(len(self._rows))
        self._rows.append((least, most, len(terms)))
        self._terms += terms
        if not len(self._rows) % _CHECK_EVERY:
            self._stop.raise_if_expired()
        return len(self._rows) - 1

    def at_most(self, terms: Terms, most: float, rule: Rule | None = None) -> None:
        self.between(terms, -math.inf, most, rule)

    def at_least(self, terms: Terms, least: float, rule: Rule | None = None) -> None:
        self.between(terms, least, math.inf, rule)

    def balance(self, terms: Terms) -> None:
        self.between(terms, 0, 0)

    def implies(self, first: int, second: int, rule: Rule | None = None) -> None:
        if first not in (ZERO, second) and second != ONE:
            self.at_most([(first, 1), (second, -1)], 0, rule)

    def matrix(self) -> Matrix:
        columns, rows = np.array(self._columns, dtype=float), np.array(self._rows, dtype=float).reshape(-1, 3)
        terms = np.fromiter(self._terms, dtype=[("column", np.int64), ("factor", float)])
        row = np.repeat(np.arange(len(rows)), rows[:, 2].astype(np.int64))
        lower = np.zeros(len(columns))
        lower[ONE] = 1
        return Matrix(
            entries=Entries(row, terms["column"], terms["factor"]).merged(),
            objective=np.zeros(len(columns)),
            lower=lower,
            upper=columns[:, 0].copy(),
            whole=columns[:, 1] > 0,
            owner=columns[:, 2].astype(np.int64),
            least=rows[:, 0].copy(),
            most=rows[:, 1].copy(),
        )
