"""A cold cache: compiling costs a run none of its time, and holds up no run that does not need it."""

import importlib
import sys
import time
from types import SimpleNamespace

import pytest
from numba.core import caching, event

from app.runs import warming
from app.runs.single import seconds_to_search
from app.solve.core import clock
from app.solve.core.stop import Stop

CALLER = """
from app.solve.backends.jit.compiler import compiled
from loops.callee import number

@compiled
def loop():
    return number()
"""
CALLEE = """
from app.solve.backends.jit.compiler import inner

@inner
def number():
    return {}
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Gives a compiled loop, imported afresh, whose callee in another file returns a number."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "loops").mkdir()
    (tmp_path / "loops/caller.py").write_text(CALLER)

    def forget():
        for name in ("loops", "loops.caller", "loops.callee"):
            sys.modules.pop(name, None)

    def install(number):
        forget()
        (tmp_path / "loops/callee.py").write_text(CALLEE.format(number))
        importlib.invalidate_caches()
        return importlib.import_module("loops.caller").loop

    yield install
    forget()


@pytest.mark.slow
def test_the_clock_stands_while_numba_compiles(install, monkeypatch):
    loop, hours = install(1), []

    class AnHourPasses(event.Listener):
        def on_start(self, _):
            hours.append(3600)

        def on_end(self, _):
            pass

    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: time.monotonic() + sum(hours)))
    monkeypatch.setattr(clock.CLOCK, "_pauses", (0, None))
    stop = Stop(600)
    with event.install_listener("numba:compile", AnHourPasses()):
        loop()
    assert hours
    assert not stop.expired

    hours.append(3600)
    assert stop.expired


@pytest.mark.slow
def test_a_waiting_solver_loads_what_is_cached_and_compiles_nothing(install):
    cold = install(1)
    warming._without_compiling(cold)
    assert (cold.signatures, clock.CLOCK.running) == ([], True)
    assert cold() == 1

    cached = install(1)
    warming._without_compiling(cached)
    assert cached.signatures == [()]


@pytest.mark.slow
def test_a_cached_loop_is_compiled_again_when_its_callee_changes(install):
    assert (install(1)(), install(2)()) == (1, 2)


@pytest.mark.slow
def test_loops_run_where_no_cache_can_be_written(install, monkeypatch, tmp_path):
    def read_only(_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", read_only)

    assert install(1)() == 1
    assert list(tmp_path.rglob("*.nbi")) == []


@pytest.mark.parametrize(("start", "search"), [(0.5, 10), (3, 8), (60, 5)])
def test_a_command_that_is_slow_to_start_searches_for_less(start, search):
    assert seconds_to_search(10, start) == search
