import pytest

from app.model.plan import Result
from tests.builders import plan, row
from tests.web.access.steps import history
from tests.web.browsing import Screen


@pytest.fixture
def searches(studio, store_result, cast):
    """Two searches, each as its id and its plan's. The owner has chosen the first plan."""
    done = Result(plans=[plan(["P3"], {"P3.1": (0, 1)}, row("P3.1", "design", "E1", 1, 1))])
    found = [(run, ids[0]) for run, ids in (store_result(studio.id, done) for _ in range(2))]
    cast.owner.post(f"/plans/{found[0][1]}/choose", data={"note": "Agreed"})
    return found


def test_a_new_note_leaves_who_chose_the_plan_and_when(studio, cast, searches):
    (_, id), _ = searches
    before = cast.planner.get(f"{studio.api}/choice").json()

    form = Screen.open(cast.planner, f"/plans/{id}/choose").fill({"note": "Agreed in May"})

    assert "by The owner. Agreed in May" in form.press("Save the note").text
    assert history(cast.owner)[0] == ("The planner", "Changed the note on the chosen plan")
    after = cast.planner.put(f"{studio.api}/choice", json={"plan_id": id, "note": "Final"}).json()
    assert after == before | {"note": "Final"}


def test_a_note_does_not_undo_a_later_choice(studio, cast, searches):
    (_, first), (_, second) = searches
    form = Screen.open(cast.planner, f"/plans/{first}/choose").fill({"note": "Agreed in May"})
    cast.owner.post(f"/plans/{second}/choose")

    refused = form.press("Save the note")

    assert "no longer the chosen plan" in refused.text and refused.value("note").strip() == "Agreed in May"
    assert cast.owner.get(f"{studio.api}/choice").json()["plan_id"] == second


def test_the_chosen_plans_search_is_not_offered_for_deleting(studio, cast, searches):
    (chosen, _), (other, _) = searches

    offered = Screen.open(cast.planner, f"{studio.url}/plans").document.xpath("//a[. = 'Delete…']/@href")
    asked = Screen.open(cast.planner, f"/runs/{chosen}/delete")

    assert offered == [f"/runs/{other}/delete"]
    assert "Delete search" not in asked.text
    assert "Withdraw the choice" in asked.follow("Change the choice…").text


def test_the_history_links_only_to_plans_that_still_open(studio, cast, searches):
    (run, _), (_, second) = searches
    cast.owner.post(f"/plans/{second}/choose")
    cast.owner.post(f"/runs/{run}/delete")

    links = Screen.open(cast.viewer, "/history").document.xpath("//a[. = 'Open the plan']/@href")

    assert links == [f"/plans/{second}"]
