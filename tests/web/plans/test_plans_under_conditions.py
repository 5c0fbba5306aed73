"""Pages, exports and answers all say what a plan was made under, and keep to it."""

import io
from zipfile import ZipFile

import pytest

from app.model.plan import Result
from tests.builders import person, project, workspace
from tests.fixtures.rivals import RIVALS
from tests.web.browsing import Screen

WITH_A_MUST = RIVALS.replace(projects=[*RIVALS.projects[:3], RIVALS.projects[3].replace(decision="in")])


def conditions(page):
    return " ".join(page.texts("//div[contains(@class, 'conditions')]"))


def api(page):
    return page.client.get("/api/v1" + page.path.replace("/answers/", "/runs/")).json()


@pytest.fixture
def picked(client, site_of, outcome):
    """The page of a hand-picked plan that leaves out Audit, which must be done."""
    explorer = outcome(site_of(WITH_A_MUST).open("trade-offs").press("Find the trade-offs"))
    waiting = client.post(explorer.path.replace("trade-offs", "portfolios"), data={"project": "app"})
    explorer = outcome(Screen(client, waiting))
    assert "Audit is left out, although marked “must do”." in explorer.text
    return explorer.follow("Hand-picked: 1 proposal")


def test_a_hand_picked_plan_says_what_it_overrules_and_invents_no_marks(picked):
    assert conditions(picked).endswith(
        "Audit is left out, although marked “must do”. The proposals were picked by hand."
    )
    assert api(picked)["certainty"] == "No plan is better under the same conditions."
    assert picked.texts("//tbody//*[contains(@class, 'badge')]") == []
    assert picked.texts("//td[contains(@class, 'prose')]") == [
        "Not picked",
        "Not picked",
        "Marked “must do”, which was waived",
    ]


def test_every_export_of_a_mended_plan_says_what_was_waived(client, site_of, outcome):
    from pypdf import PdfReader

    site = site_of(
        workspace(
            project("Law", work={"cash": 45}, value=70, decision="in"),
            resources=[{"id": "cash", "rate": 1}],
            rules={"budget": 30},
        )
    )
    api_run = client.post(f"{site.api}/runs", json={}).json()["id"]
    mended = client.post(f"/api/v1/runs/{api_run}/retry", json={"overrides": {"budget": 45}}).json()["id"]
    page = outcome(Screen.open(client, f"/runs/{mended}"))
    assert client.delete(f"/api/v1/runs/{api_run}").is_success
    assert client.put(site.api, json=site.data | {"rules": {"budget": 99}}).is_success

    files = {
        name: client.get(f"{page.path}/export.{name}").content
        for name in ("pdf", "xlsx", "csv", "svg", "xml", "ics")
    }
    pdf = " ".join(PdfReader(io.BytesIO(files.pop("pdf"))).pages[0].extract_text().split())
    workbook = ZipFile(io.BytesIO(files.pop("xlsx"))).read("xl/sharedStrings.xml").decode()
    summaries = [Screen.open(client, page.path).text, pdf, workbook]
    for text in [*summaries, *(each.decode().replace("\r\n ", "") for each in files.values())]:
        assert "The budget is 45 instead of 30." in text
    for text in summaries:
        assert ("15 over the 30 budget" in text, "best possible" in text) == (True, False)


def test_a_forced_project_is_not_called_a_must_and_releasing_it_ends_the_condition(best, outcome):
    forced = outcome(best.press("Force in", "app"))
    assert forced.texts("//tbody//*[contains(@class, 'badge')]") == ["Forced in"]
    assert api(forced)["conditions"] == ["App <b> is forced in."]
    steering = Screen.open(best.client, f"{forced.path}/steer", project="app")
    assert "must do" not in steering.text
    assert conditions(outcome(steering.press("Release and plan again"))) == ""


def test_an_answer_about_a_trade_off_keeps_to_its_cost_and_its_gains_come_true(explorer, outcome):
    # Plan 2 does only Portal, for 20. A hire adds nothing within that, though it would to the best plan.
    answer = outcome(explorer.follow("Plan 2").follow("Analyses").press("Find what would help"))
    assert conditions(answer).endswith("keeps to its cost: The budget is €20 instead of unlimited.")
    assert "Does not fit the budget" in answer.text
    for place, trial in enumerate(api(answer)["result"]["answer"]["trials"]):
        assert trial["changes"]["added"] == trial["changes"]["dropped"] == []
        button = answer.client.post(f"{answer.path}/try", data={"trial": place})
        planned = api(Screen(answer.client, button))
        assert planned["plan"]["measures"]["score"] == pytest.approx(80 + trial["gain"])


def test_an_answer_about_a_trade_off_keeps_to_its_end(rivals, outcome):
    form = rivals.open("trade-offs").fill({"front.cost": False, "front.duration": True})
    plan = outcome(form.press("Find the trade-offs")).follow("Plan 2")  # Portal alone, in two months
    answer = outcome(plan.press("Why not?", "logo"))
    assert "All work must end by 26 Feb 2027." in conditions(answer)
    assert "It would displace Portal." in answer.text


def test_with_no_pay_rates_the_answer_asks_what_a_hire_costs(site_of, outcome):
    site = site_of(RIVALS.replace(people=workspace(people=[person("Ana", {"web": 1})]).people))
    analyses = outcome(site.open("plans").press("Find the best plan")).follow("Analyses")
    answer = outcome(analyses.press("Find what would help"))
    assert "adds €75 of net benefit, before what it costs" in answer.text
    assert "a month throughout, at 100% competence" in answer.text
    priced = outcome(answer.fill({"hire_cost": "60"}).press("Ask again with the cost"))
    assert "adds €15 of net benefit, after what it costs" in priced.text


def test_plans_for_other_goals_are_judged_alike(client, best, outcome):
    body = {"overrides": {"goal": {"cost": 0}}}
    run = client.post(f"/api/v1{best.path}/steer", json=body).json()["id"]
    page = outcome(Screen.open(client, f"/runs/{run}"))
    assert "By the other plan’s goal, net benefit is the same" in page.text
    rows = page.follow("Compare the two").texts("//*[@aria-label='Measures']//tbody/tr[position() < 3]/*")
    assert rows == ["Net benefit", "€95", "€125", "Net benefit by the goal of A", "€95", "€95 Same"]


def test_an_unfinished_search_for_trade_offs_claims_nothing_for_its_one_plan(
    client, rivals, best, store_result
):
    result = Result.model_validate({"seconds": 20, "plans": [api(best)["plan"]]})
    run, _ = store_result(rivals.id, result, front=["value", "cost"])
    page = Screen.open(client, f"/runs/{run}")
    assert page.texts("//h1") == ["One plan so far"]
    assert "The search did not finish" in page.text
    assert [each for each in ("the best on", "Safe to start", "In every plan") if each in page.text] == []


def test_with_a_wide_gap_the_headline_calls_it_a_first_plan(client, rivals, best, store_result):
    _, [plan] = store_result(rivals.id, Result.model_validate({"bound": 250, "plans": [api(best)["plan"]]}))
    page = Screen.open(client, f"/plans/{plan}")
    assert page.texts("//h1") == ["A first plan: do 2 of 4 proposals, for a net benefit of €95."]
    assert "a plan up to 164% better" in page.text
    assert "Waiting for its turn" in page.press("Search for longer").text
