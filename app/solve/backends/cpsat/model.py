"""A CP-SAT model that does not outlast its search while it is being built."""

from ortools.sat.python.cp_model import CpModel

from app.solve.core.stop import Stop


class Model(CpModel):
    def __init__(self, stop: Stop) -> None:
        super().__init__()
        self._stop = stop

    def mind_the_time(self) -> None:
        """To be called before each part whose size grows with the horizon or the staff."""
        self._stop.raise_if_expired()
