"""The rules on which projects go together, for compiled local searches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.problem import Problem

Row = tuple[Floats, float]  # what each project uses, and the limit


class SelectionTables(NamedTuple):
    """Projects are numbered in the workspace's order. Totals and groups are rows: `uses` at most `limits`."""

    certain: Flags
    barred: Flags
    open: Ints
    requirements: Ints  # pairs: a project, and one that it needs
    uses: Floats  # project × row
    limits: Floats

    @classmethod
    def of(cls, problem: Problem, impossible: Flags, more: Sequence[Row] = ()) -> "SelectionTables":
        """`impossible` marks the projects that the engine knows it cannot do, and `more` adds rows."""
        selection, rows = problem.selection, list(more)
        barred = selection.with_dependents(selection.barred | impossible)
        for uses, least, most in selection.linear_rules():
            rows += [(uses, most)] * (most < np.inf) + [(-uses, -least)] * (least > 0)
        return cls(
            certain=selection.committed,
            barred=barred,
            open=np.flatnonzero(~barred & ~selection.committed),
            requirements=selection.requirements,
            uses=np.array([uses for uses, _ in rows], np.float64).reshape(len(rows), len(barred)).T.copy(),
            limits=np.array([limit for _, limit in rows], dtype=np.float64),
        )

    def nearest(self, wanted: Flags) -> Ints:
        """The wanted projects that are allowed, with the commitments and all that they need."""
        chosen = (wanted & ~self.barred | self.certain).astype(np.int64)
        spread(self.requirements, chosen, 1)
        return chosen


@compiled
def spread(requirements: Ints, chosen: Ints, state: int) -> None:
    """Add what the chosen projects need (state 1), or drop those that lack what they need (state 0)."""
    changed = True
    while changed:
        changed = False
        for pair in range(len(requirements)):
            project, needed = requirements[pair, 0], requirements[pair, 1]
            if chosen[project] > chosen[needed]:
                chosen[project] = chosen[needed] = state
                changed = True


@inner
def toggle(selection: SelectionTables, chosen: Ints) -> int:
    """Add or drop an open project, with all that this entails. Gives the project."""
    project = int(selection.open[below(len(selection.open))])
    chosen[project] = 1 - chosen[project]
    spread(selection.requirements, chosen, chosen[project])
    return project


@inner
def excess(figure: float, limit: float) -> float:
    """By how much a figure passes its limit, as a share of that."""
    share = (figure - limit) / max(abs(limit), 1.0) if figure > limit else 0.0
    return share if share > 1e-9 else 0.0


@inner
def selection_excess(selection: SelectionTables, chosen: Ints) -> float:
    total = 0.0
    for project in range(len(chosen)):
        total += chosen[project] * selection.barred[project]
    for row in range(len(selection.limits)):
        used = 0.0
        for project in range(len(chosen)):
            used += chosen[project] * selection.uses[project, row]
        total += excess(used, selection.limits[row])
    return total
