"""One tiny workspace for each rule, in which that rule decides the best score, for CP-SAT and annealing."""

import pytest

from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines import dedicated
from tests.builders import person, project, task
from tests.solve.engines.dedicated.cases import annealed, studio

ANA = person("Ana", {"web": 1, "art": 1}, rate=1)
BEN = person("Ben", {"web": 0.5}, rate=1)
SOONEST = {"value": 0, "cost": 0, "duration": 1}


def best(*projects, people=(ANA,), limits=None, **fields):
    """The proven score, which annealing must reach on its own."""
    space = studio(*projects, people=list(people), **fields)
    proof = Search(space, Stop(60), limits=limits)
    dedicated.prove(proof)
    assert proof.rejections == []
    assert proof.status in ("optimal", "infeasible")
    score, found = (
        proof.best and pytest.approx(proof.best.measures.score),
        annealed(space, limits=limits).best,
    )
    assert (found and found.measures.score) == score
    return score


def job(name, work, value=100, **fields):
    return project(name, value=value, work={"web": work}, **fields)


def one(**fields):
    return project("A", task("a", **fields), value=100)


def test_a_person_does_one_package_at_a_time():
    assert best(job("A", 3), job("B", 2, value=60), job("C", 1, value=10)) == 110 - 4


def test_a_package_is_not_split_between_people():
    assert best(job("A", 3, decision="in"), people=[ANA, ANA | {"id": "Cy"}], goal=SOONEST) == -3


def test_efficiency_sets_the_time_and_capacity_the_length():
    assert best(job("A", 1), people=[BEN | {"capacity": 0.8}], goal={"duration": 10}) == 100 - 2 - 25


def test_the_packages_of_a_task_need_not_start_together():
    assert best(one(work={"web": 1, "art": 2}), goal={"duration": 1}) == 100 - 3 - 3


def test_a_skill_that_nobody_holds_rules_a_project_out():
    assert best(project("A", value=100, work={"law": 1}), job("B", 1, value=5)) == 4


def test_a_commitment_that_cannot_be_met_is_proven_infeasible():
    assert best(job("A", 5, decision="in")) is None


def test_required_projects_and_groups_hold():
    projects = job("A", 1, requires=["B"]), job("B", 1, value=0), job("C", 1, value=50)
    assert best(*projects, groups=[{"id": "G", "projects": ["B", "C"], "max": 1}]) == 98


@pytest.mark.parametrize(("window", "score"), [({"earliest": 3}, 94), ({"earliest": 2, "deadline": 2}, 0)])
def test_work_stays_in_its_window(window, score):
    assert best(one(work={"web": 2}, **window), goal={"duration": 1}) == score


@pytest.mark.parametrize(("kind", "end"), [("FS", 5.5), ("SS", 3.5), ("FF", 3.5), ("SF", 2)])
def test_each_type_of_link_holds_back_its_successor(kind, end):
    second = task("b", work={"art": 2}, after=[{"task": "a", "type": kind, "min_lag": 1.5}])
    both = project("A", task("a", work={"web": 2}), second, decision="in")
    people = person("Cy", {"web": 1}), person("Di", {"art": 1})
    assert best(both, people=people, periods=8, goal=SOONEST) == -end


def test_a_longest_lag_makes_a_predecessor_wait():
    second = task("b", duration=1, earliest=4, after=[{"task": "a", "max_lag": 0.5}])
    assert best(project("A", task("a", duration=1, deadline=2), second, value=100)) == 0


def test_a_link_between_projects_binds_their_hulls():
    second = project("B", value=100, work={"art": 1}, after=[{"project": "A"}])
    first = project("A", task("a", work={"web": 1}), task("b", duration=2.5))
    assert best(first, second, goal={"duration": 1}) == 100 - 2 - 3.5


@pytest.mark.parametrize(
    ("calendar", "value"), [({"discount_rate": 3}, 100 / 8), ({"discount_factors": [1, 0.5, 0.2, 0.1]}, 50)]
)
def test_value_is_discounted_at_a_fractional_end(calendar, value):
    assert best(job("A", 1.5), calendar=calendar) == value - 1.5


@pytest.mark.parametrize(("own", "total", "score"), [(1.5, 9, 98), (9, 1.5, 98), (9, 9, 99)])
def test_budgets_keep_work_from_the_fast_and_dear(own, total, score):
    people = [person("Cy", {"web": 1}, rate=2), BEN | {"rate": 0.5}]
    goal = {"cost": 0, "duration": 1}
    assert best(job("A", 1, budget=own), people=people, rules={"budget": total}, goal=goal) == score


def test_a_resource_has_a_total_and_a_price():
    projects = (project(name, value=value, work={"cash": 3}) for name, value in (("A", 100), ("B", 60)))
    assert best(*projects, resources=[{"id": "cash", "total": 5, "rate": 2}]) == 94


@pytest.mark.parametrize(("rule", "score"), [({}, 98), ({"one_role_per_project": True}, 97)])
def test_one_role_per_project_brings_in_a_second_person(rule, score):
    assert best(one(work={"web": 1, "art": 1}), people=[ANA, BEN], rules=rule) == score


def test_a_team_size_leaves_the_work_to_one_person():
    cheap = person("Cy", {"web": 1})
    assert best(one(work={"web": 1, "art": 1}, max_people=1), people=[ANA, cheap]) == 98


def test_an_internal_ratio_keeps_work_from_a_cheaper_contractor():
    tasks = task("a", work={"web": 3}), task("b", work={"web": 1})
    contractor = person("Cy", {"web": 1}, external=True)
    assert best(project("A", *tasks, value=100, min_internal_ratio=2), people=[ANA, contractor]) == 97


@pytest.mark.parametrize(
    ("limits", "score"), [({"cost": 2}, 98), ({"duration": 1}, 59), ({"value": 160.5}, 156.5)]
)
def test_any_measure_can_be_a_limit(limits, score):
    assert best(job("A", 2), job("B", 1, value=60), job("C", 1, value=0.5), limits=limits) == score
