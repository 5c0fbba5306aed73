"""One tiny workspace for each rule, in which that rule decides the best score, for CP-SAT and annealing."""

import pytest

from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines import resources as engine
from app.solve.engines.resources.heuristic import anneal_alone
from tests.builders import project, task, workspace

LAB = {"id": "lab", "capacity": 1}


def best(*projects, resources=(LAB,), limits=None, anneals=True, **fields):
    """The proven score, which annealing must reach on its own wherever it applies."""
    space = workspace(*projects, resources=list(resources), **fields)
    proof, walk = Search(space, Stop(60), limits=limits), Search(space, Stop(iterations=3), limits=limits)
    assert engine.suits(proof)
    engine.prove(proof)
    anneal_alone(walk)
    assert proof.rejections == walk.rejections == []
    assert proof.status in ("optimal", "infeasible")
    score = proof.best and pytest.approx(proof.best.measures.score)
    assert (walk.best and walk.best.measures.score) == (score if anneals else None)
    return score


@pytest.fixture(params=["work", "profile"])
def job(request):
    """A project that takes the lab for some periods: at any pace, or in one go."""

    def make(name, periods, value=100, window=None, **fields):
        work = {"lab": periods if request.param == "work" else [1] * periods}
        return project(
            name, task(f"{name}.1", **{request.param: work}, **(window or {})), value=value, **fields
        )

    return make


def block(name, *amounts, **fields):
    return task(name, profile={"lab": list(amounts)}, **fields)


def test_capacity_limits_the_portfolio(job):
    assert best(job("A", 3), job("B", 2, value=60), job("C", 1, value=10)) == 110


def test_capacity_varies_by_period(job):
    assert best(job("A", 2), job("B", 1, value=60), resources=[LAB | {"capacity": [0, 1, 1, 0]}]) == 100


def test_decisions_are_kept(job):
    assert best(job("A", 1, decision="out"), job("B", 3, value=0, decision="in"), job("C", 1, value=7)) == 7


def test_commitments_that_do_not_fit_are_proven_infeasible(job):
    assert best(job("A", 3, decision="in"), job("B", 2, decision="in")) is None


def test_a_required_project_comes_along(job):
    assert best(job("A", 1, requires=["B"]), job("B", 3, value=0), job("C", 1, value=60)) == 100


@pytest.mark.parametrize(("limits", "score"), [({"max": 1}, 100), ({"min": 3}, 151)])
def test_groups_count_their_projects(job, limits, score):
    projects = job("A", 1), job("B", 1, value=50), job("C", 2, value=1), job("D", 4, value=99)
    assert best(*projects, groups=[{"id": "G", "projects": [*"ABCD"]} | limits]) == score


def test_a_total_caps_the_use_over_the_horizon(job):
    assert best(job("A", 2), job("B", 2, value=60), resources=[LAB | {"total": 3}]) == 100


def test_the_total_budget_caps_cost(job):
    assert best(job("A", 2), job("B", 2, value=60), resources=[LAB | {"rate": 2}], rules={"budget": 7}) == 96


def test_a_project_over_its_own_budget_is_left_out(job):
    assert best(job("A", 2, budget=3), job("B", 2, value=60, budget=4), resources=[LAB | {"rate": 2}]) == 56


@pytest.mark.parametrize("window", [{"earliest": 3}, {"deadline": 2}])
def test_work_stays_in_its_window(job, window):
    assert best(job("A", 2, window=window), job("B", 1, value=60, window=window)) == 100


def test_value_is_discounted_at_the_end(job):
    assert best(job("A", 2), job("B", 1, value=64), calendar={"discount_rate": 1}) == 64 / 2 + 100 / 8


def test_a_predecessor_ends_no_later(job):
    follower = job("A", 1, after=[{"project": "B", "type": "FF"}])
    factors = {"discount_factors": [1, 0.5, 0.25, 0.1]}
    assert best(follower, job("B", 1, value=10), calendar=factors) == 10 + 50


@pytest.mark.parametrize(("limits", "score"), [({"cost": 2}, 98), ({"value": 161}, 157)])
def test_value_and_cost_can_be_limits(job, limits, score):
    projects = job("A", 2), job("B", 1, value=60.5), job("C", 1, value=0.5)
    assert best(*projects, resources=[LAB | {"rate": 1}], limits=limits) == score


def test_duration_can_be_a_limit():
    projects = project("A", block("a", 1, 1), value=100), project("B", block("b", 1), value=60)
    assert best(*projects, limits={"duration": 2}) == 100


def test_a_latest_start_pins_a_task():
    projects = (project(name, block(name.lower(), 1, latest_start=2), value=10) for name in "ABC")
    assert best(*projects) == 20


def test_uneven_profiles_interlock():
    both = project("A", block("a", 2 / 3, 1 / 3, 1), block("b", 1 / 3, 2 / 3), decision="in")
    assert best(both, periods=6, goal={"duration": 1}) == -3


@pytest.mark.parametrize(("kind", "end"), [("FS", 6), ("SS", 4), ("FF", 4), ("SF", 2)])
def test_each_type_of_link_holds_back_its_successor(kind, end):
    link = {"task": "a", "type": kind, "min_lag": 2}
    both = project("A", block("a", 0.5, 0.5), block("b", 0.5, 0.5, after=[link]), decision="in")
    assert best(both, periods=8, goal={"duration": 1}) == -end


def test_a_longest_lag_makes_a_predecessor_wait():
    both = project("A", block("a", 1), block("b", 1, after=[{"task": "a", "max_lag": 0}]), decision="in")
    lab = LAB | {"capacity": [1, 0, 1, 1]}
    assert best(both, resources=[lab], goal={"duration": 1}, anneals=False) == -4


def test_a_link_between_projects_binds_their_hulls():
    first = project("A", block("a", 1), task("b", duration=3))
    second = project("B", block("c", 1), task("d", duration=2), value=100, after=[{"project": "A"}])
    assert best(first, second, periods=6, goal={"duration": 1}) == 95


def test_a_project_waits_for_a_better_discount_factor():
    assert (
        best(
            project("A", block("a", 1), value=100),
            calendar={"discount_factors": [0.5, 0.6, 0.9, 0.7]},
            anneals=False,
        )
        == 90
    )


def test_a_most_per_period_spreads_the_work():
    paced = project("A", task("a", work={"cash": 3}, max_per_period={"cash": 1}), value=80)
    assert best(paced, resources=[{"id": "cash"}], calendar={"discount_rate": 1}) == 10


def test_many_resources_are_each_kept():
    names = [f"R{i}" for i in range(9)]  # too many bits for one packed word
    resources = [{"id": name, "capacity": 1000} for name in names]
    profile = {name: [500] for name in names}
    tasks = task("a", profile=profile), task("b", profile=profile), task("c", profile={"R8": [1]})
    assert best(project("A", *tasks, decision="in"), resources=resources, goal={"duration": 1}) == -2
