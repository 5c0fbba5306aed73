from tests.builders import person, project, task, workspace
from tests.web.browsing import Screen

TOO_DEAR = workspace(
    project("Portal", work={"cash": 60}, value=80, decision="in"),
    project("App", work={"cash": 60}, value=70, decision="in"),
    resources=[{"id": "cash", "rate": 1}],
    rules={"budget": 100},
)


def standing(page):
    return page.texts("//div[contains(@class, 'standing')]/p")


def steering(page, project):
    return Screen.open(page.client, f"{page.path}/steer", project=project)


def test_forcing_a_project_in_says_what_made_way_and_what_it_cost(rivals, best, outcome):
    before = rivals.data
    steered = outcome(best.press("Force in", "app"))
    assert standing(steered)[0].startswith(
        "Against Best plan: Adds App <b>; drops Portal. Net benefit falls by €30."
    )
    assert rivals.data == before


def test_steps_add_up(best, outcome):
    first = outcome(steering(best, "portal").press("Drop and plan again"))
    second = outcome(steering(first, "logo").press("Drop and plan again"))
    assert "Without Portal, then without Logo." in second.text
    assert standing(second)[0].startswith("Against the plan before: Drops Logo. Net benefit falls by €15.")


def test_a_pin_can_be_moved_back_to_an_earlier_month(best, outcome):
    late = outcome(steering(best, "logo").fill({"start": "3"}).press("Pin and plan again"))
    assert "from 1 Mar 2027" in steering(late, "logo").text
    early = outcome(steering(late, "logo").fill({"start": "1"}).press("Pin and plan again"))
    assert "from 1 Jan 2027" in steering(early, "logo").text
    assert "Net benefit is the same." in standing(early)[0]


def test_a_pin_can_be_moved_back_once_the_first_search_is_deleted(client, rivals, best, outcome):
    [first] = client.get(f"/api/v1/workspaces/{rivals.id}/runs").json()
    late = outcome(steering(best, "logo").fill({"start": "3"}).press("Pin and plan again"))
    assert client.delete(f"/api/v1/runs/{first['id']}").status_code == 204
    rivals.open("proposals/edit", id="audit").fill({"value": "1"}).press("Save")
    early = outcome(steering(late, "logo").fill({"start": "1"}).press("Pin and plan again"))
    assert "from 1 Jan 2027" in steering(early, "logo").text


def test_forcing_a_project_in_starts_from_the_plan_that_why_not_found(best, outcome, prior_of):
    forcing = outcome(best.press("Why not?", "app")).press("Force it in")
    prior = prior_of(forcing)
    assert (prior.baseline.selected, prior.warm_start.selected) == (["portal", "logo"], ["app", "logo"])
    assert prior_of(best.press("Force in", "audit")).warm_start is None


def test_a_pin_needs_its_month(best):
    page = steering(best, "logo").press("Pin and plan again")
    assert (page.status, page.errors) == (422, {"start": "Is required"})


def test_a_conflict_is_named_and_its_mend_can_be_tried(site_of, outcome):
    site = site_of(TOO_DEAR)
    page = outcome(site.open("plans").press("Find the best plan"))
    assert "Portal and App are both required and need 120; the budget is 100." in page.text
    assert page.texts("//main//li/span")[0] == "Raise the budget by 20, to 120"
    mended = outcome(page.press("Try this", "0"))
    assert mended.path.startswith("/plans/")
    assert "A budget of 120." in mended.text
    assert site.data["rules"]["budget"] == 100


def mends(page):
    return page.texts("//main//li/span")


def test_a_mend_starts_from_the_plan_that_proved_it_and_so_does_a_search_after_making_it(
    site_of, outcome, prior_of
):
    site = site_of(TOO_DEAR)
    refusal = outcome(site.open("plans").press("Find the best plan"))
    site.open("settings/rules").fill({"rules.budget": "120"}).press("Save")
    assert prior_of(site.open("plans").press("Find the best plan")).warm_start.selected == ["Portal", "App"]
    assert prior_of(refusal.press("Try this", "0")).warm_start.selected == ["Portal", "App"]
    assert prior_of(refusal.press("Try this", "1")).warm_start.selected == ["Portal"]


def test_a_mend_gives_a_plan_even_if_the_searchs_method_cannot_handle_it(site_of, outcome):
    late = project("A", task("a", profile={"web": [1, 1]}, deadline=1), decision="in")
    site = site_of(workspace(late, people=[person("Ana", {"web": 1})]))
    refusal = outcome(site.open("plans").fill({"method": "ga-tabu"}).press("Search"))
    assert mends(refusal)[-1] == "Make A optional"
    assert outcome(refusal.press("Try this", str(len(mends(refusal)) - 1))).path.startswith("/plans/")


def test_an_impossible_pin_is_named_and_no_mend_keeps_it(best, outcome):
    refusal = outcome(steering(best, "portal").fill({"start": "3"}).press("Pin and plan again"))
    assert "Portal is pinned to start in Mar 2027" in refusal.text
    assert "never" not in refusal.text
    assert mends(refusal)[0::2] == ["Start Portal in Feb 2027 instead", "Make Portal optional"]
    assert "from 1 Feb 2027" in steering(outcome(refusal.press("Try this", "0")), "portal").text
    assert "In this plan from" in steering(outcome(refusal.press("Try this", "2")), "portal").text


def test_a_project_that_can_never_be_done_is_flagged_before_any_search(site_of):
    site = site_of(workspace(project("Lawsuit", work={"law": 1})))
    assert "Lawsuit: Lawsuit.1 needs law, which nobody has" in site.open("plans").text
