import pytest

from app.store.tables import RunRow
from app.web.decisions.curve import Curve
from tests.builders import person, project, workspace
from tests.web.browsing import Screen


def verdict(page):
    return page.texts("//p[@class='verdict']")[0]


@pytest.fixture
def analyses(best):
    return best.follow("Analyses")


def test_why_not_gives_the_loss_and_what_is_short_and_leads_to_steering(best, outcome):
    answer = outcome(best.press("Why not?", "app"))
    assert verdict(answer) == "Doing App <b> would lower net benefit by €30. It would displace Portal."
    assert "Proven" in answer.text
    assert "Web is short by 2" in answer.text
    assert answer.follow("Portal").path == f"{best.path}/projects/portal"
    assert "falls by €30" in outcome(answer.press("Force it in")).text
    assert best.follow("Analyses").row_names == ["Why not App <b>?"]


def test_a_question_waits_and_can_be_stopped_and_asked_again(client, best):
    waiting = best.press("Why not?", "app")
    assert "Waiting for its turn" in Screen.open(client, f"{waiting.path}/progress").text
    stopped = waiting.press("Stop and show what is known")
    assert "stopped before it had an answer" in stopped.text
    assert "Waiting for its turn" in stopped.press("Ask again").text


def test_a_hire_is_ranked_net_of_pay_and_can_be_planned_with(analyses, outcome):
    answer = outcome(analyses.press("Find what would help"))
    # For 30, the hire does App (70), and is idle for a month.
    assert verdict(answer) == "Hire one more person for web: it adds €40 of net benefit, after what it costs."
    assert answer.texts("//tbody/tr[1]/td")[:2] == ["€50", "€10"]
    assert "Net benefit rises by €50." in answer.press("Plan with this").text


def test_a_sweep_takes_percentages_and_draws_any_measure(analyses, outcome):
    answer = outcome(analyses.fill({"setting": "workload", "values": "100%; 150%"}).press("Draw the curve"))
    assert answer.texts("//tbody/tr/th") == ["100%", "150%"]
    assert answer.texts("//tbody/tr/td[1]") == ["€95", "€70"]
    assert answer.follow("Value").texts("//circle") == ["100%: €125", "150%: €100"]


def test_a_question_that_cannot_be_read_keeps_what_was_typed(analyses):
    page = analyses.fill({"setting": "budget", "values": "lots"}).press("Draw the curve")
    assert (page.status, list(page.errors), page.value("values")) == (422, ["values"], "lots")


def test_rules_of_thumb_are_listed_with_their_net_benefit(analyses, outcome):
    answer = outcome(analyses.press("Measure the saving"))
    assert answer.texts("//tbody/tr/th")[::3] == ["This plan", "Proposals taken in order of value for cost"]
    assert answer.texts("//tbody/tr[4]/td[3]") == ["€95"]


def test_departments_and_the_in_house_share(site_of, outcome):
    site = site_of(
        workspace(
            *(project(name, work={"web": 1}, value=50, department="North") for name in "AB"),
            people=[person(name, {"web": 1}, rate=10, department=name) for name in ("North", "South")],
            periods=1,
        )
    )
    analyses = outcome(site.open("plans").press("Find the best plan")).follow("Analyses")
    answer = outcome(analyses.press("Plan by department"))
    assert verdict(answer) == "Sharing people between departments adds 40 of net benefit."
    assert analyses.follow("Show the shares").texts("//tbody/tr")[0] == "web100%"


def test_an_unproven_answer_says_so_and_can_be_given_more_time(client, database, best, outcome):
    answer = outcome(best.press("Why not?", "app"))
    with database.transaction() as session:
        run = session.get_one(RunRow, answer.path.rpartition("/")[2])
        run.output, allowed = (
            run.output | {"answer": run.output["answer"] | {"proven": False}},
            run.time_limit,
        )
    page = Screen.open(client, answer.path)
    assert ("Best found" in page.text, "Proven" in page.text) == (True, False)
    longer = client.get(page.press("Search for longer").path.replace("/answers", "/api/v1/runs")).json()
    assert longer["input"] == {"project": "app", "time_limit": 5 * allowed}


def test_an_answer_outlives_its_plan(client, rivals, best, outcome):
    answer = outcome(best.press("Why not?", "app"))
    rivals.open("plans").follow("Delete…").press("Delete search")
    assert verdict(Screen.open(client, answer.path)) == verdict(answer)


def test_a_curve_has_round_ticks_and_a_gap_where_no_plan_fits():
    curve = Curve.of([0, 1, 4], [None, 12, 88])
    assert [figure for figure, _ in curve.ticks] == [0, 20, 40, 60, 80, 100]
    assert (curve.across, curve.down) == ([4, 27, 96], [None, 88, 12])
