import pytest

from app.model.plan import Measures, Plan, Result
from tests.web.browsing import Screen


@pytest.fixture
def comparison(best, outcome):
    return outcome(best.press("Force in", "app")).follow("Compare the two")


def test_measures_projects_and_schedules_stand_side_by_side(comparison):
    assert comparison.texts("//h1") == ["Plan A has the higher net benefit, €95"]
    assert comparison.texts("//*[@aria-label='Measures']//tbody/tr[1]/*") == [
        "Net benefit",
        "€95",
        "€65 −€30",
    ]
    grid = "//*[@aria-label='Projects in each plan']//tbody"
    assert comparison.texts(f"{grid}//th") == ["App <b>", "Portal", "Logo"]
    assert comparison.texts(f"{grid}//*[contains(@class, 'badge')]") == ["Added", "Dropped"]
    assert len(comparison.document.xpath("//*[@class='gantt-dates']")) == 1
    assert comparison.follow("Differences only").texts(f"{grid}//th") == ["App <b>", "Portal"]


def test_a_project_leads_to_a_plan_that_does_it(comparison):
    assert "Forced in" in comparison.follow("App <b>").text


def test_another_plan_can_be_the_yardstick(comparison):
    assert "+€30" in comparison.follow("Measure against this").text


def test_a_plan_is_chosen_with_a_note_and_the_choice_can_be_withdrawn(client, comparison):
    plan = comparison.follow("Choose B…").fill({"note": "The board wants <it>."}).press("Choose this plan")
    assert "The board wants <it>." in plan.text
    assert "“The board wants <it>.”" in Screen.open(client, str(comparison.response.url)).text
    assert "It takes the place of With App" in comparison.follow("Choose A…").text
    assert "The board wants" not in Screen(client, client.post(f"{plan.path}/unchoose")).text


def test_plans_whose_data_has_changed_say_so_and_still_compare(client, rivals, comparison):
    assert client.delete(f"{rivals.api}/projects/portal").is_success
    page = Screen.open(client, str(comparison.response.url))
    assert (page.text.count("Data has changed since"), "drops Portal" in page.text) == (2, True)


@pytest.mark.parametrize(("bound", "doubted"), [(110, True), (90, False)])
def test_an_order_that_a_longer_search_could_reverse_is_doubted(client, rivals, store_result, bound, doubted):
    _, higher = store_result(rivals.id, Result(status="optimal", plans=[Plan(measures=Measures(score=100))]))
    assert client.delete(f"{rivals.api}/projects/portal").is_success
    unproven = Result(status="feasible", bound=bound, plans=[Plan(measures=Measures(score=80))])
    _, lower = store_result(rivals.id, unproven)
    page = Screen(client, client.get(f"{rivals.url}/compare", params={"plan": higher + lower}))
    assert ("The order is not proven" in page.text) == doubted


def test_one_plan_is_too_few(client, rivals, best):
    page = Screen(client, client.get(f"{rivals.url}/compare", params={"plan": best.path.split("/")[2]}))
    assert (page.status, "Pick two to six" in page.text) == (422, True)


def test_the_picker_lists_the_plans(rivals, comparison):
    assert rivals.open("compare").row_names == ["Best plan", "With App <b>"]
