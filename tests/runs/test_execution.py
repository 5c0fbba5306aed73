import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest
from sqlalchemy.exc import OperationalError

from app.runs.execution import Executor
from app.runs.pool import SolverPool
from app.store import attempts, runs
from app.store.attempts import Attempt
from app.store.tables import RunRow
from tests.fixtures.worker import eventually


@pytest.fixture(scope="module")
def pool():
    with closing(SolverPool(memory_mb=250, size=1, prepare=None)) as pool:
        yield pool


@pytest.fixture
def executor(database, pool):
    return Executor(database, pool, "test", threading.Event())


@pytest.fixture
def waiting(driver, executor):
    """A run that has saved its first plan and waits to be stopped, and the future of its attempt."""
    id = driver.submit("wait")
    with ThreadPoolExecutor() as threads:
        attempt = threads.submit(executor.execute, Attempt(id, 0))
        eventually(lambda: driver.scores(id))
        yield id, attempt
        executor.stopping.set()


def test_a_run_shows_its_progress_and_keeps_its_plan_when_stopped(database, driver, waiting):
    id, attempt = waiting
    run = driver.run(id)
    assert (run.state, driver.scores(id)) == ("running", [1])
    assert 0 < run.seconds_left < 600

    with database.transaction() as session:
        runs.cancel_run(session, session.get(RunRow, id))
    attempt.result()

    assert (driver.run(id).state, driver.scores(id)) == ("cancelled", [2])


@pytest.mark.slow
def test_a_run_whose_solver_is_killed_resumes_from_its_best_plan(driver, executor, waiting):
    id, attempt = waiting
    [solver] = executor.pool.at_work
    os.kill(solver.pid, signal.SIGKILL)
    attempt.result()
    assert driver.run(id).state == "queued"

    executor.execute(Attempt(id, 1))

    run = driver.run(id)
    assert (run.state, run.output["method"], driver.scores(id)) == ("finished", "resumed from 1", [1])
    assert run.output["seconds"] == pytest.approx(600 - run.seconds_spent, abs=0.001)
    assert run.seconds_spent > 0


def test_a_worker_that_stops_hands_its_run_back_at_no_cost(driver, executor, waiting):
    id, attempt = waiting

    executor.stopping.set()
    attempt.result()

    run = driver.run(id)
    assert (run.state, run.attempt, run.interruptions, driver.scores(id)) == ("queued", 1, 0, [2])


def test_a_worker_whose_run_was_taken_over_stops_and_writes_nothing(database, driver, waiting):
    id, attempt = waiting

    with database.transaction() as session:
        attempts.release(session, Attempt(id, 0))
    attempt.result()

    assert (driver.run(id).state, driver.scores(id)) == ("queued", [1])


def test_deleting_a_run_stops_its_solver(database, executor, waiting):
    id, attempt = waiting

    with database.transaction() as session:
        runs.delete_run(session, session.get(RunRow, id))
    attempt.result()

    assert executor.pool.at_work == set()


@pytest.mark.one_database
def test_an_answer_waits_for_the_database_to_come_back(driver, executor, monkeypatch):
    id, finish = driver.submit("print"), attempts.finish

    def away_once(*_):
        monkeypatch.setattr(attempts, "finish", finish)
        raise OperationalError("", None, OSError())

    monkeypatch.setattr(attempts, "finish", away_once)
    executor.execute(Attempt(id, 0))

    assert (driver.run(id).state, driver.run(id).attempt, driver.scores(id)) == ("finished", 0, [2])


@pytest.mark.one_database
def test_a_refused_run_fails_at_once_and_the_solver_stays_warm(driver, executor):
    with executor.pool.solver() as before:
        id = driver.submit("refuse")

    executor.execute(Attempt(id, 0))

    assert (driver.run(id).state, driver.run(id).error) == ("failed", "Not with this data.")
    with executor.pool.solver() as after:
        assert after is before


@pytest.mark.slow
@pytest.mark.one_database
def test_a_run_that_always_crashes_fails_with_the_reason_and_keeps_its_plan(driver, executor):
    id = driver.submit("exit")

    for number in range(3):
        assert driver.run(id).state == "queued"
        executor.execute(Attempt(id, number))

    assert driver.run(id).error == "The solver crashed (exit status 7). Muster gave up after 3 tries."
    assert (driver.run(id).state, driver.scores(id)) == ("failed", [1])


@pytest.mark.slow
@pytest.mark.one_database
def test_a_run_past_the_memory_cap_fails_without_another_try(driver, executor):
    id = driver.submit("grow")

    executor.execute(Attempt(id, 0))

    assert driver.run(id).state == "failed"
    assert "more than the 250 MB" in driver.run(id).error


def test_a_closed_pool_leaves_no_process():
    before = set(psutil.Process().children())
    pool = SolverPool(memory_mb=250, size=1, prepare=None)
    pool.ensure_spare()
    pool.precompile()
    started = set(psutil.Process().children()) - before
    assert len(started) == 2

    pool.close()

    assert not any(process.is_running() for process in started)


def test_a_solvers_faults_reach_the_log_and_the_metrics(client, driver, executor, solver_faults, caplog):
    assert 'muster_solver_faults_total{kind="proof refuted"} 0.0' in client.get("/metrics").text
    id = driver.submit("make faults and exit")
    for number in range(2):
        executor.execute(Attempt(id, number))

    metrics = client.get("/metrics").text
    assert 'muster_solver_faults_total{kind="plan rejected"} 4.0' in metrics
    assert 'muster_solver_faults_total{kind="proof refuted"} 2.0' in metrics
    assert solver_faults == ["plan rejected", "proof refuted"] * 2
    logged = [vars(each) for each in caplog.records if each.msg in solver_faults]
    assert ({each["run"] for each in logged}, "Ada" in str(logged)) == ({id}, False)
    solver_faults.clear()
