"""Solver processes kept warm between runs."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.runs import warming
from app.runs.solver import Solver

_NICENESS = 5  # pages come first
_GRACE = 3
_IDLE_MEGABYTES = 1_000  # a process rarely gives back what a large run made it take


class SolverPool:
    """Keeps up to `size` idle solvers. A spare one calls `prepare` while it waits."""

    def __init__(
        self, memory_mb: int, size: int, prepare: Callable[[], None] | None = warming.load_default_method
    ) -> None:
        self.at_work: set[Solver] = set()
        self._prepare = prepare
        self._memory_mb = memory_mb
        self._size = size
        self._idle: list[Solver] = []
        self._compiler: Solver | None = None
        self._closed = False
        self._lock = threading.Lock()

    def ensure_spare(self) -> None:
        """Start a spare solver if there is none, so that the next run need not wait for one."""
        with self._lock:
            for solver in [solver for solver in self._idle if not solver.alive]:
                self._idle.remove(solver)
                solver.close()
            if not self._idle and not self._closed:
                self._idle.append(self._start(self._prepare))

    @contextmanager
    def solver(self) -> Iterator[Solver]:
        solver = self._take()
        self.at_work.add(solver)
        try:
            yield solver
        finally:
            self.at_work.discard(solver)
            with self._lock:
                fit = solver.alive and solver.megabytes < min(_IDLE_MEGABYTES, self._memory_mb / 2)
                if fit and not self._closed and len(self._idle) < self._size:
                    self._idle.append(solver)
                else:
                    solver.close()
            self.ensure_spare()

    def precompile(self) -> None:
        """Fill numba's cache for every method, in the background and with time that nothing else wants."""
        compiler = self._compiler = Solver(prepare=warming.compile_methods, niceness=19)

        def close_when_done() -> None:
            compiler.wait_until_ready()
            compiler.close()

        threading.Thread(target=close_when_done, daemon=True).start()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            while self._idle:
                self._idle.pop().close()
        for solver in filter(None, [self._compiler, *self.at_work]):
            solver.kill()  # the threads that wait on these close them

    def _take(self) -> Solver:
        """The one used last, which has most in memory."""
        with self._lock:
            while self._idle:
                if (solver := self._idle.pop()).alive:
                    return solver
                solver.close()
        return self._start(prepare=None)

    def _start(self, prepare: Callable[[], None] | None) -> Solver:
        return Solver(prepare=prepare, memory_mb=self._memory_mb, niceness=_NICENESS, grace=_GRACE)
