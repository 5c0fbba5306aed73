import json
import logging
import re

import pytest
from fastapi.testclient import TestClient
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from app.logs import JsonFormatter
from app.store import workspaces
from tests.builders import project, workspace, workspace_data

URL = "/api/v1/workspaces"


def failing(error):
    def fail(*_):
        raise error

    return fail


@pytest.fixture
def tolerant_client(app):
    return TestClient(app, base_url="http://127.0.0.1", raise_server_exceptions=False)


@pytest.mark.parametrize("path", ["/", "/nowhere", URL, "/static/common/favicon.svg"])
def test_every_response_forbids_inline_and_outside_code(client, path):
    headers = client.get(path).headers

    assert "default-src 'none'; script-src 'self'; style-src 'self';" in headers["Content-Security-Policy"]
    assert headers["X-Content-Type-Options"] == "nosniff"


def test_data_is_never_cached_and_versioned_files_always(client):
    assert client.get(URL).headers["Cache-Control"] == "no-store"
    assert "immutable" in client.get("/static/common/favicon.svg?v=1").headers["Cache-Control"]


def test_large_responses_are_compressed(client):
    assert client.get("/static/vendor/htmx/htmx.min.js").headers["Content-Encoding"] == "gzip"


def test_a_browser_gets_a_page_and_a_script_gets_json(client):
    page, answer = client.get("/runs/absent"), client.get("/api/v1/runs/absent")

    assert (page.status_code, answer.status_code) == (404, 404)
    assert "<h1>There is nothing here</h1>" in page.text
    assert answer.json()["detail"].startswith("There is no such run.")


@pytest.mark.parametrize("announced", [True, False])
def test_a_body_past_the_limit_is_refused_with_the_figure(client, announced):
    body = b" " * 21 * 2**20

    response = client.post(URL, content=body if announced else iter([body]))

    assert response.status_code == 413
    assert "20 MB" in response.json()["detail"]


def test_a_crash_saves_nothing_and_shows_no_traceback(tolerant_client, monkeypatch):
    monkeypatch.setattr(workspaces, "write_parts", failing(RuntimeError("Ada earns 900")))

    response = tolerant_client.post(URL, json=workspace_data(project("P1")))

    assert response.status_code == 500
    assert "Ada" not in response.text
    assert "Content-Security-Policy" in response.headers
    assert tolerant_client.get(URL).json() == []


def test_success_is_reported_only_once_it_is_committed(tolerant_client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Session, "commit", failing(OperationalError("COMMIT", None, OSError())))
        response = tolerant_client.post(URL, json=workspace_data())

    assert response.status_code == 503
    assert tolerant_client.get(URL).json() == []


def test_the_openapi_document_is_whole(client):
    text = client.get("/openapi.json").text
    document = json.loads(text)

    assert (
        set(re.findall(r'"#/components/schemas/([^"]+)"', text)) <= document["components"]["schemas"].keys()
    )
    body = document["paths"][URL]["post"]["requestBody"]["content"]["application/json"]
    assert body["schema"] == {"$ref": "#/components/schemas/Workspace"}
    assert "/workspaces/{workspace_id}" not in document["paths"]


def test_a_server_without_its_database_is_healthy_but_not_ready(app, client, monkeypatch):
    assert (client.get("/healthz").status_code, client.get("/readyz").status_code) == (200, 200)

    with monkeypatch.context() as patch:
        patch.setattr(app.state.database.engine, "connect", failing(OperationalError("", None, OSError())))

        assert (client.get("/healthz").status_code, client.get("/readyz").status_code) == (200, 503)
        assert "muster_database_up 0.0" in client.get("/metrics").text


def test_metrics_count_runs_and_requests_but_name_nothing(client, store_workspace):
    id = store_workspace(workspace())
    client.post(f"{URL}/{id}/runs")

    text = client.get("/metrics").text

    assert 'muster_runs{state="queued"} 1.0' in text
    assert 'route="/api/v1/workspaces/{workspace_id}/runs",status="202"' in text
    assert id not in text


def test_the_log_holds_nothing_that_a_user_typed(client, caplog):
    with caplog.at_level(logging.INFO, "app"):
        client.get(f"{URL}/Ada?search=Ada")
        try:
            int("Ada")
        except ValueError:
            logging.getLogger("app").exception("failed")

    lines = [JsonFormatter().format(record) for record in caplog.records if record.name.startswith("app")]
    request, failure = map(json.loads, lines)
    assert (request["route"], request["status"]) == (f"{URL}/{{workspace_id}}", 404)
    assert failure["error"] == "ValueError"
    assert "test_app.py" in failure["stack"][0]
    assert "Ada" not in "".join(lines)
