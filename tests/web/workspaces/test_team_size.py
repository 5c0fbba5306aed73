"""The choice of team size, and how its figures follow the data."""

import json

import pytest

from tests.builders import person, project, workspace_data
from tests.web.browsing import Screen, Site

OFFICE = workspace_data(
    project("A", work={"web": 1}, value=1000), people=[person("Ana", {"web": 1})], currency="EUR"
)
RICHER = OFFICE | {"projects": [project("A", work={"web": 1}, value=8000)]}


def figures(site):
    rules = site.data.get("rules", {})
    return site.data.get("goal", {}).get("bookings"), rules.get("unevenness"), rules.get("max_projects")


def size(site):
    return site.open("settings/rules").document.xpath("//input[@name='team_size'][@checked]/@value")[0]


def pick(site, size, fields=None):
    page = site.open("settings/rules").fill(fields or {})
    page.document.get_element_by_id("editor").inputs["team_size"].value = size
    return page.press("Save")


def upload(client, data, home=""):
    return Screen(client, client.post(f"{home}/import", files={"files": ("office.json", json.dumps(data))}))


def confirm(preview):
    return preview.press(preview.texts("//button[@value='save']")[0], "save")


@pytest.fixture
def site(client):
    return Site(client, client.post("/api/v1/workspaces", json=OFFICE).json()["id"])


@pytest.fixture
def small(site):
    pick(site, "small")
    return site


def test_a_size_sets_its_figures_and_any_size_clears_them(site):
    assert (size(site), site.data) == ("any", OFFICE)
    assert "counts as €150 against the plan." in site.open("settings/rules").text
    for picked, expected in [("small", (150, 0.75, None)), ("smallest", (300, 0.5, 2)), ("any", (None,) * 3)]:
        pick(site, picked)
        assert (size(site), figures(site)) == (picked, expected)
    assert site.data == OFFICE


def test_the_price_follows_the_proposals_until_the_user_types_one(small):
    small.open("proposals/edit", id="A").fill({"value": "8000"}).press("Save")
    assert (size(small), figures(small)) == ("small", (1200, 0.75, None))
    pick(small, "small", {"goal.bookings": "1250"})
    small.open("proposals/edit", id="A").fill({"value": "10"}).press("Save")
    assert (size(small), figures(small)) == ("own", (1250, 0.75, None))


def test_a_size_together_with_other_figures_is_refused(small):
    page = pick(small, "smallest", {"goal.bookings": "7"})
    assert page.status == 422 and "but not both" in page.text
    assert figures(small) == (150, 0.75, None)


def test_a_size_gives_way_to_dedicated_staffing_and_comes_back(small):
    assert pick(small, "small", {"rules.staffing": "dedicated"}).status == 200
    assert figures(small) == (None,) * 3
    pick(small, "small", {"rules.staffing": ""})
    assert figures(small) == (150, 0.75, None)


def test_the_pace_follows_the_calendar(small):
    page = small.open("settings").fill({"calendar.period": "week", "calendar.periods": "18"}).press("Save")
    assert (page.status, size(small), figures(small)) == (200, "small", (150, 1, None))


def test_an_import_that_changes_the_scale_shows_the_new_price_first(client, small):
    preview = upload(client, RICHER, small.url)
    assert "so it stays “Small”" in preview.text and "1,200" in preview.text
    confirm(preview)
    assert (size(small), figures(small)) == ("small", (1200, 0.75, None))


def test_figures_in_an_imported_file_are_the_users_own(client, small):
    confirm(upload(client, RICHER | {"goal": {"bookings": 3}}, small.url))
    assert (size(small), figures(small)) == ("own", (3, None, None))


def test_the_api_stores_what_it_is_sent(client, small):
    assert client.put(small.api, json=RICHER).is_success
    assert (size(small), small.data) == ("any", RICHER)


def made(page):
    return Site(page.client, page.path.split("/")[2])


def test_an_upload_starts_small_in_the_browser_only_and_only_without_figures_of_its_own(client):
    assert figures(made(confirm(upload(client, OFFICE)))) == (150, 0.75, None)
    for own in ({"goal": {"bookings": 0}}, {"rules": {"max_projects": 3}}):
        assert made(confirm(upload(client, OFFICE | own))).data == OFFICE | own
    sent = client.post("/api/v1/imports", files={"files": ("office.json", json.dumps(OFFICE))})
    assert Site(client, sent.json()["id"]).data == OFFICE


@pytest.mark.parametrize(("name", "expected"), [("product-company", "small"), ("qualification", "any")])
def test_an_example_starts_small_unless_it_is_a_papers(client, name, expected):
    site = made(Screen(client, client.post(f"/examples/{name}")))
    assert (size(site), any(figures(site))) == (expected, expected == "small")


def test_a_blank_workspace_gets_its_figures_with_its_people_and_proposals(client):
    page = Screen.open(client, "/new").fill({"name": "Blank"})
    site = made(page.press(page.texts("//main//button")[-1]))
    assert (size(site), figures(site)) == ("small", (None,) * 3)
    for kind in ("skills", "people", "projects"):
        assert client.post(f"{site.api}/{kind}", json=OFFICE[kind][0]).is_success
    assert figures(site) == (150, 0.75, None)
