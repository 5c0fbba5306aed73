"""Preload libraries and compiled loops in a solver's process, before it has a job."""

import fcntl
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from app.solve.core.clock import CLOCK
from app.solve.core.registry import METHODS, method_named

_ENGINES = ("highspy", "ortools.sat.python.cp_model")  # methods import them late, and that takes a second


class _NotCached(BaseException):
    """Not an `Exception`, so that nothing on its way takes it for a fault."""


def load_method(name: str) -> None:
    _without_compiling(lambda: method_named(name).warm_up())


def load_default_method() -> None:
    """With all of its engines, since the workspace is not known yet."""
    for engine in _ENGINES:
        import_module(engine)
    load_method("auto")
    _without_compiling(method_named("auto").precompile)


def compile_methods() -> None:
    """Fill numba's cache. The workers of one installation take turns, so that only the first compiles."""
    with Path(__file__).open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        for method in METHODS.values():
            with suppress(Exception):  # a run that uses the method will meet the same fault, and report it
                method.precompile()


def _without_compiling(load: Callable[[], None]) -> None:
    """Stop at the first loop that is not in the cache: the job that is waiting may not need it."""

    def give_up(running: bool) -> None:
        if not running:
            raise _NotCached

    with CLOCK.watched(give_up), suppress(_NotCached, Exception):
        load()
