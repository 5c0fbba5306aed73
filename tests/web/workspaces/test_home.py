import pytest

from app.importing.examples import EXAMPLE_NAMES, load_example
from tests.web.browsing import Screen


def test_an_empty_home_offers_every_way_to_start(client):
    home = Screen.open(client, "/")
    assert home.document.xpath("//form[@action='/import']//input[@type='file']")
    assert {"/template.xlsx", "/new"} <= set(home.document.xpath("//a/@href"))
    assert all(load_example(name).name in home.text for name in EXAMPLE_NAMES)


def test_home_lists_workspaces_with_their_sizes(client, studio):
    home = Screen.open(client, "/")
    assert home.texts("//tbody/tr/*")[:3] == ["Studio", "3", "2"]
    assert home.follow("Studio").path == f"{studio.url}/proposals"


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_an_example_opens_with_one_click(client, name):
    proposals = Screen(client, client.post(f"/examples/{name}"))
    assert proposals.row_names == [project.label for project in load_example(name).projects]


def test_a_notice_is_shown_once(client):
    proposals = Screen(client, client.post(f"/examples/{EXAMPLE_NAMES[0]}"))
    assert "yours to change" in proposals.text
    assert "yours to change" not in Screen.open(client, proposals.path).text


def test_an_unknown_example_gets_the_error_page(client):
    page = Screen(client, client.post("/examples/none"))
    assert (page.status, page.texts("//h1")) == (404, ["There is nothing here"])


def test_a_workspace_starts_from_a_name_and_says_what_to_do_next(client):
    proposals = Screen.open(client, "/new").fill({"name": "Research"}).press("Create workspace")
    assert "No proposals yet" in proposals.text
    data = client.get("/api/v1" + proposals.path.removesuffix("/proposals")).json()
    assert (data["name"], data["calendar"]["periods"], data["currency"]) == ("Research", 12, "EUR")


def test_the_first_proposal_of_a_new_workspace_can_have_a_cost(client):
    proposals = Screen.open(client, "/new").fill({"name": "Research"}).press("Create workspace")
    typed = {"name": "Lab", "value": "900", "tasks.0.work.0.key": "money", "tasks.0.work.0.value": "400"}
    assert "400" in proposals.follow("3. Add a proposal").fill(typed).press("Save").texts("//tbody/tr/td")


def test_a_refused_new_workspace_keeps_what_was_typed(client):
    form = (
        Screen.open(client, "/new")
        .fill({"name": "Research", "calendar.periods": "0"})
        .press("Create workspace")
    )
    assert (form.status, list(form.errors), form.value("name")) == (422, ["calendar.periods"], "Research")
    assert client.get("/api/v1/workspaces").json() == []


def test_deleting_a_workspace_first_says_what_goes(client, studio):
    question = studio.open("settings/data").follow("Delete workspace…")
    assert "3 proposals, 2 people" in question.text
    assert question.press("Delete workspace").path == "/"
    assert client.get(studio.api).status_code == 404
