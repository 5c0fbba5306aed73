"""One tiny workspace for each rule, in which that rule decides the best score."""

import pytest

from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.proof import prove
from tests.builders import person, project, task, workspace

ANA = person("Ana", {"web": 1}, rate=1)
BEN = person("Ben", {"web": 0.5}, rate=1)
FOR_SALE = {"id": "web", "external_rate": 5}


def proven(space, **fields):
    search = Search(space, Stop(60), **fields)
    prove(search)
    assert search.rejections == []
    assert search.status in ("optimal", "infeasible")
    return search


def best(*projects, people=(ANA,), **fields):
    plan = proven(workspace(*projects, people=list(people), **fields)).best
    return plan and pytest.approx(plan.measures.score)


def job(name, work, value=100, **fields):
    return project(name, value=value, work={"web": work}, **fields)


def one(value=100, **fields):
    return project("A", task("a", **fields), value=value)


def test_capacity_limits_the_portfolio():
    assert best(job("A", 3), job("B", 2, value=60), job("C", 1, value=10)) == 110 - 4


def test_a_less_efficient_person_takes_longer():
    assert best(job("A", 1), people=[BEN]) == 100 - 2


def test_decisions_are_kept():
    assert best(job("A", 1, decision="out"), job("B", 2, value=0, decision="in")) == -2


def test_a_commitment_that_cannot_be_met_is_proven_infeasible():
    assert best(job("A", 5, decision="in")) is None


def test_a_required_project_comes_along():
    assert best(job("A", 1, requires=["B"]), job("B", 2, value=0)) == 100 - 3


@pytest.mark.parametrize(("limits", "score"), [({"max": 1}, 99), ({"min": 3}, 146)])
def test_groups_count_their_projects(limits, score):
    group = {"id": "G", "projects": ["A", "B", "C"]} | limits
    assert best(job("A", 1), job("B", 1, value=50), job("C", 2, value=0), groups=[group]) == score


def test_the_total_budget_caps_cost():
    assert best(job("A", 2), job("B", 2, value=60), rules={"budget": 3}) == 98


def test_a_project_with_a_budget_gets_the_cheap_person():
    dear = person("Cy", {"web": 1}, rate=9)
    assert best(job("A", 1, budget=1), job("B", 1, budget=8), people=[ANA, dear], periods=1) == 99


def test_overtime_is_charged_to_the_project_that_can_pay():
    ana = ANA | {"overtime": 1, "overtime_rate": 4}
    assert best(job("A", 1, budget=4), job("B", 1, budget=1), people=[ana], periods=1) == 195


@pytest.mark.parametrize(("window", "score"), [({"earliest": 3}, 98), ({"earliest": 2, "deadline": 2}, 0)])
def test_work_stays_in_its_window(window, score):
    assert best(one(work={"web": 2}, **window)) == score


def test_a_latest_start_pins_a_profile():
    ana = ANA | {"rate": [9, 5, 1, 1]}
    assert best(one(profile={"web": [1]}, latest_start=2), people=[ana]) == 95


def test_a_fixed_duration_keeps_work_together():
    assert best(one(work={"web": 2}, duration=2), people=[ANA | {"rate": [1, 7, 9, 1]}]) == 92


@pytest.mark.parametrize("link_cuts", [True, False])
@pytest.mark.parametrize(("kind", "end"), [("FS", 6), ("SS", 4), ("FF", 4), ("SF", 2)])
def test_each_type_of_link_holds_back_its_successor(kind, end, link_cuts):
    link = {"task": "a", "type": kind, "min_lag": 2}
    both = project("A", task("a", duration=2), task("b", duration=2, after=[link]), decision="in")
    search = Search(workspace(both, periods=8, goal={"duration": 1}), Stop(60))
    prove(search, link_cuts=link_cuts)
    assert search.best.measures.duration == end


def test_a_longest_lag_keeps_tasks_close():
    second = task("b", profile={"web": [1]}, after=[{"task": "a", "max_lag": 1}])
    both = project("A", task("a", profile={"web": [1]}), second, value=100)
    assert best(both, people=[ANA | {"rate": [1, 9, 7, 2]}]) == 92


def test_a_link_between_projects_binds_their_hulls():
    first = project("A", task("a", duration=1), task("b", duration=3))
    second = project("B", task("c", duration=1), task("d", duration=2), value=100, after=[{"project": "A"}])
    assert best(first, second, periods=6, goal={"duration": 1}) == 95


def test_value_is_discounted_at_the_end():
    assert best(job("A", 2), calendar={"discount_rate": 1}) == 25 - 2


def test_a_most_per_period_spreads_the_work():
    assert best(one(work={"web": 1}, max_per_period={"web": 0.25}), goal={"duration": 10}) == 100 - 1 - 40


def test_overtime_costs_its_own_rate():
    assert best(job("A", 1.5), people=[ANA | {"overtime": 1, "overtime_rate": 4}], periods=1) == 97


@pytest.mark.parametrize(
    ("terms", "score"), [({}, 100 - 1 - 2.5), ({"external_capacity": 0.25}, 0), ({"external_lot": 1}, 94.5)]
)
def test_outsourcing_keeps_its_cap_and_lots(terms, score):
    assert best(job("A", 1.5), skills=[FOR_SALE | terms], periods=1) == score


def test_an_internal_ratio_keeps_work_from_a_cheaper_contractor():
    contractor = person("Cy", {"web": 1}, external=True)
    assert best(job("A", 4, min_internal_ratio=3), people=[ANA, contractor]) == 97


@pytest.mark.parametrize(("extra_work", "score"), [(False, 0), (True, 100 - 5 - 1)])
def test_extra_work_can_meet_an_internal_ratio(extra_work, score):
    mixed = project("A", value=100, work={"web": 0.5, "law": 1}, min_internal_ratio=1)
    assert best(mixed, skills=[{"id": "law", "external_rate": 5}], rules={"extra_work": extra_work}) == score


@pytest.mark.parametrize(("limit", "score"), [({"capacity": 1}, 92), ({"total": 3}, 94), ({}, 146)])
def test_resources_have_a_capacity_a_total_and_a_price(limit, score):
    amount = 4 if "capacity" in limit or not limit else 3
    projects = project("A", value=100, work={"lab": amount}), project("B", value=60, work={"lab": 3})
    assert best(*projects, resources=[{"id": "lab", "rate": 2} | limit]) == score


def test_a_least_time_per_period_forbids_a_pause():
    ana = ANA | {"rate": [1, 5, 1]}
    assert best(job("A", 2, min_time_per_period=0.5), people=[ana], periods=3) == 100 - 1.5 - 2.5


def test_a_team_size_leaves_the_work_to_one_person():
    fast = person("Cy", {"web": 2}, rate=10)
    assert best(one(work={"web": 2}, max_people=1), people=[ANA, fast], periods=1) == 90


def test_expert_work_comes_from_one_person():
    people = [ANA | {"capacity": 0.5}, person("Cy", {"web": 1}, rate=10)]
    assert best(one(work={"web": 1}, expert_work={"web": 0.8}), people=people, periods=1) == 100 - 8 - 0.2


def test_one_role_per_project_brings_in_a_second_person():
    people = [person("Ana", {"web": 1, "art": 1}, rate=1), person("Cy", {"art": 1}, rate=10)]
    both = project("A", value=100, work={"web": 1, "art": 1})
    assert best(both, people=people, rules={"one_role_per_project": True}) == 89


@pytest.mark.parametrize(("target", "score"), [(1.5, 99), (1.6, None)])
def test_without_learning_a_target_is_met_or_not(target, score):
    assert best(job("A", 1), people=[ANA, BEN], skills=[{"id": "web", "target": target}]) == score


@pytest.mark.parametrize(
    ("limits", "selected"),
    [({"cost": 2}, ["A"]), ({"duration": 1}, ["B"]), ({"value": 160}, ["A", "B", "C"])],
)
def test_any_measure_can_be_a_limit(limits, selected):
    space = workspace(job("A", 2), job("B", 1, value=59.5), job("C", 1, value=0.5), people=[ANA])
    assert proven(space, limits=limits).best.selected == selected
