import pytest

from app.model.plan import Measures
from app.model.workspace import Goal
from app.solve import Request, solve
from app.solve.core import archive
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.pareto.ranking import closeness
from tests.builders import person, plan, project, row, workspace

OFFERS = {"A": (10, 1), "B": (20, 5), "C": (12, 8), "D": (21, 6)}  # value and cost
SPACE = workspace(
    *(project(name, value=value, work={"cash": cost}) for name, (value, cost) in OFFERS.items()),
    resources=[{"id": "cash", "rate": 1}],
)


def only(name):
    return plan(name, {f"{name}.1": (0, 4)}, row(f"{name}.1", "cash", "resource", 2, OFFERS[name][1]))


def kept(search):
    return sorted(each.selected[0] for each in search.plans)


def test_only_better_plans_are_kept_and_reported():
    seen = []
    search = Search(SPACE, Stop(), on_change=lambda search: seen.append(search.best.measures.score))
    for name in "ACBD":
        search.offer(only(name))
    assert seen == [9, 15]
    search.offer(only("D"), ties=True)
    assert kept(search) == ["D"]


def test_a_plan_that_breaks_a_rule_is_never_kept(solver_faults):
    search = Search(SPACE, Stop())
    assert search.offer(only("A").replace(assignments=[])) is None
    assert (search.status, search.rejections[0].rule) == ("unknown", "work")
    assert solver_faults.pop() == "plan rejected"


@pytest.mark.parametrize("plan_first", [True, False])
@pytest.mark.parametrize("prove", [lambda search: search.prove_bound(14), Search.prove_infeasible])
def test_a_proof_that_a_plan_refutes_is_dropped(solver_faults, prove, plan_first):
    search = Search(SPACE, Stop())
    steps = [lambda: search.offer(only("B")), lambda: prove(search)]
    for step in steps if plan_first else reversed(steps):
        step()
    search.prove_bound(15)
    assert (search.status, search.bound) == ("feasible", None)
    assert solver_faults.pop() == "proof refuted"


def test_a_bound_that_rounding_leaves_a_hair_low_still_proves():
    search = Search(SPACE, Stop())
    search.offer(only("B"))
    search.prove_bound(15 - 1e-7)
    assert (search.status, search.bound) == ("optimal", 15)


@pytest.mark.parametrize("method", ["auto", "exact", "greedy"])
def test_doing_nothing_is_a_plan_however_short_the_time(method):
    staffed = workspace(project("A", value=5, work={"web": 1}), people=[person("E", {"web": 1})])
    result = solve(staffed, Request(method=method, time_limit=1e-9))
    assert (result.status, len(result.plans)) == ("feasible", 1)


def test_a_plan_is_optimal_only_within_a_ten_thousandth_of_the_bound():
    search = Search(SPACE, Stop())
    search.offer(only("B"))
    search.prove_bound(15.01)
    assert (search.status, search.done) == ("feasible", False)
    search.prove_bound(15.001)
    assert (search.status, search.done) == ("optimal", True)


def test_a_front_keeps_what_nothing_dominates():
    search = Search(SPACE, Stop(), front=["value", "cost"])
    for name in "CABD":
        search.offer(only(name))
    assert kept(search) == ["A", "B", "D"]


def test_a_full_front_keeps_its_extremes(monkeypatch):
    monkeypatch.setattr(archive, "LARGEST_FRONT", 2)
    search = Search(SPACE, Stop(), front=["value", "cost"])
    for name in "ABD":
        search.offer(only(name))
    assert kept(search) == ["A", "D"]


def test_a_part_keeps_its_own_limits_and_proofs_but_shares_its_plans():
    whole = Search(SPACE, Stop())
    part = whole.subsearch(10, goal=Goal(cost=0), limits={"cost": 2})
    part.offer(only("A"))
    part.offer(only("B"))
    part.prove_bound(10)
    assert (kept(part), part.status) == (["A"], "optimal")
    assert (kept(whole), whole.best.measures.score, whole.bound) == (["B"], 15, None)


def test_iterations_end_at_their_number_or_on_cancellation():
    assert [*Search(SPACE, Stop(iterations=3)).iterations()] == [0, 1, 2]
    assert [*Search(SPACE, Stop(cancelled=lambda: True)).iterations()] == []


def test_the_ideal_point_follows_the_weights():
    """For the first point, D1 = 0.75 + 0.25 / 2 and D2 = 0.75 / 2 + 0.25."""
    points = [Measures(value=20, cost=10), Measures(value=10, cost=5)]
    assert closeness(points, {"value": 0.75, "cost": 0.25}) == pytest.approx([7 / 12, 5 / 12])


def test_a_measure_that_is_not_positive_is_rescaled_from_one_to_two():
    assert closeness([Measures(growth=-5), Measures(growth=0)], {"growth": 1}) == pytest.approx(
        [1 / 3, 2 / 3]
    )
