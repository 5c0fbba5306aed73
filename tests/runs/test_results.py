from app.model.plan import Measures, Plan, Result
from app.runs.results import combine
from app.solve import Request
from tests.runs.jobs import scoring


def front(*points):
    return Result(plans=[Plan(measures=Measures(value=v, cost=c, score=v - c)) for v, c in points])


def test_a_resumed_search_never_shows_less_than_it_had():
    earlier = scoring(5, bound=9, seconds=3)

    result = combine(Request(), earlier, Result(status="unknown", reasons=["Nothing yet."], seconds=1))

    assert result == scoring(5, bound=9, seconds=4)


def test_the_better_plan_and_the_tighter_bound_are_kept():
    assert combine(Request(), scoring(5, bound=7), scoring(6, bound=9)) == scoring(6, bound=7)


def test_a_proof_from_either_attempt_stands():
    assert combine(Request(), scoring(5, bound=5, status="optimal"), scoring(4)).status == "optimal"


def test_two_fronts_become_one():
    result = combine(Request(front=["value", "cost"]), front((10, 5), (4, 2)), front((10, 4), (1, 0)))

    assert result.plans == front((10, 4), (4, 2), (1, 0)).plans


def test_a_resumed_search_may_give_up_a_little_to_stay_near_its_baseline():
    assert combine(Request(), scoring(10_005), scoring(10_000)) == scoring(10_000)
    assert combine(Request(), scoring(10_500), scoring(10_000)) == scoring(10_500)
