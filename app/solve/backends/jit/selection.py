"""Project selection rules (prerequisites, groups and totals) for compiled local searches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.solve.arrays import Flags, Floats, Ints
from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.problem import Problem

Row = tuple[Floats, float]  # what each project uses, and the limit


class SelectionTables(NamedTuple):
    """Projects are numbered in workspace order. Totals and groups are linear rows: `uses` ≤ `limits`."""

    committed: Flags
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
            committed=selection.committed,
            barred=barred,
            open=np.flatnonzero(~barred & ~selection.committed),
            requirements=selection.requirements,
            uses=np.array([uses for uses, _ in rows], np.float64).reshape(len(rows), len(barred)).T.copy(),
            limits=np.array([limit for _, limit in rows], dtype=np.float64),
        )

    def repair(self, wanted: Flags) -> Ints:
        """Repair a selection: drop barred projects, and add committed ones and all prerequisites."""
        chosen = (wanted & ~self.barred | self.committed).astype(np.int64)
        propagate(self.requirements, chosen, 1)
        return chosen


@compiled
def propagate(requirements: Ints, chosen: Ints, state: int) -> None:
    """Propagate prerequisites: add the missing ones (state 1), or drop projects that lack one (state 0)."""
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
    """Add or drop a random open project and propagate prerequisites. Returns the project."""
    project = int(selection.open[below(len(selection.open))])
    chosen[project] = 1 - chosen[project]
    propagate(selection.requirements, chosen, chosen[project])
    return project


@inner
def excess(figure: float, limit: float) -> float:
    """The relative amount by which a figure exceeds its limit, or 0."""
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
