"""Orders in which to try projects."""

import numpy as np

from app.solve.arrays import Flags, Ints
from app.solve.engines.greedy.decoder import Decoder


def due_dates(decoder: Decoder) -> Ints:
    """The latest end of each project."""
    tasks = decoder.instance.tasks
    dates = np.zeros(len(decoder.workspace.projects), dtype=np.int64)
    np.maximum.at(dates, tasks["project"], tasks["latest_end"])
    return dates


class MandatoryProjects:
    """The projects that a plan must include: the committed ones, and enough to meet each group's minimum."""

    def __init__(self, decoder: Decoder) -> None:
        self._committed, numbers = decoder.committed, np.arange(len(decoder.committed))
        groups = decoder.problem.selection.groups
        self._quotas = [(g.least, np.isin(numbers, g.members) > decoder.barred) for g in groups if g.least]
        self.in_quota: Flags = np.any([0 * numbers, *(members for _, members in self._quotas)], axis=0)

    def among(self, ranking: Ints, wanted: Flags) -> Flags:
        """Flag the mandatory projects. Groups are filled in ranking order, wanted projects first."""
        mandatory = self._committed.copy()
        for least, members in self._quotas:
            if (missing := least - np.count_nonzero(members & mandatory)) > 0:
                others = ranking[(members > mandatory)[ranking]]
                mandatory[others[np.argsort(~wanted[others], kind="stable")[:missing]]] = True
        return mandatory

    def first(self, ranking: Ints, wanted: Flags) -> Ints:
        """An order to decode: the mandatory projects, then the other wanted ones, each in ranking order."""
        mandatory = self.among(ranking, wanted)
        return np.concatenate((ranking[mandatory[ranking]], ranking[(wanted > mandatory)[ranking]]))
