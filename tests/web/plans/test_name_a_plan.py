"""Plans have names of their own, which a planner may change."""

from tests.web.browsing import Screen


def again(site, outcome):
    return outcome(site.open("plans").press("Find the best plan"))


def test_no_two_plans_are_both_best_plan_and_names_outlast_a_deletion(client, rivals, best, outcome):
    again(rivals, outcome)
    third = again(rivals, outcome)
    assert rivals.open("plans").row_names == ["Best plan (3)", "Best plan (2)", "Best plan"]
    first = client.get(f"/api/v1{best.path}").json()["run_id"]
    assert client.delete(f"/api/v1/runs/{first}").is_success
    assert client.get(f"/api/v1{third.path}").json()["name"] == "Best plan (3)"


def test_a_name_shows_wherever_the_plan_does_and_can_be_taken_back(rivals, best, outcome):
    page = best.follow("Rename…").fill({"name": " Board <b>draft "}).press("Rename")
    assert "Board <b>draft." in page.text
    assert rivals.open("plans").row_names == ["Board <b>draft"]
    steered = outcome(page.press("Force in", "audit"))
    assert "Board <b>draft, then with Audit." in steered.text
    assert "Against Board <b>draft:" in steered.text
    page.follow("Rename…").fill({"name": ""}).press("Rename")
    assert rivals.open("plans").row_names[1] == "Best plan"


def test_a_name_that_is_taken_is_refused_and_a_new_plan_takes_none(client, rivals, best, outcome):
    assert (
        client.patch(f"/api/v1{best.path}", json={"name": "Best plan (2)"}).json()["name"] == "Best plan (2)"
    )
    second = again(rivals, outcome)
    assert rivals.open("plans").row_names == ["Best plan (3)", "Best plan (2)"]
    refused = second.follow("Rename…").fill({"name": "best PLAN (2)"}).press("Rename")
    assert (refused.status, refused.value("name")) == (422, "best PLAN (2)")
    assert "nother plan is called “best PLAN (2)”" in refused.text
    for body in ({}, {"name": " "}, {"name": "x" * 121}, {"name": "a\nb"}, {"name": "Best plan"}):
        assert client.patch(f"/api/v1{second.path}", json=body).status_code == 422


def test_one_trade_off_among_others_can_be_named(client, explorer):
    plan = explorer.follow("Plan 2")
    assert client.get(f"/api/v1{plan.path}").json()["name"] == "Trade-off plan 2"
    plan.follow("Rename…").fill({"name": "Thrifty"}).press("Rename")
    assert {"Thrifty", "Plan 1"} <= set(Screen.open(client, explorer.path).row_names)
