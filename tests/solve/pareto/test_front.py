from itertools import combinations, product

import moocore
import numpy as np
import pytest

from app.model.errors import InputError
from app.model.parsing import parse
from app.model.plan import MEASURES, SIGN
from app.solve import Request
from app.solve.core.archive import LARGEST_FRONT
from tests.builders import person, project, searched, workspace

# The work of each project is also its cost and the periods that it adds. Its value rises more slowly.
JOBS = {"A": (1, 9), "B": (2, 14), "C": (3, 15), "D": (4, 26)}
POWER = {"curve": "power", "percentage": 0.8}


def points(plans, front):
    return np.array([[SIGN[name] * plan.measures[name] for name in front] for plan in plans])


def efficient(every):
    every = np.unique(np.round(every, 5), axis=0)
    return every[moocore.is_nondominated(every, maximise=True)].tolist()


def one_worker(staffing):
    projects = (project(name, value=value, work={"web": work}) for name, (work, value) in JOBS.items())
    if staffing == "resource":
        return workspace(*projects, periods=8, resources=[{"id": "web", "capacity": 1, "rate": 1}])
    return workspace(
        *projects, periods=8, people=[person("Ana", {"web": 1}, rate=1)], rules={"staffing": staffing}
    )


@pytest.mark.slow
@pytest.mark.parametrize("front", [["value", "cost"], ["duration", "value", "cost"], MEASURES[:4]], ids=len)
@pytest.mark.parametrize(
    ("staffing", "method"),
    [("resource", "auto"), ("shared", "exact"), ("dedicated", "exact"), ("dedicated", "auto")],
)
def test_a_small_front_is_found_whole(staffing, method, front):
    subsets = (subset for size in range(5) for subset in combinations(JOBS.values(), size))
    sums = [(sum(work for work, _ in each), sum(value for _, value in each)) for each in subsets]
    every = [{"value": v, "cost": -work, "growth": 0, "duration": -work} for work, v in sums if work <= 8]
    search = searched(one_worker(staffing), method, seconds=600, iterations=60, front=front)
    found = np.round(points(search.plans, front), 5).tolist()
    assert sorted(found) == efficient([[each[name] for name in front] for each in every])


@pytest.mark.parametrize(
    ("staffing", "method"),
    [("shared", "exact"), ("dedicated", "exact"), ("dedicated", "auto"), ("dedicated", "pareto-aco")],
)
def test_cost_is_traded_off_against_bookings(staffing, method):
    """Ana can do it all, and each specialist who joins her saves 2 more."""
    skills = ("web", "art", "law")
    people = [
        person("Ana", dict.fromkeys(skills, 1), rate=3),
        *(person(s, {s: 1}, rate=1) for s in skills[1:]),
    ]
    only = project("A", work=dict.fromkeys(skills, 1), decision="in")
    space = workspace(only, people=people, rules={"staffing": staffing})
    search = searched(space, method, seconds=600, iterations=8, front=["cost", "bookings"])
    found = sorted((plan.measures.bookings, round(plan.measures.cost, 5)) for plan in search.plans)
    assert found == [(1, 9), (2, 7), (3, 5)]


def test_a_front_of_five_measures_is_refused():
    with pytest.raises(InputError, match="two to four different measures"):
        parse(Request, {"front": [*MEASURES]})


def test_a_continuous_front_has_its_extremes_and_no_wide_gap():
    people = [person("Ana", {"web": 1}, rate=1), person("Cy", {"web": 1}, rate=5)]
    space = workspace(project("A", work={"web": 40}, decision="in"), people=people, periods=40)
    search = searched(space, "exact", seconds=600, iterations=7, front=["cost", "duration"])
    durations = sorted(plan.measures.duration for plan in search.plans)
    assert (durations[0], durations[-1]) == (20, 40)
    assert np.diff(durations).max() <= 5


def test_with_learning_the_front_is_that_of_all_assignments():
    works, rates, efficiencies = (1, 2, 3), {"Ana": 4, "Ben": 1}, {"Ana": 1, "Ben": 0.4}
    names = [f"P{work}" for work in works]
    chain = [
        project(name, work={"web": work}, decision="in", after=[{"project": other} for other in names[:i]])
        for i, (name, work) in enumerate(zip(names, works, strict=True))
    ]
    people = [person(name, {"web": efficiencies[name]}, rate=rates[name]) for name in rates]
    skills = [{"id": "web", "weight": 1, "learning": POWER}]
    space = workspace(*chain, people=people, skills=skills, periods=20, rules={"staffing": "dedicated"})

    def outcome(staff):
        practice, cost = dict.fromkeys(rates, 0), 0

        def level(who):
            return min(efficiencies[who] * max(practice[who], 1) ** -np.log2(0.8), 1)

        for who, work in zip(staff, works, strict=True):
            time = work / level(who)
            practice[who], cost = practice[who] + time, cost + rates[who] * time
        return level("Ben") - 0.4, -sum(practice.values()), -cost

    front = ["growth", "duration", "cost"]
    found = points(searched(space, iterations=12, front=front).plans, front)
    assert sorted(np.round(found, 5).tolist()) == efficient(
        [outcome(each) for each in product(rates, repeat=3)]
    )


def test_a_front_with_more_plans_than_are_kept_stays_even():
    projects = (project(f"P{bit}", value=2**bit, work={"web": 2**bit}) for bit in range(10))
    people = [person("Ana", {"web": 1}, rate=1, capacity=1024)]
    learner = person("Ben", {"art": 0.5})  # with learning, annealing has the search to itself
    idle = project("Q", work={"art": 1}, decision="in")
    skills = [{"id": "art", "learning": POWER}]
    space = workspace(
        *projects, idle, people=[*people, learner], skills=skills, rules={"staffing": "dedicated"}
    )
    values = sorted(
        plan.measures.value for plan in searched(space, iterations=100, front=["value", "cost"]).plans
    )
    assert (len(values), values[0], values[-1]) == (LARGEST_FRONT, 0, 1023)
    assert np.diff(values).max() <= 3 * 1023 / LARGEST_FRONT


def test_a_front_with_no_plan_is_proven_infeasible():
    space = workspace(project("A", work={"lab": 9}, decision="in"), resources=[{"id": "lab", "total": 1}])
    assert searched(space, front=["value", "cost"]).status == "infeasible"
