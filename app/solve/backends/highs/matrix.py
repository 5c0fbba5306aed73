"""An immutable linear program. A change returns a new matrix with the same row and column numbers."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints

_NIL = 1e-11


class Entries(NamedTuple):
    """A sparse matrix in coordinate form. Duplicate entries add up."""

    row: Ints
    column: Ints
    factor: Floats

    @classmethod
    def joined(cls, *parts: "Entries") -> "Entries":
        return cls(*(np.concatenate(each) for each in zip(*parts, strict=True)))

    def where(self, keep: Flags | Ints) -> "Entries":
        return Entries(self.row[keep], self.column[keep], self.factor[keep])

    def merged(self) -> "Entries":
        """Sorted by row, with duplicates summed and zeros removed."""
        if not len(self.row):
            return self
        place = self.row * (self.column.max() + 1) + self.column
        order = np.argsort(place, kind="stable")
        first = np.flatnonzero(np.diff(place[order], prepend=-1))
        factor = np.add.reduceat(self.factor[order], first)
        merged = Entries(self.row[order[first]], self.column[order[first]], factor)
        return merged.where(np.abs(factor) > _NIL)

    def times(self, other: "Entries") -> "Entries":
        """The matrix product: each column here is replaced by the row of `other` that has its number."""
        other = other.where(np.argsort(other.row, kind="stable"))
        first = np.searchsorted(other.row, self.column)
        count = np.searchsorted(other.row, self.column, side="right") - first
        own = np.repeat(np.arange(len(count)), count)
        theirs = np.arange(len(own)) + np.repeat(first - np.cumsum(count) + count, count)
        return Entries(self.row[own], other.column[theirs], self.factor[own] * other.factor[theirs])


@dataclass(frozen=True)
class Matrix:
    """Maximise `objective`, with columns from `lower` to `upper` and rows from `least` to `most`."""

    entries: Entries
    objective: Floats
    lower: Floats
    upper: Floats
    whole: Flags
    owner: Ints
    least: Floats
    most: Floats

    def sums(self, values: Floats) -> Floats:
        row, column, factor = self.entries
        return np.bincount(row, factor * values[column], len(self.least)).astype(float)

    def breaches(self, values: Floats) -> Floats:
        """By how much each row lies outside its limits."""
        sums = self.sums(values)
        return np.maximum(np.maximum(self.least - sums, sums - self.most), 0)

    def pinned(self) -> Flags:
        """The columns forced to their lower bound, because some row is already tight without them."""
        row, column, factor = self.entries
        lightest = factor * np.where(factor > 0, self.lower[column], self.upper[column])
        full = np.bincount(row, lightest, len(self.most)) >= self.most - _NIL
        return np.bincount(column[full[row] & (factor > 0)], minlength=len(self.lower)) > 0

    def fixed(self, columns: Flags, values: Floats) -> "Matrix":
        return self.bounded(np.where(columns, values, self.lower), np.where(columns, values, self.upper))

    def bounded(self, lower: Floats, upper: Floats) -> "Matrix":
        return replace(self, lower=lower, upper=upper)

    def continuous(self) -> "Matrix":
        return replace(self, whole=np.zeros_like(self.whole))

    def with_objective(self, objective: Floats | float) -> "Matrix":
        return replace(self, objective=np.zeros_like(self.objective) + objective)

    def tied(self, leaders: Ints) -> "Matrix":
        """Substitute column `leaders[j]` for each column `j`. `values[leaders]` undoes it in a solution."""
        led = leaders != np.arange(len(leaders))
        return replace(
            self.fixed(led, np.zeros(len(led))),
            entries=self.entries._replace(column=leaders[self.entries.column]),
            objective=np.bincount(leaders, self.objective, len(led)).astype(float),
        )

    def without(self, rows: Ints) -> "Matrix":
        """With these rows switched off."""
        least, most = self.least.copy(), self.most.copy()
        least[rows], most[rows] = -np.inf, np.inf
        return replace(self, least=least, most=most)

    def elastic(self, rows: Ints, price: Floats | float = 1.0) -> "Matrix":
        """Add penalised slack columns, placed last, so that these rows may be violated at `price` a unit."""
        prices = np.broadcast_to(price, rows.shape)
        over, under = np.isfinite(self.most[rows]), np.isfinite(self.least[rows])
        row = np.concatenate([rows[over], rows[under]])
        sign = np.repeat([-1.0, 1.0], [over.sum(), under.sum()])
        return replace(
            self,
            entries=Entries.joined(self.entries, Entries(row, len(self.lower) + np.arange(len(row)), sign)),
            objective=np.concatenate([self.objective, -prices[over], -prices[under]]),
            lower=np.pad(self.lower, (0, len(row))),
            upper=np.pad(self.upper, (0, len(row)), constant_values=np.inf),
            whole=np.pad(self.whole, (0, len(row))),
            owner=np.pad(self.owner, (0, len(row)), constant_values=-1),
        )
