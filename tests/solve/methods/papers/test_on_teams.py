"""The portfolio searches on the workspaces that the browser makes."""

import pytest

from app.advise.team_size import figures_for
from app.importing.examples import load_example
from app.model.checker import check
from tests.builders import person, project, searched, task, workspace

SEARCHES = {"aco": {}, "ga": {"population": 8}, "nsga2": {"population": 12}}


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize("size", ["any", "small", "smallest"])
def test_the_product_company_gets_a_plan_that_meets_its_target(method, size):
    example = load_example("product-company")
    data = figures_for(example, size).put_in(example)
    best = searched(data, method, iterations=8, options=SEARCHES[method]).best
    assert check(data, best).ok
    assert len(best.selected) >= 7


@pytest.mark.parametrize("method", ["greedy", *SEARCHES])
def test_a_project_that_loses_money_is_done_for_the_practice_that_a_target_needs(method):
    learning = {"curve": "linear", "low": 0, "high": 1, "rate": 0.1}
    data = workspace(
        project("rich", work={"web": 4}, value=100),
        project("lesson", work={"ml": 0.5}),
        skills=[{"id": "ml", "learning": learning, "target": 0.6}],
        people=[person("ann", {"web": 1, "ml": 0.5}, rate=1)],
    )
    assert searched(data, method, iterations=8, options=SEARCHES.get(method)).best.selected == ["lesson"]


@pytest.mark.parametrize("method", SEARCHES)
def test_a_capped_team_is_filled_with_those_who_can_do_most(method):
    people = [person("ann", {"web": 1}, capacity=0.1), person("bob", {"web": 0.5})]
    data = workspace(project("P", task("T", work={"web": 1}, max_people=1), decision="in"), people=people)
    best = searched(data, method, iterations=2, options=SEARCHES[method]).best
    assert {row.person for row in best.assignments} == {"bob"}


def test_a_front_trades_bookings_for_duration_though_they_have_no_price():
    people = [person(name, {"web": 1}) for name in ("ann", "bob")]
    data = workspace(project("P", work={"web": 2}, decision="in"), people=people)
    search = searched(
        data, "nsga2", iterations=10, options={"population": 20}, front=["duration", "bookings"]
    )
    assert {(plan.measures.duration, plan.measures.bookings) for plan in search.plans} == {(1, 2), (2, 1)}
