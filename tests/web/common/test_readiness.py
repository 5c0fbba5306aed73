from contextlib import closing
from unittest.mock import MagicMock

import pytest

from app.runs.worker import Worker
from tests.fixtures.worker import eventually


@pytest.mark.one_database
def test_a_server_whose_queue_fails_is_not_ready_and_logs_why(app, client, settings, monkeypatch, caplog):
    queue = MagicMock()
    queue.unfinished.side_effect = failure = RuntimeError("no such column")
    monkeypatch.setattr("app.runs.queue.RunQueue", lambda *_: queue)
    monkeypatch.setattr("app.runs.worker.SolverPool", MagicMock())

    with closing(Worker(settings, app.state.database)) as worker, monkeypatch.context() as patch:
        patch.setattr(app.state, "worker", worker)
        eventually(lambda: worker.fault != "starting")
        answer = client.get("/readyz")
        assert (answer.status_code, answer.json()["worker"]) == (503, "queue fails")
        assert [record.exc_info[1] for record in caplog.records if record.exc_info] == [failure]

        queue.unfinished.side_effect, queue.unfinished.return_value = None, {}
        eventually(lambda: client.get("/readyz").status_code == 200)
