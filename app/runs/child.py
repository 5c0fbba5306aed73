"""The entry point of the solver's child process. `app.runs.solver` starts it and sends it jobs.

Messages go over a socket of their own, so nothing that a solver prints can disturb them. Standard input
carries nothing: when it closes, the parent has gone, and this process ends.
"""

import fcntl
import logging
import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, NamedTuple

from app.advise.replan.prior import Prior
from app.logs import stack_of
from app.model.base import Record
from app.model.errors import InputError
from app.model.plan import Witness
from app.model.workspace import Workspace
from app.runs.kinds import Job, Output
from app.solve.core.clock import CLOCK
from app.solve.core.search import FAULT_LOG

CANCEL = "cancel"
_LEAST_PAUSE = 0.1


@dataclass(frozen=True)
class Task:
    job: Job[Any, Any]
    workspace: str  # JSON, which is quicker to send than the objects
    input: Record
    prior: Prior


class SolverFault(NamedTuple):
    """An entry of `FAULT_LOG`, without its figures, which are the user's."""

    kind: str
    rule: str | None


class _FaultRelay(logging.Handler):
    def __init__(self, send: Callable[[SolverFault], None]) -> None:
        super().__init__()
        self._send = send

    def emit(self, record: logging.LogRecord) -> None:
        self._send(SolverFault(record.getMessage(), getattr(record, "rule", None)))


def _encoded(output: Record) -> tuple[str, list[Witness]]:
    """JSON is quicker to send than the objects, but leaves out the witnesses."""
    return output.model_dump_json(), getattr(output, "witnesses", [])


def decoded(model: type[Output], content: tuple[str, list[Witness]]) -> Output:
    text, witnesses = content
    output = model.model_validate_json(text)
    return output.replace(witnesses=witnesses) if witnesses else output


class Progress:
    """Sends a job's latest output from a thread of its own, skipping outputs that are already superseded."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._latest: Record | None = None
        self._changed, self._ended = threading.Event(), threading.Event()
        self._sender = threading.Thread(target=self._keep_sending, daemon=True)
        self._lock = threading.Lock()

    def report(self, output: Record) -> None:
        first, self._latest = self._latest is None, output
        if first:  # it starts the parent's clock, so it cannot wait for the thread
            self._send("progress", _encoded(output))
            self._sender.start()
        else:
            self._changed.set()

    def report_clock(self, running: bool) -> None:
        self._send("clock", running)

    def report_fault(self, fault: SolverFault) -> None:
        """At once, since a job that overruns is killed."""
        self._send("fault", fault)

    def close(self) -> None:
        self._ended.set()
        self._changed.set()
        if self._sender.is_alive():
            self._sender.join()

    def _send(self, topic: str, content: object) -> None:
        with self._lock:
            self._connection.send((topic, content))

    def _keep_sending(self) -> None:
        while self._changed.wait() and not self._ended.is_set():
            self._changed.clear()
            began = time.thread_time()
            assert self._latest is not None
            self._send("progress", _encoded(self._latest))
            # Large plans go less often, so that sending them takes a small share of the search's time.
            self._ended.wait(max(_LEAST_PAUSE, 20 * (time.thread_time() - began)))


def main(descriptor: str, niceness: str) -> None:
    _end_with_parent()
    os.nice(int(niceness))
    connection = Connection(int(descriptor))
    prepare: Callable[[], None] | None = connection.recv()
    tasks: SimpleQueue[tuple[Task, threading.Event]] = SimpleQueue()
    job_waiting = connection.poll()  # and it loads only what it needs
    threading.Thread(target=_listen, args=(connection, tasks), daemon=True).start()
    if prepare and not job_waiting:
        prepare()
    connection.send(("ready", None))
    while True:
        connection.send(_perform(connection, *tasks.get()))


def _end_with_parent() -> None:
    """Have the kernel send SIGIO when standard input closes. That ends even code that never frees the GIL."""
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, fcntl.fcntl(0, fcntl.F_GETFL) | os.O_ASYNC)

    def wait() -> None:  # for macOS, which ignores SIGIO, and for a parent that went before now
        os.read(0, 1)
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()


def _listen(connection: Connection, tasks: SimpleQueue[tuple[Task, threading.Event]]) -> None:
    cancelled = threading.Event()
    try:
        while True:
            if (message := connection.recv()) == CANCEL:
                cancelled.set()
            else:
                cancelled = threading.Event()
                tasks.put((message, cancelled))
    finally:
        os._exit(1)


def _perform(connection: Connection, task: Task, cancelled: threading.Event) -> tuple[str, object]:
    progress = Progress(connection)
    FAULT_LOG.addHandler(relay := _FaultRelay(progress.report_fault))
    try:
        workspace = Workspace.model_validate_json(task.workspace)
        with CLOCK.watched(progress.report_clock):
            output = task.job(
                workspace,
                task.input,
                prior=task.prior,
                on_progress=progress.report,
                cancelled=cancelled.is_set,
            )
        return "done", _encoded(output)
    except InputError as error:
        return "refused", error.faults
    except MemoryError:
        return "out of memory", None
    except Exception as error:
        return "crashed", (type(error).__name__, str(error), stack_of(error))
    finally:
        FAULT_LOG.removeHandler(relay)
        progress.close()
