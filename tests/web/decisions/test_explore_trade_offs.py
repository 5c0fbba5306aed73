import json

from tests.web.browsing import Screen


def seen(explorer, **query):
    return Screen.open(explorer.client, explorer.path, **{k.replace("_", "."): v for k, v in query.items()})


def values(page):
    return page.texts("//tr[@data-place]/td[2]")


def groups(page):
    return [
        page.texts(f"//ul[@aria-labelledby='in-{each}']/li/span[1]") for each in ("every", "some", "none")
    ]


def test_weights_in_the_link_rank_the_plans(explorer):
    assert values(seen(explorer, weight_value=100, weight_cost=0)) == ["€125", "€100", "€25", "€0"]
    assert values(seen(explorer, weight_value=0, weight_cost=100)) == ["€0", "€25", "€100", "€125"]


def test_limits_narrow_the_plans_and_the_projects_in_them(explorer):
    assert groups(explorer) == [[], ["Portal", "Logo"], ["App <b>", "Audit"]]
    page = seen(explorer, limit_value=50)
    assert (sorted(values(page)), groups(page)[:2]) == (["€100", "€125"], [["Portal"], ["Logo"]])
    assert "No plan is within these limits" in seen(explorer, limit_value=50, limit_cost=5).text


def test_a_projects_name_leads_to_the_best_match_that_does_it(explorer):
    thrifty = seen(explorer, weight_value=0, weight_cost=100)
    assert "This plan does not do it" not in thrifty.follow("Portal").text
    assert "This plan does not do it" in thrifty.follow("Audit").text


def test_a_limit_that_is_no_number_is_refused(client, explorer):
    response = client.get(explorer.path, params={"limit.cost": "nan"})
    assert (response.status_code, "cost: must be a number" in response.text) == (422, True)


def test_a_hand_picked_portfolio_is_plotted_in_the_same_view(client, explorer, outcome):
    picked = client.post(
        explorer.path.replace("trade-offs", "portfolios"), data={"project": "app", "view": "limit.cost=20"}
    )
    page = outcome(Screen(client, picked))
    assert (page.path, page.value("limit.cost")) == (explorer.path, "20.0")
    [own] = json.loads(page.document.xpath("//@data-front")[0])["own"]
    assert own["figures"] == {"value": 70, "cost": 20}
    assert "Plan 2 beats it" in page.text


def test_steering_a_plan_of_the_front_keeps_to_its_cost(explorer, outcome):
    steered = outcome(explorer.follow("Plan 2").press("Force in", "app"))
    assert "Adds App <b>; drops Portal. Net benefit falls by €30." in steered.text
