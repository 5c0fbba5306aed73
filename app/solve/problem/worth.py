"""What each project adds to the measure `value`, by when it ends."""

import math

import numpy as np

from app.model.tolerance import TOLERANCE
from app.model.workspace import Workspace
from app.solve.arrays import Flags, Floats


class Worth:
    """`value` is by project and whole end, from 0 to the horizon. A row may rise, fall or both.

    Between two whole ends, a project's `nominal` value decays continuously, at `decay` per period, and the
    rest of its worth is that of the later end.
    """

    def __init__(self, workspace: Workspace) -> None:
        calendar = workspace.calendar
        self.nominal: Floats = np.array([project.value for project in workspace.projects], dtype=float)
        self.discount: Floats = np.array(
            [calendar.discount(end) for end in range(calendar.periods + 1)], float
        )
        self.decay = math.log1p(calendar.discount_rate or 0)
        self.value: Floats = np.outer(self.nominal, self.discount)
        changes = np.diff(self.value, axis=1)
        self.dated: Flags = np.any(changes != 0, axis=1)  # by project: whether its end matters
        self.later_pays = bool((changes > 0).any())  # whether any project can gain by ending later

    def stepwise(self, project: int) -> Floats:
        """By whole end: the part of a project's worth that changes only from one period to the next."""
        row: Floats = self.value[project]
        return row - self.nominal[project] * self.discount if self.decay else row

    def at(self, project: int, end: float) -> float:
        whole = min(max(math.ceil(end - TOLERANCE), 0), len(self.discount) - 1)
        early = math.exp(-self.decay * end) - math.exp(-self.decay * whole)
        return float(self.value[project, whole] + self.nominal[project] * early)
