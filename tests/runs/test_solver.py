import psutil
import pytest

from app.model.errors import InputError
from app.runs.solver import Solver, SolverError, SolverKilledError
from app.solve import Request
from tests.builders import workspace
from tests.fixtures.worker import eventually
from tests.runs.jobs import ACT

WORKSPACE = workspace(name="Sent over")


def run(solver, behaviour, time_limit=600, options=None, **callbacks):
    request = Request(method=behaviour, time_limit=time_limit, options=options)
    return solver.run(ACT, WORKSPACE, request, **callbacks)


def score(result):
    return result.plans[0].measures.score


@pytest.fixture(scope="module")
def solver():
    with Solver(grace=60) as solver:
        yield solver


def test_what_a_job_prints_disturbs_nothing(solver):
    assert run(solver, "print").method == "Sent over"


def test_quick_improvements_are_coalesced_and_the_last_arrives(solver):
    seen = []

    run(
        solver,
        "improve",
        on_progress=lambda result: seen.append(score(result)),
        cancelled=lambda: 1999 in seen,
    )

    assert seen == sorted(seen)
    assert len(seen) < 1000


def test_a_cancelled_job_hands_in_its_answer_and_the_next_is_not_cancelled(solver):
    assert score(run(solver, "wait", cancelled=lambda: True)) == 2

    polls = iter(range(5))
    run(solver, "wait", cancelled=lambda: next(polls, None) is None)
    assert next(polls, None) is None


def test_a_refusal_keeps_its_words_and_the_process(solver):
    with pytest.raises(InputError, match="Not with this data"):
        run(solver, "refuse")

    assert solver.alive


@pytest.mark.slow
def test_a_job_that_overruns_is_killed_and_its_best_plan_stands():
    clock, compiling = [], {"compile": 0.5, "compile later": 0.5}
    with Solver(grace=0.2) as solver:
        # Compiling does not count, before the clock starts or after, and here it outlasts the limit.
        assert score(run(solver, "hang", time_limit=0.2, options=compiling, on_clock=clock.append)) == 1.5
        assert not solver.alive

    assert [seconds is None for seconds in clock] == [False, True, True, False]


@pytest.mark.slow
def test_a_job_that_ignores_cancellation_is_killed_and_says_why_it_has_no_plan():
    seen = []
    with Solver(grace=0.05) as solver:
        result = run(solver, "find nothing", on_progress=seen.append, cancelled=lambda: bool(seen))

    assert "stopped before it found a plan" in result.reasons[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("behaviour", "error", "message"),
    [
        ("raise", SolverError, "The solver ran into a fault of its own (KeyError)."),
        (
            "be killed",
            SolverKilledError,
            "The solver was killed, perhaps because the computer ran out of memory.",
        ),
    ],
)
def test_a_solver_that_gives_no_answer_says_why(behaviour, error, message):
    with Solver() as solver:
        with pytest.raises(error) as failure:
            run(solver, behaviour)

        assert (type(failure.value), str(failure.value), solver.alive) == (error, message, False)


@pytest.mark.slow
@pytest.mark.skipif(not psutil.LINUX, reason="only Linux ends a process on SIGIO")
def test_even_a_solver_stuck_in_native_code_ends_when_its_input_closes():
    def vanish(_):
        solver._process.stdin.close()  # as the kernel does when the parent dies
        eventually(lambda: not solver.alive, seconds=60)

    with Solver() as solver, pytest.raises(SolverError, match=r"I/O possible|exit status 0"):
        run(solver, "hang", on_progress=vanish)
