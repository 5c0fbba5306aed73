import math
from collections import defaultdict
from itertools import permutations, product
from random import Random

import pytest

from app.solve.core.features import LEARNING
from benchmarks.generators import multi_skill_network
from tests.builders import person, project, searched, task
from tests.random_workspaces import random_workspace
from tests.solve.engines.dedicated.cases import annealed, studio
from tests.sweeps import seeds

WEB = {"id": "web", "weight": 10, "learning": {"curve": "power", "percentage": 0.5}}  # efficiency ∝ practice


def odd_jobs(seed):
    """Four commitments with release times, for two people whose efficiencies share no common tick."""
    random = Random(seed)
    people = [person(name, {"web": random.uniform(0.4, 1)}, rate=random.uniform(1, 3)) for name in "XY"]
    jobs = [
        project(
            name,
            task(name, work={"web": random.uniform(0.5, 2)}, earliest=random.randint(1, 3)),
            decision="in",
        )
        for name in "ABCD"
    ]
    return studio(*jobs, people=people, periods=30, goal={"duration": 2})


def by_brute_force(space):
    scores = []
    for order, staff in product(permutations(space.task_by_id.values()), product(space.people, repeat=4)):
        free, cost = defaultdict(float), 0
        for job, who in zip(order, staff, strict=True):
            time = job.work["web"] / who.skills["web"]
            free[who.id], cost = max(free[who.id], job.earliest - 1) + time, cost + who.rate * time
        scores.append(-cost - 2 * max(free.values()))
    return max(scores)


@pytest.mark.parametrize("seed", seeds(3, quick=1))
@pytest.mark.parametrize("method", ["exact", "auto"])
def test_with_fractional_times_a_proof_holds_for_the_true_model(method, seed):
    search, truth = searched(odd_jobs(seed), method, seconds=60), by_brute_force(odd_jobs(seed))
    assert search.status == "optimal"
    assert search.bound >= truth - 1e-9
    assert search.best.measures.score == pytest.approx(truth, rel=1e-4)


@pytest.mark.parametrize(("excess", "score"), [(-1e-4, 20), (1e-4, 10)])
def test_rounding_neither_admits_nor_excludes_a_narrow_fit(excess, score):
    efficiency = math.pi / 4
    jobs = (project(name, value=10, work={"web": (2 + excess) * efficiency}) for name in "AB")
    search = searched(studio(*jobs, people=[person("Ana", {"web": efficiency})]), "exact", seconds=60)
    assert (search.status, search.best.measures.score) == ("optimal", score)


@pytest.mark.slow
def test_no_bound_is_below_a_known_plan_and_no_plan_is_rejected():
    planned = 0
    for seed in range(30):
        space = random_workspace(seed, dedicated=True, teams=seed % 3, without=LEARNING if seed % 2 else ())
        search, known = (
            searched(space, "exact" if seed % 2 else "auto", iterations=5),
            annealed(space, seed=7).best,
        )
        if known:
            planned += 1
            assert search.plans
            assert search.bound >= known.measures.score - 1e-6
    assert planned >= 20


def test_practice_on_a_small_package_speeds_up_a_large_one():
    jobs = project("A", work={"web": 6}, decision="in"), project("B", work={"web": 1}, decision="in")
    space = studio(*jobs, people=[person("Ana", {"web": 0.5})], skills=[WEB], periods=9, goal={"duration": 1})
    measures = searched(space, iterations=3).best.measures
    assert (measures.duration, measures.growth) == pytest.approx((2 + 6, 10 * 0.5))


def test_a_target_sends_the_work_to_the_learner():
    people = [person("Ana", {"web": 1}, rate=1), person("Ben", {"web": 0.5}, rate=9)]
    space = studio(project("A", work={"web": 1}), people=people, skills=[WEB | {"target": 2, "weight": 0}])
    assert [row.person for row in searched(space, iterations=3).best.assignments] == ["Ben"]


def test_a_target_out_of_reach_names_the_skill():
    space = studio(
        project("A", work={"web": 1}), people=[person("Ben", {"web": 0.5})], skills=[WEB | {"target": 2}]
    )
    search = searched(space, iterations=1)
    assert search.status == "infeasible"
    assert "skill web cannot reach its target" in search.reasons[0]


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_no_package_waits_without_a_reason(method):
    space = multi_skill_network(14, 4, 4)
    plan = searched(space, method, iterations=10).best
    for row in plan.assignments:
        before = [plan.span_of[link.task].end for link in space.task_by_id[row.task].after]
        before += [
            other.end for other in plan.assignments if other.person == row.person and other.start < row.start
        ]
        assert row.start == pytest.approx(max(before, default=0))


def test_a_counted_search_is_repeatable_and_starts_from_an_earlier_plan():
    space = multi_skill_network(40, 6, 8)
    first, again = (annealed(space, 5).best for _ in range(2))
    assert first == again
    assert annealed(space, 1, start=first, seed=2).best.measures.score >= first.measures.score
