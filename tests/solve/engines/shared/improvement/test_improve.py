import pytest

from app.solve.core.features import LEARNING
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.engines.shared import improvement
from app.solve.engines.shared.improvement import bounds
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.milp import Model
from app.solve.engines.shared.milp.proof import prove
from app.solve.problem import Problem
from benchmarks.generators import phases
from tests.builders import person, plan, project, searched, task, workspace
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds

LEARNER = {"id": "web", "learning": {"curve": "linear", "low": 0, "high": 4, "rate": 1}}


def improved(space, turns=3, **fields):
    search = Search(space, Stop(600, turns), **fields)
    improvement.improve(search)
    assert search.rejections == []
    return search


@pytest.fixture
def nothing_is_small(monkeypatch):
    """Send even a tiny workspace through the engines."""
    monkeypatch.setattr(improvement, "TUNING", improvement.Tuning(small_entries=0))


@pytest.mark.parametrize("seed", seeds(12, quick=3))
def test_any_mix_of_fields_gets_checked_plans_and_true_bounds(seed, monkeypatch):
    space = random_workspace(seed)
    searches = [searched(space, seconds=600, iterations=2)]
    monkeypatch.setattr(improvement, "TUNING", improvement.Tuning(small_entries=0))
    searches.append(improved(space, 2, seed=seed))
    scores = [search.best.measures.score for search in searches if search.best]
    if scores:
        assert len(scores) == 2
        assert all(search.bound >= max(scores) - 1e-4 for search in searches)
    else:
        assert [search.status for search in searches] == ["infeasible"] * 2


@pytest.mark.parametrize("seed", range(20, 26))
def test_the_engines_prove_what_the_whole_program_does(seed, nothing_is_small):
    space = random_workspace(seed, without=LEARNING)
    exact = Search(space, Stop(600))
    prove(exact)
    search = improved(space)
    assert search.status == exact.status
    assert not exact.best or search.best.measures.score == pytest.approx(exact.best.measures.score, rel=2e-4)


def test_a_project_that_fits_only_thanks_to_learning_is_found():
    # At 50% throughout, three months give 1.5; with practice they give 0.5 + 0.75 + 1.
    space = workspace(
        project("A", value=10, work={"web": 2.2}),
        periods=3,
        skills=[LEARNER],
        people=[person("Ana", {"web": 0.5})],
    )
    assert improved(space).best.selected == ["A"]


def test_a_target_out_of_reach_is_named():
    space = workspace(
        project("A", value=10, work={"web": 0.5}),
        periods=1,
        skills=[LEARNER | {"name": "Web design", "target": 0.9}],
        people=[person("Ana", {"web": 0.5})],
    )
    search = improved(space)
    assert (search.status, search.reasons) == ("infeasible", ["No plan reaches the target of Web design."])


def test_a_start_that_lacks_a_committed_project_is_mended_first(nothing_is_small):
    space = workspace(
        project("A", value=10, profile={"web": [1]}),
        project("B", value=1, profile={"web": [1]}, decision="in"),
        people=[person("Ana", {"web": 1})],
    )
    best = improved(space, start=plan("A", {"A.1": (2, 3)})).best
    assert (sorted(best.selected), best.span_of["A.1"].start) == (["A", "B"], 2)


def test_limits_on_measures_are_kept(nothing_is_small):
    projects = (project(f"P{n}", value=10 + n, profile={"web": [1]}) for n in range(6))
    space = workspace(*projects, periods=6, people=[person("Ana", {"web": 1}, rate=3)])
    assert sorted(improved(space, 1, limits={"cost": 10}).best.selected) == ["P3", "P4", "P5"]


@pytest.mark.slow
def test_a_counted_search_is_repeatable():
    first, second = (improved(phases(2, people=3, window=1), 1, seed=5) for _ in range(2))
    assert first.best == second.best


def test_a_large_workspace_has_a_plan_before_its_program_is_written():
    projects = (project(f"P{n}", value=10, work={"web": 1}) for n in range(30))
    space = workspace(*projects, periods=800, people=[person("Ana", {"web": 1})])
    search = Search(space, Stop(600, cancelled=lambda: bool(search.plans)))
    improvement.improve(search)
    assert len(search.best.selected) == 30
    with pytest.raises(OutOfTimeError):
        Model(Problem(space), stop=search.stop)


def test_branching_goes_on_until_it_is_known_whether_any_plan_exists(monkeypatch):
    monkeypatch.setattr(bounds, "TUNING", bounds.Tuning(trial_share=0))
    projects = (project(name, profile={"web": [0.6]}, decision="in") for name in "ABC")
    search = Search(workspace(*projects, periods=2, people=[person("Ana", {"web": 1})]), Stop(600))
    bounds.branch_if_promising(Incumbent(search, Model(search.problem)), search.stop)
    assert search.status == "infeasible"


@pytest.mark.parametrize(("method", "skills"), [("auto", []), ("exact", []), ("auto", [LEARNER])])
def test_work_that_is_a_hair_too_much_still_gets_an_answer(method, skills):
    def thirds(decision):
        projects = (project(name, value=9, work={"web": 0.3333336}, decision=decision) for name in "ABC")
        space = workspace(*projects, periods=1, skills=skills, people=[person("Ana", {"web": 1})])
        return searched(space, method, iterations=1)

    assert (thirds("open").status, len(thirds("open").best.selected)) == ("optimal", 2)
    assert thirds("in").status == "infeasible"


@pytest.mark.parametrize(("least", "status"), [(0.4, "optimal"), (0.5, "infeasible")])
def test_a_least_time_is_judged_at_the_slowest_pace_of_a_learner(least, status):
    # In the second month the work takes 0.4 without practice, and 0.27 at best.
    late = task("A.1", work={"web": 0.2}, earliest=2)
    space = workspace(
        project("A", late, value=10, decision="in", min_time_per_period=least),
        periods=2,
        skills=[LEARNER],
        people=[person("Ana", {"web": 0.5})],
    )
    assert improved(space).status == status


def test_a_workspace_with_nothing_to_choose_is_proven_even_if_the_second_core_never_runs(monkeypatch):
    monkeypatch.setattr(improvement, "run_in_parallel", lambda search, helper, leader: leader())
    monkeypatch.setattr(improvement, "TUNING", improvement.Tuning(small_entries=0))
    fixed = project("A", task("A.1", profile={"web": [1, 1]}, deadline=2), decision="in")
    people = [person("E", {"web": 1}, rate=2), person("F", {"web": 0.5}, rate=3)]
    assert searched(workspace(fixed, people=people)).status == "optimal"
