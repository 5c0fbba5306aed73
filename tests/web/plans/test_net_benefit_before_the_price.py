"""With a price on bookings, pages show money before that price, and say what the price decides."""

import io

import pytest
from python_calamine import CalamineWorkbook

from tests.builders import person, project, workspace
from tests.web.browsing import Screen

# Solo nets 60 with one place. Duo nets 50 with two, which count for 60, so it is left out.
PRICED = workspace(
    project("Solo", work={"web": 1}, value=70),
    project("Duo", work={"web": 2}, value=70),
    people=[person(name, {"web": 1}, rate=10) for name in ("Ana", "Ben", "Cy")],
    goal={"bookings": 30},
    currency="EUR",
    periods=1,
)
COUNTING = "counting €30 for each place on a team"


@pytest.fixture
def site(site_of):
    return site_of(PRICED)


@pytest.fixture
def planned(client, outcome):
    def planned(site):
        run = client.post(f"{site.api}/runs", json={"method": "exact"}).json()["id"]
        return outcome(Screen.open(client, f"/runs/{run}"))

    return planned


def test_a_plan_shows_money_and_what_it_is_best_under(client, site, planned):
    page = planned(site)
    assert page.texts("//h1") == ["Do 1 of 2 proposals, for a net benefit of €60."]
    assert f"This is the best possible plan, {COUNTING}." in page.text
    assert "Net benefit €60 value − cost Value" in " ".join(page.texts("//dl[@class='figures']//*[not(*)]"))
    assert client.get(f"/api/v1{page.path}").json()["plan"]["measures"]["score"] == 30
    book = CalamineWorkbook.from_filelike(io.BytesIO(client.get(f"{page.path}/export.xlsx").content))
    summary = {row[0]: row[1] for row in book.get_sheet_by_index(0).to_python()}
    assert (summary["Net benefit"], summary["Places on teams"]) == (60, 1)
    cells = site.open("plans").texts("//tbody//td")
    assert cells[:3] == ["Best possible Counting places on teams", "1", "€60"]


def test_plans_at_different_prices_compare_in_money(client, site, planned):
    small = planned(site)
    assert client.put(site.api, json=site.data | {"goal": {}}).is_success
    large = planned(site)
    page = site.open("compare", plan=[each.path.rpartition("/")[2] for each in (small, large)])
    assert page.texts("//h1") == ["Plan B has the higher net benefit, €110"]
    assert "Adds Duo. Net benefit rises by €50, with 2 more places on teams." in page.text
    assert page.texts("//tr[th='Net benefit']/td") == ["€60", "€110 +€50"]
    assert page.texts("//tr[th='Places on teams']//*[@class='worse']") == ["+2"]


@pytest.mark.parametrize("path", ["plans", "compare", "trade-offs"])
def test_places_on_teams_appear_only_where_they_have_a_price(site, rivals, planned, path):
    for each in (site, site, rivals, rivals):
        planned(each)
    assert "on teams" in site.open(path).text or "on a team" in site.open(path).text
    assert "on teams" not in rivals.open(path).text and "on a team" not in rivals.open(path).text


def test_why_not_says_that_the_price_decides(site, planned, outcome):
    answer = outcome(planned(site).press("Why not?", "Duo"))
    assert answer.texts("//p[@class='verdict']") == [
        "Doing Duo would raise net benefit by €50. It is left out to keep teams small: "
        "it takes 2 more places on teams, and that counts for €60."
    ]
    assert answer.texts("//tr[th='Net benefit']/td[1]") == ["+€50"]


def test_a_comparison_says_which_plan_leads_once_places_count(site, planned, outcome):
    forced = outcome(planned(site).press("Force in", "Duo"))
    assert "Net benefit rises by €50, with 2 more places on teams." in forced.text
    page = forced.follow("Compare the two")
    assert page.texts("//h1") == ["Plan B has the higher net benefit, €110"]
    assert f"Plan A comes first, {COUNTING}." in page.text


@pytest.mark.parametrize(
    ("kind", "asked", "expected"),
    [
        ("sweep", {"setting": "budget", "values": [5, 50]}, "Net benefit goes from €0 to €60"),
        ("savings", {}, "does €50 better than this plan, with 2 more places on teams"),
        # A hire who costs nothing does Solo, which saves its pay.
        ("what-would-help", {"hire": ["web"], "hire_cost": 0}, "it adds €10 of net benefit"),
    ],
)
def test_answers_speak_of_money(client, site, planned, carry_out, kind, asked, expected):
    run = client.post(f"/api/v1{planned(site).path}/questions/{kind}", json=asked).json()["id"]
    assert expected in carry_out(run)["result"]["answer"]["summary"]
    assert "Net benefit is shown before that price" in Screen.open(client, f"/answers/{run}").text
