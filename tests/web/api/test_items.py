import pytest

ITEMS = {
    "projects": {"name": "Shop", "tasks": [{"id": "T", "work": {"web": 1}}]},
    "people": {"name": "Ana", "skills": {"web": 0.9}},
    "skills": {"name": "Data"},
    "resources": {"name": "Money", "total": 5},
    "groups": {"projects": ["P1"], "min": 1},
}


@pytest.mark.parametrize("kind", ITEMS)
def test_an_item_is_added_read_replaced_and_deleted(client, studio, kind):
    before = client.get(f"{studio.api}/{kind}").json()
    added = client.post(f"{studio.api}/{kind}", json=ITEMS[kind])
    address, id = added.headers["Location"], added.json()["id"]
    assert (added.status_code, client.get(address).json()) == (201, {"id": id} | ITEMS[kind])
    client.put(address, json=ITEMS[kind] | {"name": "Renamed"})
    assert studio.item(kind, id)["name"] == "Renamed"
    assert client.delete(address).status_code == 204
    assert (client.get(address).status_code, studio.data[kind]) == (404, before)


def test_an_id_may_hold_a_slash(client, studio):
    added = client.post(f"{studio.api}/skills", json={"id": "UI/UX ?"})
    assert client.get(added.headers["Location"]).json() == {"id": "UI/UX ?"}


@pytest.mark.parametrize(
    ("body", "location"),
    [
        ({"skills": {"cooking": 1}}, ["skills", "cooking"]),
        ({"capacity": "full"}, ["capacity"]),
        ({"id": "E7"}, ["id"]),
        ([], []),
    ],
)
def test_a_fault_is_located_inside_the_item(client, studio, body, location):
    before = studio.data
    response = client.put(f"{studio.api}/people/E1", json=body)
    assert (response.status_code, response.json()["faults"][0]["location"]) == (422, location)
    assert studio.data == before


def test_an_etag_goes_stale_only_when_its_own_item_changes(client, studio):
    address = f"{studio.api}/people/E1"
    headers = {"If-Match": client.get(address).headers["ETag"]}
    client.put(f"{studio.api}/people/E2", json={"name": "Other"})
    assert client.put(address, json={"name": "First"}, headers=headers).status_code == 200
    assert client.put(address, json={"name": "Second"}, headers=headers).status_code == 409
    assert client.delete(address, headers=headers).status_code == 409


def test_a_deletion_with_dependents_needs_cascade(client, studio):
    refused = client.delete(f"{studio.api}/resources/lab")
    assert (refused.status_code, refused.json()["detail"]) == (
        409,
        "Build (in Portal) will no longer need Lab.",
    )
    assert client.delete(f"{studio.api}/resources/lab?cascade=true").status_code == 204
    assert studio.item("projects", "P1")["tasks"][1]["work"] == {"web": 2}


def test_settings_are_replaced_and_the_lists_stay(client, studio):
    before, settings = studio.data, client.get(f"{studio.api}/settings").json()
    assert "projects" not in settings
    client.put(f"{studio.api}/settings", json=settings | {"rules": {"budget": 10}})
    assert studio.data == before | {"rules": {"budget": 10}}
    assert client.put(f"{studio.api}/settings", json=settings | {"projects": []}).status_code == 422


def test_a_longer_horizon_needs_no_cascade(client, studio):
    settings = client.get(f"{studio.api}/settings").json()
    settings["calendar"]["periods"] = 5
    assert client.put(f"{studio.api}/settings", json=settings).is_success
    assert studio.item("people", "E2")["capacity"] == [1, 1, 1, 0.5, 1]


@pytest.mark.parametrize(
    ("change", "status"),
    [({"periods": 3}, 409), ({"start": "2028-01-01"}, 200), ({"period": "year"}, 200)],
)
def test_of_new_calendars_only_one_that_cuts_figures_off_its_end_needs_cascade(
    client, studio, change, status
):
    settings = client.get(f"{studio.api}/settings").json()
    settings["calendar"] |= change
    assert client.put(f"{studio.api}/settings", json=settings).status_code == status
    assert client.put(f"{studio.api}/settings?cascade=true", json=settings).is_success
