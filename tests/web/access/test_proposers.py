import pytest

from app.model.plan import Result
from tests.builders import plan, project, row
from tests.web.browsing import Site

MINE = {"name": "Mine", "value": 40, "tasks": [{"id": "M.1", "work": {"web": 1}}]}


@pytest.fixture
def sites(studio, cast):
    """The studio as its planner and as its proposer see it. The proposer has submitted P4."""
    proposer = Site(cast.proposer, studio.id)
    assert cast.proposer.post(f"{proposer.api}/projects", json=MINE).json()["id"] == "P4"
    return Site(cast.planner, studio.id), proposer


def test_a_proposer_edits_their_own_and_leaves_the_hidden_data_whole(sites):
    planner, proposer = sites
    people = planner.data["people"]

    proposer.open("proposals/edit", id="P4").fill({"value": "55"}).press("Save")

    assert planner.item("projects", "P4")["value"] == 55
    assert planner.data["people"] == people and people[0]["rate"] == 1000
    assert "Proposed by The proposer" in planner.open("proposals").text


def test_a_proposer_submits_and_withdraws_through_the_pages(sites):
    planner, proposer = sites

    proposer.open("proposals").follow("Add a proposal").fill({"name": "Another"}).press("Save")
    assert planner.item("projects", "P5")["name"] == "Another"

    proposer.open("proposals/delete", id="P5").press("Delete proposal")
    assert planner.item("projects", "P5") is None


def test_the_proposals_of_others_can_only_be_read(sites):
    planner, proposer = sites
    before, client, url = planner.data, proposer.client, f"{proposer.api}/projects/P3"
    form = dict(planner.open("proposals/edit", id="P3").document.get_element_by_id("editor").form_values())

    assert "but not change it" in proposer.open("proposals/edit", id="P3").text
    assert client.post(f"{proposer.url}/proposals/edit?id=P3", data=form | {"value": "1"}).status_code == 403
    assert client.put(url, json=project("P3", work={"design": 1})).status_code == 403
    assert client.delete(url).status_code == 403
    assert client.get(f"{proposer.url}/proposals/delete?id=P3").status_code == 403
    assert client.post(f"{proposer.api}/projects", json=project("P3", work={"web": 1})).status_code == 422
    assert planner.data == before


def test_the_decision_is_the_planners(sites):
    planner, proposer = sites
    url = f"{proposer.api}/projects/P4"
    assert "only a planner" in proposer.client.put(url, json=MINE | {"decision": "in"}).json()["detail"]
    planner.client.put(url, json=MINE | {"decision": "out"})

    proposer.open("proposals/edit", id="P4").fill({"value": "55"}).press("Save")

    assert planner.item("projects", "P4") == MINE | {"id": "P4", "value": 55, "decision": "out"}


def test_withdrawing_cannot_change_what_depends_on_it(sites):
    planner, proposer = sites
    planner.client.put(
        f"{planner.api}/projects/P2", json=planner.item("projects", "P2") | {"requires": ["P4"]}
    )

    refused = proposer.client.delete(f"{proposer.api}/projects/P4", params={"cascade": True})

    assert (refused.status_code, "App" in refused.json()["detail"]) == (403, True)


def test_an_id_that_is_used_again_does_not_bring_its_author_back(sites):
    planner, proposer = sites
    planner.client.delete(f"{planner.api}/projects/P4")
    assert planner.client.post(f"{planner.api}/projects", json=MINE | {"id": "P4"}).is_success

    assert proposer.client.delete(f"{proposer.api}/projects/P4").status_code == 403


def test_an_obstacle_is_told_only_if_it_says_nothing_of_people(sites):
    planner, proposer = sites
    for id, work in (("Large", {"design": 99}), ("Greedy", {"lab": 99})):
        proposer.client.post(f"{proposer.api}/projects", json=project(id, work=work))

    assert "99 of Design, and at most 4" in planner.open("proposals").text
    shown = proposer.open("proposals").text
    assert "2 proposals can never be done" in shown and "99 of Lab, and at most 4" in shown
    assert "99 of Design" not in shown


def test_no_export_is_made_for_a_named_person(sites, store_result):
    planner, _ = sites
    done = plan(["P3"], {"P3.1": (0, 1)}, row("P3.1", "design", "E1", 1, 1))
    _, (id,) = store_result(planner.id, Result(plans=[done]))

    theirs, refused = (each.client.get(f"/plans/{id}/export.ics?person=E1") for each in sites)

    assert "Café" in theirs.text
    assert refused.is_client_error and "Café" not in refused.text and "Zoë" not in refused.text


@pytest.mark.parametrize(
    ("method", "path", "body"),
    [
        ("PUT", "projects/P4", MINE | {"decision": "in"}),
        ("PUT", "projects/P3", project("P3", work={"design": 1}, decision="in", requires=["P4"])),
        ("POST", "groups", {"projects": ["P4"], "min": 1}),
    ],
    ids=["marked", "needed by a must-do", "needed by a group"],
)
def test_a_proposal_that_must_be_done_is_no_longer_its_proposers_to_change(sites, method, path, body):
    planner, proposer = sites
    assert planner.client.request(method, f"{planner.api}/{path}", json=body).is_success
    before, client, url = planner.data, proposer.client, f"{proposer.api}/projects/P4"

    assert "until a planner decides" in proposer.open("proposals/edit", id="P4").text
    assert client.put(url, json=MINE | {"name": "Something else"}).status_code == 403
    assert client.delete(url, params={"cascade": True}).status_code == 403
    assert client.get(f"{proposer.url}/proposals/delete?id=P4").status_code == 403
    assert planner.data == before


def test_a_withdrawal_that_would_be_refused_is_not_offered(sites):
    planner, proposer = sites
    planner.client.put(
        f"{planner.api}/projects/P2", json=planner.item("projects", "P2") | {"requires": ["P4"]}
    )

    form, question = (proposer.open(f"proposals/{page}", id="P4") for page in ("edit", "delete"))

    assert "Delete…" not in form.text and "only a planner can delete it" in form.text
    assert "That would change App too" in question.text and not question.texts("//main//button")


def test_a_task_that_others_wait_for_is_refused_at_once_and_the_form_stays(sites):
    planner, proposer = sites
    waiting = {"tasks": [{"id": "W", "after": [{"task": "M.1"}]}]}
    planner.client.post(f"{planner.api}/projects", json=waiting)
    form = proposer.open("proposals/edit", id="P4").press("+ Add a task").fill({"value": "55"})

    refused = form.press("Remove this task", "tasks.0").press("Save")

    assert (refused.status, refused.value("value"), "Ask a planner" in refused.text) == (403, "55", True)


def test_a_proposer_learns_nothing_of_a_scenario_by_withdrawing(sites):
    planner, proposer = sites
    scenario = {"name": "Secret", "overrides": {"decisions": {"P4": "out"}}}
    planner.client.post(f"{planner.api}/scenarios", json=scenario)

    question = proposer.open("proposals/delete", id="P4")

    assert "scenarios will no longer name it" in question.text and "Secret" not in question.text
    assert "Secret" not in question.press("Delete proposal").text + proposer.open("history").text
    assert planner.client.get(f"{planner.api}/scenarios").json()[0]["description"] == []


NAMED = {"people": {"web": ["E1"]}, "named_work": {"web": {"E1": 0.5}}}


@pytest.fixture
def named(sites):
    """The planner has named people in the proposer's proposal."""
    planner, proposer = sites
    mine = MINE | {"excluded": ["E2"], "tasks": [MINE["tasks"][0] | NAMED]}
    assert planner.client.put(f"{planner.api}/projects/P4", json=mine).status_code == 200
    return planner, proposer


def test_a_proposer_neither_sees_nor_loses_the_people_that_a_planner_named(named):
    planner, proposer = named
    seen = proposer.client.get(f"{proposer.api}/projects/P4")
    assert seen.json() == MINE | {"id": "P4"}
    sent = proposer.client.put(
        seen.url, json=seen.json() | {"value": 50}, headers={"If-Match": seen.headers["ETag"]}
    )
    assert sent.json() == MINE | {"id": "P4", "value": 50}

    form = proposer.open("proposals/edit", id="P4")
    assert "Zoë" not in form.text and "Name a lead" not in form.text
    form = form.press("+ Require a level").fill({"tasks.0.min_efficiency.0.key": "web"})
    assert "Saved" in form.fill({"tasks.0.min_efficiency.0.value": "junior"}).press("Save").text

    saved = planner.item("projects", "P4")
    assert (saved["value"], saved["excluded"]) == (50, ["E2"])
    assert saved["tasks"] == [MINE["tasks"][0] | NAMED | {"min_efficiency": {"web": 0.55}}]


def test_the_names_go_with_the_work_that_a_proposer_takes_out(named):
    planner, proposer = named
    other = MINE | {"tasks": [{"id": "M.1", "work": {"design": 1}}]}
    assert proposer.client.put(f"{proposer.api}/projects/P4", json=other).status_code == 200
    assert not any(planner.item("projects", "P4")["tasks"][0].get(key) for key in NAMED)


@pytest.mark.parametrize("person", ["E1", "E2", "nobody"])
def test_a_proposer_cannot_name_people_or_learn_their_skills_by_trying(sites, person):
    _, proposer = sites
    mine = MINE | {"tasks": [{"id": "M.1", "work": {"design": 1}, "people": {"design": [person]}}]}
    refused = proposer.client.put(f"{proposer.api}/projects/P4", json=mine)
    assert (refused.status_code, refused.json()["detail"]) == (422, "people: only a planner can name people")
