"""A counted search gives the same plan however the clock runs, as long as its time limit is not reached."""

import itertools

import pytest

from app.solve import Request, solve
from app.solve.core.clock import CLOCK
from benchmarks.generators import company, competence, phases

LIMIT = 1000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "workspace"),
    [("auto", company(4)), ("auto", competence(3)), ("exact", phases(1))],
    ids=["company", "learning", "exact"],
)
def test_a_stalled_machine_changes_nothing(method, workspace, monkeypatch):
    def plans(stall_at):
        readings = itertools.count()
        monkeypatch.setattr(CLOCK, "now", lambda: 0.99 * LIMIT * (next(readings) >= stall_at))
        return solve(workspace, Request(method=method, iterations=1, time_limit=LIMIT)).plans, next(readings)

    steady, readings = plans(stall_at=float("inf"))
    assert steady[0].selected
    for share in (0.3, 0.995):
        assert plans(stall_at=share * readings)[0] == steady


@pytest.mark.slow
def test_exact_stops_after_its_iterations():
    def status(iterations):
        return solve(phases(1), Request(method="exact", iterations=iterations, time_limit=LIMIT)).status

    assert status(1) != "optimal"
    assert status(1000) == "optimal"
