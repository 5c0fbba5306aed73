"""How Muster compiles a loop. Importing this module imports numba, which is slow."""

import hashlib
import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event
from numba.extending import is_jitted

from app.solve.core.clock import CLOCK

_RELEASE = version("muster")
_INNER = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use and keep the result on disk. Other threads run while the loop does."""
    loop = numba.njit(nogil=True)(function)
    # The setting is put back at once, since a program that uses Muster may cache loops of its own.
    usual, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, _LOCATORS
    try:
        with suppress(RuntimeError):  # no folder can be written to, so the loop is compiled in every process
            loop.enable_caching()
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual
    return cast(Function, loop)


def inner(function: Function) -> Function:
    """Compile a function that makes no arrays and that only compiled code calls. Its caller caches it.

    Counting references to every array on every call can take longer than the work itself.
    """
    return cast(Function, numba.njit(**_INNER)(function))


def inlined(function: Function) -> Function:
    """As `inner`, for a function so short that handing it its tables would take longer than its work."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


class _SourceHashed:
    """Mixin for numba's cache locators that keys a cached loop on `_source_hash`."""

    def __init__(self, function: Callable[..., Any], path: str) -> None:
        super().__init__(function, path)  # type: ignore[call-arg]
        self._source_hash = _source_hash(sys.modules[function.__module__])

    def get_source_stamp(self) -> str:
        return self._source_hash

    def get_disambiguator(self) -> str:
        """Part of the file's name. numba would fail on a stale file that names a class which is gone."""
        return self._source_hash[:16]


class _InGivenFolder(_SourceHashed, caching.UserProvidedCacheLocator):  # type: ignore[misc]
    pass


class _BesideSource(_SourceHashed, caching.InTreeCacheLocator):  # type: ignore[misc]
    pass


class _InUserFolder(_SourceHashed, caching.UserWideCacheLocator):  # type: ignore[misc]
    pass


_LOCATORS = ",".join(f"{__name__}.{each.__name__}" for each in (_InGivenFolder, _BesideSource, _InUserFolder))


def _source_hash(module: ModuleType) -> str:
    """Hash the sources that a loop depends on. numba checks only the loop's own file, not its callees'."""
    modules = [module]
    for each in modules:  # the list grows as dependencies are found
        for value in list(vars(each).values()):
            is_code = is_jitted(value) or inspect.ismodule(value) or inspect.isclass(value)
            if is_code and (other := inspect.getmodule(value)) and other not in modules:
                sibling = each.__package__ and other.__package__ == each.__package__
                if sibling or is_jitted(value):
                    modules.append(other)
    sources = b"".join(Path(inspect.getfile(each)).read_bytes() for each in modules)
    return hashlib.sha256(_RELEASE.encode() + sources).hexdigest()


class _ClockPauser(event.Listener):  # type: ignore[misc]
    """Pauses the search clock while numba compiles. Compilations nest, but never run in parallel."""

    depth = 0

    def on_start(self, _: object) -> None:
        self.depth += 1
        CLOCK.set_running(False)

    def on_end(self, _: object) -> None:
        self.depth -= 1
        CLOCK.set_running(self.depth == 0)


event.register("numba:compile", _ClockPauser())
