"""No id is given twice, and a scenario never comes to mean another item."""

import json
from contextlib import closing

import pytest
from sqlalchemy import text

from app.store.database import Database, open_database
from app.store.documents import pack
from app.store.former_ids import former_ids
from app.store.schema import upgrade
from tests.builders import project, workspace_data
from tests.web.api.test_items import ITEMS


@pytest.mark.parametrize("kind", ITEMS)
def test_the_id_of_a_deleted_item_is_not_given_again(client, studio, kind):
    ids = []
    for _ in range(3):
        added = client.post(f"{studio.api}/{kind}", json=ITEMS[kind])
        ids.append(added.json()["id"])
        assert client.delete(added.headers["Location"]).is_success
    assert len(set(ids)) == 3


def test_nor_is_that_of_a_task(studio):
    def replace_the_second_task():
        form = studio.open("proposals/edit", id="P3").press("+ Add a task")
        form.fill({"tasks.1.name": "Extra"}).press("Save")
        id = studio.item("projects", "P3")["tasks"][1]["id"]
        studio.open("proposals/edit", id="P3").press("Remove this task", "tasks.1").press("Save")
        return id

    assert [replace_the_second_task(), replace_the_second_task()] == ["P3.2", "P3.3"]


def test_nor_one_that_a_whole_new_workspace_dropped_or_a_scenario_uses(client, studio):
    client.put(studio.api, json=studio.data | {"projects": studio.data["projects"][:2]})
    client.post(f"{studio.api}/scenarios", json={"name": "Hire", "overrides": {"hires": [{"id": "E3"}]}})
    added = [client.post(f"{studio.api}/{kind}", json=ITEMS[kind]) for kind in ("projects", "people")]
    assert [each.json()["id"] for each in added] == ["P4", "E4"]


def test_a_database_of_the_first_release_remembers_the_ids_in_its_plans(empty_database_url):
    snapshot = pack(json.dumps(workspace_data(project("P7", work={"web": 1}))).encode())
    with closing(Database(empty_database_url)) as old:
        upgrade(old.engine, "0001")
        with old.transaction() as session:
            session.execute(
                text(
                    "INSERT INTO workspaces (id, organization_id, name, revision, digest, details, "
                    "created_at, updated_at) "
                    "SELECT 'w', id, '', 1, '', '{}', created_at, created_at FROM organizations"
                )
            )
            session.execute(text("INSERT INTO snapshots VALUES ('w', 'd', :content)"), {"content": snapshot})
    with closing(open_database(empty_database_url)) as new, new.transaction() as session:
        assert former_ids(session, "w") == {"projects": {"P7"}, "tasks": {"P7.1"}, "skills": {"web"}}


OVERRIDES = {
    "decisions": {"P3": "out", "P2": "in"},
    "values": {"P3": 5},
    "starts": {"P3": 2},
    "deadlines": {"P3": 3},
    "absences": [{"person": "E2", "first": 2, "last": 2}],
    "hires": [{"id": "Ana", "skills": {"web": 1, "design": 1}}],
    "competences": {"E2": {"web": 1}, "E1": {"design": 1.2, "web": 1}},
    "resources": {"lab": 2},
    "targets": {"design": 1},
}


@pytest.mark.parametrize(
    ("item", "named"),
    [
        ("projects/P3", "Café won't be done"),
        ("people/E2", "Ben is away Feb 2027"),
        ("skills/design", "Zoë is trained in Design"),
        ("resources/lab", "Lab is at 200%"),
    ],
)
def test_a_scenario_is_named_before_a_delete_and_then_lets_go(client, studio, item, named):
    address = client.post(f"{studio.api}/scenarios", json={"name": "All", "overrides": OVERRIDES})
    address = address.headers["Location"]
    pages = {"projects": "proposals", "people": "people"}
    kind, id = item.split("/")
    question = studio.open(f"{pages.get(kind, f'settings/{kind}')}/delete", id=id)
    assert f"The scenario “All” will no longer say: {named}." in question.text
    assert client.get(address).json()["overrides"] == OVERRIDES

    assert client.delete(f"{studio.api}/{item}?cascade=true").is_success

    left = client.get(address).json()["overrides"]
    assert (f'"{id}"' in json.dumps(left), left["decisions"]["P2"]) == (False, "in")
    assert client.post(f"{address}/runs", json={}).status_code == 202


def test_the_page_names_the_scenario_too(client, studio):
    client.post(
        f"{studio.api}/scenarios", json={"name": "Leave", "overrides": {"absences": [{"person": "E2"}]}}
    )
    question = studio.open("people/delete", id="E2")
    assert "The scenario “Leave” will no longer say: Ben is away" in question.text
    question.press("Delete person")
    assert "Nothing yet" in studio.open("scenarios").text


@pytest.mark.parametrize("whole", [False, True])
def test_a_program_removes_what_only_a_scenario_names_without_cascade(client, studio, whole):
    scenario = {"name": "Leave", "overrides": {"budget": 9, "absences": [{"person": "E2"}]}}
    address = client.post(f"{studio.api}/scenarios", json=scenario).headers["Location"]
    if whole:
        assert client.put(studio.api, json=studio.data | {"people": studio.data["people"][:1]}).is_success
    else:
        assert client.delete(f"{studio.api}/people/E2").is_success
    assert client.get(address).json()["overrides"] == {"budget": 9, "absences": []}
