import pytest

from app.advise.replan.prior import Prior
from app.model.plan import Measures, Plan, Result
from app.runs.results import cut_short
from app.solve.core.registry import METHODS
from app.store.tables import RunRow, now
from tests.builders import person, project, workspace
from tests.web.browsing import Screen


def found(score, **measures):
    return Plan(measures=Measures(score=score, **measures))


def asked(client, screen):
    return client.get(f"/api/v1{screen.path}").json()


def test_the_primary_button_starts_a_search_without_a_question(client, studio):
    watching = studio.open("people").press("Find the best plan")
    assert "Waiting for its turn" in watching.text
    assert asked(client, watching)["state"] == "queued"


def test_a_workspace_without_proposals_is_told_so(site_of):
    page = site_of(workspace()).open("proposals").press("Find the best plan")
    assert (page.status, "no proposals to choose from" in page.text) == (422, True)


def test_the_advanced_choices_reach_the_run(client, studio):
    typed = {"time_limit": "90", "seed": "7", "front.value": True, "front.cost": True}
    request = asked(client, studio.open("plans").fill(typed).press("Search"))["input"]
    assert (request["time_limit"], request["seed"], request["front"]) == (90, 7, ["value", "cost"])


def test_a_wrong_choice_is_marked_and_starts_nothing(studio):
    page = studio.open("plans").fill({"time_limit": "0", "seed": "3"}).press("Search")
    assert (list(page.errors), page.value("seed")) == (["time_limit"], "3")
    assert "at least two" in studio.open("plans").fill({"front.cost": True}).press("Search").text
    assert "No plans yet" in studio.open("plans").text


def test_a_method_that_cannot_handle_the_workspace_says_what_it_lacks(site_of):
    learning = {"curve": "linear", "low": 0, "high": 1, "rate": 0.1}
    site = site_of(
        workspace(
            project("P1", work={"web": 1}),
            skills=[{"id": "web", "learning": learning}],
            people=[{"id": "E1", "skills": {"web": 0.5}}],
        )
    )
    page = site.open("plans").fill({"method": "exact"}).press("Search")
    assert (page.status, page.value("method")) == (422, "exact")
    cause, others, option, turn_off = page.texts("//*[@role='alert']//li")
    assert cause == "“Exact solver” cannot allow for linear learning."
    assert others.startswith("Choose a method that can: Automatic, Most valuable first,")
    assert option == "Or set “Linear learning” to yes, below."
    assert turn_off == "Or turn off linear learning (under Settings → Skills)."


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_each_method_says_when_to_use_it_and_offers_its_options(studio, method):
    part = studio.open("method", method=method.name)
    assert method.when_to_use in part.text
    assert part.document.xpath("//@name") == [
        f"options.{name}" for name in method.load().Parameters.model_fields
    ]


def test_progress_shows_the_best_so_far_and_the_bound(client, database, studio, store_result):
    run, _ = store_result(studio.id, Result(bound=1000, plans=[found(950)]), state="running")
    with database.transaction() as session:
        session.get_one(RunRow, run).started_at = now()
    text = Screen.open(client, f"/runs/{run}/progress").text
    assert all(each in text for each in ("€950", "At most 5.3% from the best", "€1,000", "seconds left"))


@pytest.mark.parametrize("state", ["finished", "cancelled"])
def test_an_ended_search_leads_to_its_plan(client, studio, store_result, state):
    run, (plan,) = store_result(studio.id, Result(plans=[found(950)]), state=state)
    assert client.get(f"/runs/{run}/progress").headers["HX-Refresh"] == "true"
    assert client.get(f"/runs/{run}", follow_redirects=False).headers["Location"] == f"/plans/{plan}"


def test_a_search_stopped_before_any_plan_can_be_repeated(client, studio):
    stopped = studio.open("plans").fill({"seed": "7"}).press("Search").press("Stop and keep the best so far")
    assert stopped.texts("//h1") == ["Stopped before a plan was found"]
    again = asked(client, stopped.press("Search again"))
    assert (again["state"], again["input"]["seed"]) == ("queued", 7)


def test_when_no_plan_fits_the_reasons_are_given(client, studio, store_result):
    run, _ = store_result(studio.id, Result(status="infeasible", reasons=["Café needs more Design."]))
    page = Screen.open(client, f"/runs/{run}")
    assert page.texts("//h1 | //p[@class='verdict']") == ["No plan fits", "Café needs more Design."]


def test_when_time_ran_out_before_the_cause_was_found_one_can_look_for_longer(client, studio, store_result):
    run, _ = store_result(studio.id, cut_short(Result(status="infeasible")))
    page = Screen.open(client, f"/runs/{run}")
    assert "Time ran out before the cause was found" in page.text
    assert "Because" not in page.text
    assert asked(client, page.press("Look for longer"))["input"]["time_limit"] == 100


def test_a_method_that_gave_up_leads_to_the_usual_one(client, studio, store_result):
    run, _ = store_result(studio.id, Result(status="unknown", reasons=["It gave up."]), method="greedy")
    page = Screen.open(client, f"/runs/{run}")
    assert "Search for longer" not in page.text
    assert asked(client, page.press("Search with the usual method"))["input"]["method"] == "auto"


def test_a_failed_search_says_why_and_keeps_what_it_had(client, studio, store_result):
    run, (plan,) = store_result(
        studio.id, Result(plans=[found(5)]), state="failed", error="It ran out of memory."
    )
    page = Screen.open(client, f"/runs/{run}")
    assert "It ran out of memory." in page.text
    assert page.document.xpath("//tbody//a/@href") == [f"/plans/{plan}"]


def test_trade_offs_are_listed_each_with_its_link(client, studio, store_result):
    front = Result(plans=[found(7, value=10, cost=3), found(4, value=5, cost=1)])
    run, plans = store_result(studio.id, front, front=["value", "cost"])
    page = Screen.open(client, f"/runs/{run}")
    assert page.document.xpath("//tbody//a/@href") == [f"/plans/{plan}" for plan in reversed(plans)]
    assert page.texts("//tbody/tr[1]/td")[1:] == ["€5", "€1", "€4", "0"]


def test_the_list_gives_each_outcome_and_says_when_the_data_has_changed(studio, store_result):
    store_result(studio.id, Result(status="optimal", plans=[found(1500)]))
    assert studio.open("plans").texts("//tbody/tr/td")[:3] == ["Best possible", "0", "€1,500"]
    studio.open("proposals/edit", id="P1").fill({"value": "1"}).press("Save")
    assert "The data has changed since" in studio.open("plans").text


def test_a_search_is_deleted_after_asking(studio, store_result):
    store_result(studio.id, Result(plans=[found(1)]))
    assert "No plans yet" in studio.open("plans").follow("Delete…").press("Delete search").text


def test_a_search_that_found_nothing_offers_to_waive_the_targets(client, site_of, store_result):
    skills = [{"id": "web", "name": "Web", "target": 0.9}]
    space = workspace(project("A", work={"web": 1}), skills=skills, people=[person("Ana", {"web": 0.5})])
    run, _ = store_result(site_of(space).id, Result(status="unknown"))
    page = Screen.open(client, f"/runs/{run}")
    assert "Web must reach a strength of 0.9" in page.text
    assert "Web has no target" in page.press("Plan without targets").text


def test_a_longer_search_and_trade_offs_begin_with_the_plan_so_far(client, rivals, store_result, prior_of):
    _, (best,) = store_result(rivals.id, Result(status="feasible", plans=[Plan()]))
    longer = Screen.open(client, f"/plans/{best}").press("Search for longer")
    trade_offs = rivals.open("trade-offs").press("Find the trade-offs")
    assert {page.follow("The plan before").path for page in (longer, trade_offs)} == {f"/plans/{best}"}
    assert prior_of(longer) == prior_of(trade_offs) == Prior(warm_start=Plan())


def test_a_longer_search_of_a_steered_plan_keeps_its_baseline(best, carry_out, client, prior_of):
    steering = best.press("Force in", "app")
    carry_out(steering.path.rpartition("/")[2])
    prior = prior_of(Screen(client, client.post(f"{steering.path}/longer")))
    assert (prior.baseline.selected, prior.warm_start.selected) == (["portal", "logo"], ["app", "logo"])


def test_methods_are_listed_by_title_and_by_whether_they_can_plan_the_workspace(studio):
    able, unable = (
        group.xpath("option/text()") for group in studio.open("plans").document.xpath("//optgroup")
    )
    assert {"Automatic", "Ant colony", "Genetic algorithm"} <= set(able)
    assert "Roadmap by clonal selection" in unable
    assert "is for another kind of problem" in studio.open("method", method="clonalg").text
    assert "cannot" not in studio.open("method", method="aco").text
