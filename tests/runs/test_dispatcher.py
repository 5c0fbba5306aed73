from itertools import count
from unittest.mock import create_autospec

import pytest

from app.runs.dispatcher import HEARTBEAT_TIMEOUT, Dispatcher, take_back_runs_of
from app.runs.identity import Identity
from app.runs.queue import Place, RunQueue
from app.store import attempts, runs
from app.store.attempts import Attempt
from app.store.organizations import create_organization
from app.store.tables import RunRow
from tests.fixtures.worker import eventually

ELSEWHERE = Place(here=False, started=True)


@pytest.fixture
def queue():
    return idle_queue()


def idle_queue(solvers=2, organization_runs=9):
    queue = create_autospec(RunQueue, instance=True)
    queue.solvers, queue.organization_runs, queue.unfinished.return_value = solvers, organization_runs, {}
    return queue


def added_to(queue):
    return [call.args[0].run_id for call in queue.add.call_args_list]


@pytest.fixture
def look_later(database, queue):
    """Has a dispatcher look for silent attempts, a whole spell of silence after it last did."""
    time = [0]
    dispatcher = Dispatcher(database, queue, clock=lambda: time[0])

    def look():
        time[0] += HEARTBEAT_TIMEOUT
        dispatcher.requeue_abandoned()

    return look


@pytest.fixture
def running(database, driver, queue):
    attempt = Attempt(driver.submit("wait"), 0)
    with database.transaction() as session:
        attempts.claim(session, attempt, "a worker")
    queue.unfinished.return_value = {attempt: ELSEWHERE}
    return attempt


def test_a_run_is_taken_from_its_worker_only_when_the_heartbeat_stops(
    database, driver, queue, look_later, running
):
    for _ in range(3):
        with database.transaction() as session:
            assert attempts.beat(session, running, None)
        look_later()

    look_later()

    assert (driver.run(running.run_id).state, driver.run(running.run_id).attempt) == ("queued", 1)
    queue.withdraw.assert_called_once_with(running)


def test_silence_does_not_count_while_the_database_is_away(driver, queue, look_later, running):
    queue.unfinished.side_effect = [{}, ConnectionError, {}]
    look_later()
    with pytest.raises(ConnectionError):
        look_later()

    look_later()

    assert driver.run(running.run_id).state == "running"


def test_a_run_may_wait_for_ever_but_not_in_a_dead_workers_hands(driver, queue, look_later):
    waiting, taken, unstarted = (Attempt(driver.submit("wait"), 0) for _ in range(3))
    queue.unfinished.return_value = {taken: ELSEWHERE, unstarted: Place(here=False, started=False)}

    look_later()
    look_later()

    assert [driver.run(each.run_id).attempt for each in (waiting, taken, unstarted)] == [0, 1, 1]


def test_a_dead_workers_finished_run_gives_up_its_place_in_the_queue(
    database, driver, queue, look_later, running
):
    with database.transaction() as session:
        attempts.finish(session, running, "finished")

    look_later()
    look_later()

    assert driver.run(running.run_id).state == "finished"
    queue.withdraw.assert_called_once_with(running)


def test_a_restarted_worker_takes_back_only_its_own_runs(database, driver, running):
    take_back_runs_of(database, "another worker")
    assert driver.run(running.run_id).state == "running"

    take_back_runs_of(database, "a worker")
    assert driver.run(running.run_id).state == "queued"


def test_a_workers_id_is_its_own_and_outlasts_a_restart(tmp_path):
    first, second = Identity(tmp_path), Identity(tmp_path)
    first.release()

    restarted = Identity(tmp_path)

    assert first.id == restarted.id != second.id
    second.release()
    restarted.release()


def test_an_organization_at_its_cap_does_not_hold_up_another(database, driver, worker, lasting_queue):
    with database.transaction() as session:
        other = create_organization(session, "Other").id
    first = driver.submit("wait")
    eventually(lambda: driver.run(first).state == "running")

    second, theirs = driver.submit("print"), driver.submit("print", other)
    eventually(lambda: driver.run(theirs).state == "finished")
    assert driver.run(second).state == "queued"
    assert lasting_queue.unfinished()[Attempt(first, 0)] == Place(here=True, started=True)

    with database.transaction() as session:
        runs.cancel_run(session, session.get(RunRow, first))
    eventually(lambda: driver.run(second).state == "finished")


def test_each_worker_takes_as_many_runs_as_it_has_solvers(database, driver):
    ids = [driver.submit("wait") for _ in range(6)]
    small, large = idle_queue(solvers=1), idle_queue(solvers=3)
    Dispatcher(database, small).dispatch()
    small.unfinished.return_value = {Attempt(ids[0], 0): Place(here=True, started=True)}
    large.unfinished.return_value = {Attempt(ids[0], 0): ELSEWHERE}

    for queue in (small, large):
        Dispatcher(database, queue).dispatch()

    assert (added_to(small), added_to(large)) == (ids[:1], ids[1:4])


def test_a_workers_limit_is_kept_where_no_other_worker_writes(lasting_queue):
    from dbos import DBOS

    assert {each.name: each.worker_concurrency for each in DBOS.list_queues()} == {"runs-test": 2}


def test_organizations_take_turns_after_an_interrupted_run_and_keep_their_cap(database, driver):
    with database.transaction() as session:
        other = create_organization(session, "Other").id
    first, _, interrupted = (driver.submit("wait") for _ in range(3))
    theirs = driver.submit("wait", other)
    with database.transaction() as session:
        attempts.release(session, Attempt(interrupted, 0))
    queue = idle_queue(solvers=9, organization_runs=2)

    Dispatcher(database, queue).dispatch()

    assert added_to(queue) == [interrupted, theirs, first]


def test_a_queue_that_starts_nothing_is_noticed(database, driver, queue):
    id, time = driver.submit("wait"), count(step=HEARTBEAT_TIMEOUT)
    dispatcher = Dispatcher(database, queue, clock=lambda: next(time))
    dispatcher.dispatch()
    queue.unfinished.return_value = {Attempt(id, 0): Place(here=True, started=False)}

    for chore in (dispatcher.requeue_abandoned, dispatcher.requeue_abandoned, dispatcher.dispatch):
        chore()
    assert dispatcher.stalled

    with database.transaction() as session:
        attempts.claim(session, Attempt(id, 1), "a worker")
    dispatcher.dispatch()
    assert not dispatcher.stalled
