"""How a member's genes become an encoding for the decoder."""

import numpy as np

from app.solve.arrays import Flags, Floats
from app.solve.core.features import Feature, features_in
from app.solve.engines.greedy import Decoder, Encoding
from app.solve.engines.greedy.priorities import MandatoryProjects
from app.solve.engines.greedy.tables import NONE

_NEUTRAL = 0.8  # a style or delay gene below this leaves the choice to the decoder
_WAITING_PAYS = {Feature.SKILL_WORK, Feature.RESOURCE_RATE, Feature.MAX_LAG}


class Genome:
    """A bit selects each project, and a real key from 0 to 1 ranks it.

    Only where they can change a plan, further real genes delay each project, choose its style of staffing,
    and order the tasks within it.
    """

    def __init__(self, decoder: Decoder) -> None:
        workspace, tasks = decoder.workspace, decoder.instance.tasks
        self._mandatory, self._allowed = MandatoryProjects(decoder), ~decoder.barred
        self.bits = count = len(workspace.projects)
        used = features_in(workspace).keys()
        sizes = [
            count,
            count if used & _WAITING_PAYS else 0,
            count if Feature.SKILL_WORK in used else 0,
            len(tasks) if decoder.task_order.matters else 0,
        ]
        self.reals = sum(sizes)
        ends = np.cumsum(sizes)
        self._parts = [slice(end - size, end) for size, end in zip(sizes, ends, strict=True)]
        self._slack = np.zeros(count, dtype=np.int64)
        np.maximum.at(self._slack, tasks["project"], tasks["latest_start"] - tasks["earliest_start"])
        self._styles = decoder.style_count
        self._due_first = decoder.task_order.due_first / (workspace.periods + 1)

    def encoding(self, bits: Flags, reals: Floats) -> Encoding:
        keys, delays, styles, task_keys = (reals[part] for part in self._parts)
        return Encoding(
            self._mandatory.first(np.argsort(keys, kind="stable"), bits & self._allowed),
            delays=np.ceil(_strength(delays) * self._slack).astype(np.int64) if len(delays) else None,
            styles=np.ceil(_strength(styles) * self._styles).astype(np.int64) + NONE if len(styles) else None,
            task_keys=self._due_first + task_keys / 4 if len(task_keys) else None,
        )

    def begin_near(self, start: Encoding, selected: Flags, bits: Flags, reals: Floats) -> None:
        """Turn random members into variants of a plan: the first is that plan; later ones stray ever more."""
        stray = np.linspace(0, 0.5, len(bits), endpoint=False)[:, None]
        keys = np.ones(self.bits)
        keys[start.order] = np.arange(len(start.order)) / self.bits
        bits[:] = selected | (bits & (stray > 0))
        reals[:, self.bits :] *= _NEUTRAL + (1 - _NEUTRAL) * stray
        reals[:, : self.bits] = (1 - stray) * keys + stray * reals[:, : self.bits]


def _strength(genes: Floats) -> Floats:
    return np.maximum(genes - _NEUTRAL, 0) / (1 - _NEUTRAL)
