"""A second search tells what small teams cost, or finds a plan where their rules leave none."""

import pytest
from sqlalchemy import select

from app.store import attempts
from app.store.tables import RunRow
from tests.builders import person, project, task, workspace
from tests.web.browsing import Screen
from tests.web.plans.test_net_benefit_before_the_price import PRICED

# Ana is away in February, and the work takes both of her other months.
UNEVEN = workspace(
    project("Law", work={"web": 2}, value=100, decision="in"),
    people=[person("Ana", {"web": 1}, capacity=[1, 0, 1])],
    periods=3,
)
CROWDED = workspace(
    project("Big", task("Big.1", work={"web": 3}, deadline=1), value=900),
    people=[person(name, {"web": 1}) for name in ("Ana", "Ben", "Cy")],
)


@pytest.fixture
def waiting(database):
    def waiting():
        with database.transaction() as session:
            return list(session.scalars(select(RunRow.id).filter_by(state="queued")))

    return waiting


@pytest.fixture
def site(site_of):
    return site_of(PRICED)


@pytest.fixture
def page(site, outcome):
    return outcome(site.open("plans").press("Find the best plan"))


def said(page):
    return " ".join(Screen.open(page.client, page.path).texts("//*[@id='team-cost']/p"))


def test_the_plan_comes_first_and_its_cost_after_a_second_search(site, page, waiting, carry_out):
    assert said(page) == "This plan was made for small teams. A second search is finding out what that costs…"
    carry_out(*waiting())
    assert said(page) == (
        "Against the best plan without small teams, this one gives up €50 of net benefit (about 45%). "
        "The average team is 1 here, and 1.5 in the plan found."
    )
    assert (site.open("plans").row_names, waiting()) == (["Best plan"], [])
    rival = Screen.open(page.client, page.path).follow("Compare the two").follow("Without small teams")
    assert "A place on a team counts for €0 instead of €30." in rival.text
    rival.follow("Choose…").press("Choose this plan")
    assert site.open("plans").row_names == ["Without small teams", "Best plan"]


def test_an_unfinished_second_search_gives_only_limits(page, waiting, carry_out, database):
    carry_out(id := waiting()[0])
    with database.transaction() as session:
        run = session.get_one(RunRow, id)
        run.output = run.output | {"status": "feasible", "bound": 120}
    assert "gives up at least €50 of net benefit (about 45%), and at most €60." in said(page)


def test_the_second_search_gives_way_to_anything_that_is_asked_and_can_be_had_later(page, waiting, carry_out):
    second = waiting()
    carry_out(page.press("Force in", "Duo").path.rpartition("/")[2])
    assert second and not waiting()
    Screen.open(page.client, page.path).press("What does that cost?")
    carry_out(*waiting())
    assert "gives up €50" in said(page)


def test_deleting_a_search_deletes_its_second_one(client, page, database):
    assert client.delete(f"/api/v1/runs/{client.get(f'/api/v1{page.path}').json()['run_id']}").is_success
    with database.transaction() as session:
        assert attempts.active_runs(session) == []


def test_a_search_through_the_api_is_followed_by_none(client, site, carry_out, waiting):
    carry_out(client.post(f"{site.api}/runs", json={}).json()["id"])
    assert waiting() == []


def test_a_size_never_leaves_a_workspace_without_a_plan(client, site_of, outcome, waiting, carry_out):
    site = site_of(UNEVEN)
    form = site.open("settings/rules")
    form.document.get_element_by_id("editor").inputs["team_size"].value = "small"
    none = outcome(form.press("Save").press("Find the best plan"))
    assert "Muster is trying again" in none.text
    carry_out(*waiting())
    page = Screen.open(client, none.path)
    assert page.texts("//h1")[0].startswith("Do “Law”")
    assert "Without a steady pace." in page.text
    assert page.follow("See why").texts("//h1") == ["No plan fits"]


def test_rules_that_the_user_typed_are_not_set_aside(site_of, outcome, waiting):
    site = site_of(UNEVEN.replace(rules=UNEVEN.rules.replace(unevenness=0.5)))
    assert outcome(site.open("plans").press("Find the best plan")).texts("//h1") == ["No plan fits"]
    assert waiting() == []


@pytest.mark.parametrize(("answer", "price"), [("Plan with small teams", 90), ("No, thanks", None)])
def test_an_old_workspace_is_offered_the_choice_once(site_of, outcome, answer, price):
    site = site_of(CROWDED)
    page = outcome(site.open("plans").press("Find the best plan"))
    assert said(page).startswith("The average team here has 3 people.")
    page.press(answer)
    assert (site.data.get("goal", {}).get("bookings"), said(page)) == (price, "")
