"""The array types that model builders and compiled loops share."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
# A structured array, whose rows numba reads as records. Grouping columns keeps the number of arrays small,
# and both call overhead and compile time grow with that number. Fields `first_x` and `stop_x` are a half-open
# range of rows in another table.
Table = NDArray[Any]


def record(whole: str = "", real: str = "", flags: str = "") -> np.dtype[Any]:
    """The type of a table's rows. Each argument lists the names of the fields of one kind."""
    kinds = ((whole, np.int64), (real, np.float64), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


def table(dtype: np.dtype[Any], rows: Iterable[Mapping[str, Any]]) -> Table:
    """A field that a row leaves out is 0."""
    return np.array([tuple(row.get(name, 0) for name in dtype.names or ()) for row in rows], dtype=dtype)


def columns(dtype: np.dtype[Any], length: int, /, **fields: ArrayLike) -> Table:
    """A table from its columns. One that is left out is 0."""
    rows = np.zeros(length, dtype)
    for name, column in fields.items():
        rows[name] = column
    return rows


def boundaries(sorted_keys: ArrayLike, count: int) -> Ints:
    """Where each key from 0 to `count` begins among the sorted keys."""
    return np.searchsorted(sorted_keys, np.arange(count + 1))


class Lists(NamedTuple):
    """A list of items for each key, in compressed sparse row form."""

    first: Ints  # by key, and one more: where its items begin
    items: NDArray[Any]

    @classmethod
    def of(cls, keys: ArrayLike, items: NDArray[Any], count: int) -> "Lists":
        order = np.argsort(keys, kind="stable")
        return cls(boundaries(np.asarray(keys)[order], count), items[order])
