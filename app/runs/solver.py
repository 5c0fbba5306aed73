"""A child process that does one job at a time, under a hard deadline and a memory cap."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any, Self

import psutil

from app.advise.replan.prior import NO_PRIOR, Prior
from app.model.errors import InputError
from app.model.workspace import Workspace
from app.runs.child import CANCEL, SolverFault, Task, decoded
from app.runs.deadline import Deadline
from app.runs.kinds import Input, Kind, Output, time_limit
from app.solve.core.search import FAULT_LOG

_TICK = 0.05


class SolverError(Exception):
    """The process gave no answer. The text is fit to show; `stack` is for the log."""

    def __init__(self, message: str, stack: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.stack = list(stack)


class SolverKilledError(SolverError):
    """Something outside Muster ended the process."""


class SolverMemoryError(SolverError):
    pass


def log_fault(fault: SolverFault, **about: str) -> None:
    FAULT_LOG.error(fault.kind, extra={"rule": fault.rule, **about})


class Solver:
    """Starts at once, and calls `prepare` there before its first job.

    `grace` is how long a job may take to hand in its answer, once its time is up or it is cancelled.
    """

    def __init__(
        self,
        *,
        prepare: Callable[[], None] | None = None,
        memory_mb: int | None = None,
        niceness: int = 0,
        grace: float = 1,
    ) -> None:
        self._memory_mb = memory_mb
        self._grace = grace
        self._connection, theirs = Pipe()
        # With -P, a folder named `app` in the working directory is not taken for Muster's.
        program = [
            sys.executable,
            "-P",
            "-c",
            "import sys, app.runs.child as child; child.main(*sys.argv[1:])",
        ]
        with theirs:
            self._process = subprocess.Popen(
                [*program, str(theirs.fileno()), str(niceness)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                process_group=0,  # Ctrl-C is for the parent to act on
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            )
            self._connection.send(prepare)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    @property
    def megabytes(self) -> float:
        """Resident memory. A limit on address space would count what threads reserve and never touch."""
        try:
            return psutil.Process(self.pid).memory_info().rss / 2**20
        except psutil.Error:
            return 0

    def wait_until_ready(self) -> None:
        """Returns, too, if the process ends. Only for a solver that has had no job."""
        self._connection.poll(None)

    def run(
        self,
        kind: Kind[Input, Output],
        workspace: Workspace,
        input: Input,
        *,
        prior: Prior = NO_PRIOR,
        on_progress: Callable[[Output], None] = lambda output: None,
        on_clock: Callable[[float | None], None] = lambda seconds: None,
        on_fault: Callable[[SolverFault], None] = log_fault,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Output | None:
        """The job's output, or None if it was cancelled before its clock started.

        A job that overruns is killed; its latest progress stands. `on_clock` is told how much of the time
        limit is used, or None while the job compiles. The callbacks are called in this thread.
        """
        data = workspace.model_dump_json(exclude_unset=True, exclude_none=True)
        try:
            self._connection.send(Task(kind.job, data, input, prior))
            deadline = Deadline(time_limit(input), self._grace)
            return self._follow(kind, deadline, on_progress, on_clock, on_fault, cancelled)
        except (EOFError, ConnectionError):
            raise self._cause_of_death() from None
        except InputError:
            raise
        except BaseException:
            self.kill()
            raise

    def kill(self) -> None:
        if self.alive:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self._connection.close()
        assert self._process.stdin is not None
        self._process.stdin.close()

    def _follow(
        self,
        kind: Kind[Input, Output],
        deadline: Deadline,
        on_progress: Callable[[Output], None],
        on_clock: Callable[[float | None], None],
        on_fault: Callable[[SolverFault], None],
        cancelled: Callable[[], bool],
    ) -> Output | None:
        latest: Output | None = None
        stopping = False
        while True:
            if not stopping and (stopping := cancelled()):
                self._connection.send(CANCEL)
                deadline.bring_forward()
            overdue = deadline.passed_by > 0
            topic, content = self._receive(0 if overdue else _TICK)
            if topic == "done":
                return decoded(kind.output, content)
            if topic == "fault":
                on_fault(content)
            if topic == "clock":
                deadline.clock.set_running(content)
                on_clock(deadline.used)
            if topic == "progress":
                deadline.begin()
                on_clock(deadline.used)
                latest = decoded(kind.output, content)
                on_progress(latest)
            # What was sent in time is read first, in case this thread was the slow one; but not for ever.
            if overdue and (topic is None or deadline.passed_by > self._grace):
                break
        self.kill()
        if latest is None and not stopping:
            raise SolverError("The solver did not get started.")
        return latest and kind.cut_short(latest)

    def _receive(self, timeout: float) -> tuple[str | None, Any]:
        content: Any
        topic, content = self._connection.recv() if self._connection.poll(timeout) else (None, None)
        if topic == "refused":
            raise InputError(content)
        if topic == "crashed":
            name, message, stack = content
            error = SolverError(f"The solver ran into a fault of its own ({name}).", stack)
            error.add_note("\n".join([message, *stack]))
            raise error
        if topic == "out of memory":
            raise SolverMemoryError("The solver ran out of memory.")
        if topic != "done" and self._memory_mb and self.megabytes > self._memory_mb:
            raise SolverMemoryError(
                f"The solver needed more than the {self._memory_mb:,} MB that it may use."
            )
        return topic, content

    def _cause_of_death(self) -> SolverError:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        self.kill()
        if (status := self._process.returncode) in (-signal.SIGKILL, -signal.SIGTERM):
            return SolverKilledError("The solver was killed, perhaps because the computer ran out of memory.")
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return SolverError(f"The solver crashed ({cause}).")
