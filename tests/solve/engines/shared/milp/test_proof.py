import pytest

from app.solve.core.features import LEARNING
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.proof import prove
from benchmarks.generators import company
from tests.builders import person, plan, project, searched, workspace
from tests.random_workspaces import random_workspace
from tests.solve.engines.shared.milp.brute_force import best_score
from tests.sweeps import seeds


@pytest.mark.parametrize("teams", [False, True])
@pytest.mark.parametrize("seed", seeds(16))
def test_the_proof_agrees_with_brute_force(seed, teams):
    space = random_workspace(seed, without=LEARNING, teams=teams, projects=2, periods=3, people=2)
    search = Search(space, Stop(60))
    prove(search)
    expected = best_score(space)
    assert search.rejections == []
    assert search.status == ("infeasible" if expected is None else "optimal")
    assert expected is None or search.best.measures.score == pytest.approx(expected, rel=2e-4, abs=1e-4)


def test_a_cancelled_proof_keeps_its_plan_and_claims_no_more():
    search = Search(company(12), Stop(600, cancelled=lambda: search.best is not None))
    prove(search)
    assert search.status == "feasible"
    assert search.bound is None or search.bound > search.best.measures.score


def test_a_start_that_no_longer_holds_is_staffed_anew():
    projects = [project(name, value=10, profile={"web": [1]}) for name in "AB"]
    scores = []
    search = Search(
        workspace(*projects, people=[person("Ana", {"web": 1}, rate=[1, 2, 3, 4])]),
        Stop(60),
        start=plan("A", {"A.1": (2, 3)}),
        on_change=lambda search: scores.append(search.best and search.best.measures.score),
    )
    prove(search)
    assert (scores[0], scores[-1]) == pytest.approx((7, 17))


@pytest.mark.parametrize("method", ["exact", "auto"])
@pytest.mark.parametrize("rate", [1e6, 1e13, 1e15])
def test_a_prohibitive_price_neither_hides_the_best_plan_nor_fakes_a_proof(method, rate):
    """Two of the three projects fit, and B with C is worth 29.5 after pay."""
    space = workspace(
        *(
            project(name, value=value, work={"web": 2})
            for name, value in zip("ABC", (9, 14.5, 19), strict=True)
        ),
        skills=[{"id": "web", "external_rate": rate}],
        people=[person("E", {"web": 1}, rate=1)],
    )
    search = searched(space, method)
    assert search.best.measures.score == pytest.approx(29.5)
    assert search.bound >= 29.5
    assert search.status == "optimal" or rate > 1e6
