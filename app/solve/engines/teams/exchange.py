"""Annealers on two cores compare their plans as they cool, and the one behind goes on from the other's."""

from typing import Any

import numpy as np

from app.solve.engines.teams.state import State


def copy_state(state: State) -> State:
    arrays: dict[str, Any] = {
        name: each.copy() for name, each in state._asdict().items() if isinstance(each, np.ndarray)
    }
    return state._replace(**arrays)


class Exchange:
    """Neither core waits. Each posts its plan at every stage of a round, and compares once the other has."""

    def __init__(self, stages: int) -> None:
        self._stages = stages
        self._posted: dict[object, tuple[int, State]] = {}
        self._compared: dict[object, int] = {}

    def swap(self, annealer: object, state: State, progress: float) -> State | None:
        """The state to go on from, if it is another's. `progress` is that of the cooling, from 0 to 1."""
        stage = int(progress * self._stages)
        if annealer not in self._posted or self._posted[annealer][0] != stage:
            self._posted[annealer] = stage, copy_state(state)
        own = self._posted[annealer][1]
        for other, (reached, theirs) in list(self._posted.items()):
            if other is not annealer and reached == stage != self._compared.get(annealer):
                self._compared[annealer] = stage
                if stage and theirs.totals["energy"][0] < own.totals["energy"][0]:
                    return copy_state(theirs)
        return None
