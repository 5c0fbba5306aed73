"""A CP-SAT model whose construction is abandoned when the search's time runs out."""

from ortools.sat.python.cp_model import CpModel

from app.solve.core.stop import Stop


class Model(CpModel):
    def __init__(self, stop: Stop) -> None:
        super().__init__()
        self._stop = stop

    def check_time(self) -> None:
        """Raise `OutOfTimeError` if time is up. Call before each part that grows with horizon or staff."""
        self._stop.raise_if_expired()
