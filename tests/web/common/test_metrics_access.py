import pytest
from pydantic import SecretStr

TOKEN = {"metrics_token": SecretStr("sesame")}


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("changes", "authorization", "status"),
    [
        ({}, "", 200),
        ({"host": "0.0.0.0"}, "", 401),
        ({"public_url": "https://muster.example"}, "Bearer ", 401),
        (TOKEN, "", 401),
        (TOKEN, "Bearer barley", 401),
        (TOKEN | {"host": "0.0.0.0"}, "Bearer sesame", 200),
    ],
)
def test_metrics_take_a_token_unless_the_server_is_local(client, configure, changes, authorization, status):
    configure(**changes)

    assert client.get("/metrics", headers={"Authorization": authorization}).status_code == status
    assert client.get("/readyz").status_code == 200
