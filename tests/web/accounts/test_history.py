import pytest

from app.model.plan import Result
from tests.builders import plan, project
from tests.web.access.steps import history
from tests.web.browsing import Screen, Site


@pytest.fixture
def site(studio, cast):
    return Site(cast.planner, studio.id)


def latest(client):
    return client.get("/api/v1/history").json()[0]


def test_a_change_is_listed_with_its_author_and_values(site):
    site.client.put(f"{site.api}/people/E1", json={"name": "Zoë", "rate": 1100, "skills": {"design": 0.9}})

    event = latest(site.client)
    assert (event["actor"], event["text"]) == ("The planner", "Changed the person Zoë")
    assert event["details"].splitlines() == ["rate: 1,000 → 1,100", "Design: 100% → 90%", "Web: 50% → none"]
    assert "Rate: 1,000 → 1,100" in site.open("history").text


def test_a_large_change_is_one_line(site):
    data = site.data
    data["projects"][0]["tasks"][1]["work"]["web"] = 3
    data["projects"] += [project(f"N{number}") for number in range(40)]

    site.client.put(site.api, json=data | {"rules": {"budget": 5}})

    event = latest(site.client)
    assert event["text"] == "Added 40 proposals, changed the proposal Portal and changed the settings"
    lines = event["details"].splitlines()
    assert (lines[0], lines[1], lines[-1]) == ("Portal, Build, effort, Web: 2 → 3", "N0: added", "and more")


def test_what_was_refused_or_changed_nothing_is_not_listed(site):
    site.client.put(site.api, json=site.data)
    assert site.client.delete(f"{site.api}/projects/P1").status_code == 409

    assert history(site.client) == []


def test_a_viewer_sees_who_chose_which_plan_and_nothing_of_people(site, cast, store_result):
    _, (chosen,) = store_result(site.id, Result(plans=[plan([], {})]))
    site.client.put(f"{site.api}/people/E2", json={"name": "Ben", "rate": 1100, "skills": {"web": 0.8}})
    site.client.post(f"/plans/{chosen}/choose")

    assert history(cast.viewer) == [("The planner", "Chose a plan: Do none of the 3 proposals.")]
    page = Screen.open(cast.viewer, "/history").follow("Open the plan")
    assert page.path == f"/plans/{chosen}" and " by The planner." in page.text
    assert history(cast.outsider) == []


def test_the_history_outlives_the_workspace_and_the_member(site, cast):
    site.client.delete(site.api)
    cast.owner.post(f"/organizations/default/members/{cast.ids['planner']}/remove")

    assert (
        Screen.open(cast.owner, "/history")
        .texts("//ol/li")[1]
        .startswith("Deleted the workspace The planner")
    )


def test_a_long_history_is_paged(site, monkeypatch):
    monkeypatch.setattr("app.web.accounts.pages.history._PAGE_SIZE", 3)
    for value in range(5):
        site.client.put(f"{site.api}/groups/G1", json={"projects": ["P1"], "name": f"Name {value}"})

    last = site.open("history").follow("Next")

    assert last.texts("//ol/li/div/p[1]") == ["Changed the group Name 1", "Changed the group Name 0"]
