import pytest

from app.solve.core.features import Feature
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines import resources
from app.solve.engines.resources import heuristic
from benchmarks.generators import activity_network, knapsack, roadmap, stages
from tests.builders import person, project, searched, task, workspace
from tests.random_workspaces import random_workspace
from tests.solve.engines.shared.milp.brute_force import best_score

SMALL = {
    "knapsack": knapsack(25, 4),
    "roadmap": roadmap(12),
    "stages": stages(5, 3),
    "network": activity_network(16),
}


def discrete_workspaces(count, without=(), **sizes):
    spaces = (
        random_workspace(seed, without={Feature.SKILL_WORK, *without}, teams=seed % 2, **sizes)
        for seed in range(999)
    )
    suited = (each for each in spaces if resources.suits(Search(each, Stop())))
    return [next(suited) for _ in range(count)]


def finished(engine, space, stop=None, **fields):
    search = Search(space, stop or Stop(60), **fields)
    engine(search)
    assert search.rejections == []
    return search


@pytest.mark.slow
def test_the_proof_agrees_with_brute_force():
    for space in discrete_workspaces(20, projects=2, periods=3):
        search, expected = finished(resources.prove, space), best_score(space)
        assert search.status == ("infeasible" if expected is None else "optimal")
        assert expected is None or search.best.measures.score == pytest.approx(expected, rel=2e-4, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("without", [{Feature.FLEXIBLE_WORK, Feature.MAX_LAG}, {Feature.PROFILE}])
def test_annealing_keeps_every_rule_and_mostly_reaches_the_proof(without):
    gaps = []
    for space in discrete_workspaces(60, without, projects=4, periods=6):
        if annealed := finished(heuristic.anneal_alone, space, Stop(iterations=3)).best:
            gaps.append(finished(resources.prove, space).bound - annealed.measures.score)
    assert len(gaps) >= 7
    assert min(gaps) > -1e-6
    assert sum(gap < 1e-2 for gap in gaps) >= 0.85 * len(gaps)


@pytest.mark.slow
@pytest.mark.parametrize("kind", SMALL)
def test_annealing_alone_is_repeatable_and_comes_near_the_proven_best(kind):
    first, again = (finished(heuristic.anneal_alone, SMALL[kind], Stop(iterations=4)) for _ in range(2))
    proof = searched(SMALL[kind], seconds=60)
    assert proof.status == "optimal"
    assert first.best == again.best
    assert first.best.measures.score == pytest.approx(proof.best.measures.score, rel=0.01)


@pytest.mark.parametrize("space", [knapsack(120, 10), stages(25, 5)], ids=["switching", "sequencing"])
def test_annealing_takes_up_a_plan_made_for_other_data(space):
    earlier = finished(heuristic.anneal_alone, space, Stop(iterations=4)).best
    dropped = space.project_by_id[earlier.selected[0]]
    changed = space.replace(
        projects=[p.replace(decision="out") if p is dropped else p for p in space.projects]
    )
    warm = finished(heuristic.anneal_alone, changed, Stop(iterations=1), start=earlier).best
    assert dropped.id not in warm.selected
    rest = [space.project_by_id[name] for name in earlier.selected[1:]]
    kept = sum(p.value * space.calendar.discount(earlier.span_of[p.tasks[-1].id].end) for p in rest)
    assert warm.measures.score >= kept - 1e-6


@pytest.mark.parametrize("engine", [resources.prove, resources.improve])
def test_a_cancelled_search_keeps_its_plan_and_claims_no_more(engine):
    search = Search(knapsack(150, 10), Stop(600, cancelled=lambda: search.best is not None))
    engine(search)
    assert search.status == "feasible"


@pytest.mark.parametrize("engine", [resources.prove, resources.improve])
def test_a_search_that_ends_while_its_model_is_built_claims_nothing(engine):
    assert finished(engine, roadmap(20), Stop(0)).status == "unknown"


def test_both_cores_anneal_where_the_model_would_be_huge(monkeypatch):
    monkeypatch.setattr(heuristic, "_MOST_STEPS", 10)
    search = finished(resources.improve, stages(5, 3), Stop(iterations=2))
    assert (search.status, search.bound) == ("feasible", None)


@pytest.mark.parametrize(
    "fields",
    [
        {"work": {"web": 1}},
        {"work": {"lab": 2}, "max_per_period": {"lab": 1}},
        {"work": {"lab": 2}, "duration": 2},
        {"work": {"lab": 2}, "unevenness": 0.5},
        {"profile": {"power": [1]}},
    ],
)
def test_continuous_decisions_are_left_to_another_engine(fields):
    every = [{"id": "lab", "capacity": 2}, {"id": "power", "rate": [1, 2, 3, 4]}]
    used = [each for each in every if each["id"] in fields.get("work", fields.get("profile"))]
    space = workspace(project("A", task("a", **fields)), resources=used, people=[person("Ana", {"web": 1})])
    assert not resources.suits(Search(space, Stop()))
