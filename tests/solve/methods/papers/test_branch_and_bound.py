import itertools

import numpy as np
import pytest

from app.model.errors import InputError
from app.solve import Request, solve
from app.solve.core.coverage import ROADMAPS
from app.solve.core.features import Feature
from app.solve.methods.papers.branch_and_bound.initial import impacts
from app.solve.methods.papers.branch_and_bound.tree import new_tree, upper_bound
from app.solve.methods.papers.roadmap.problem import roadmap_of
from app.solve.problem import Problem
from benchmarks.generators import roadmap as generated_roadmap
from tests.builders import searched
from tests.random_workspaces import random_workspace
from tests.solve.methods.papers.roadmap.example import indices, paper_example, roadmap_workspace


def test_the_papers_example_is_proven():
    search = searched(paper_example(), "branch-and-bound")
    assert (search.status, search.best.measures.score) == ("optimal", pytest.approx(10.7))


def test_a_projects_impact_counts_all_that_follow_it():
    roadmap = roadmap_of(Problem(paper_example()))
    # The paper's I1 = θ1 + θ5 + θ7 + θ8.
    assert impacts(roadmap)[indices(roadmap, 1)[0], 0] == pytest.approx(1 / 2 + 1 / 2 + 8 / 2 + 2 / 2)


def test_the_bound_pays_a_split_project_in_proportion_to_its_years():
    roadmap = roadmap_of(Problem(roadmap_workspace([2, 2], [8, 4], capacity=3, factors=[1, 0.5])))
    assert upper_bound(roadmap, new_tree(roadmap, 0), 0, 0) == pytest.approx(8 + 2 + 0.5 * 2)


def test_a_year_stays_empty_to_save_up_for_a_large_project():
    data = roadmap_workspace([1, 4], [3, 10], capacity=2, factors=[1, 0.9])
    assert searched(data, "branch-and-bound").best.selected == ["P2"]


def best_by_trying_all(needs, values, predecessors, capacity, factors, decisions):
    scores, never = [], len(factors)
    for years in itertools.product(range(never + 1), repeat=len(needs)):
        spent = np.bincount(years, needs, never + 1)[:never].cumsum()
        if (
            (spent <= np.cumsum(capacity)).all()
            and all(years[a - 1] <= years[b - 1] for b, before in predecessors.items() for a in before)
            and all((years[number - 1] < never) == (fate == "in") for number, fate in decisions.items())
        ):
            scores.append(sum(value * [*factors, 0][year] for value, year in zip(values, years, strict=True)))
    return max(scores, default=None)


@pytest.mark.slow
def test_the_proven_score_is_the_best_of_all_end_years():
    for seed in range(40):
        random = np.random.default_rng(seed)
        needs, values = random.integers(1, 7, size=(2, 5)).tolist()
        predecessors = {b: [a for a in range(1, b) if random.random() < 0.25] for b in range(2, 6)}
        capacity, factors = random.integers(0, 7, 3).tolist(), random.choice([0, 0.5, 0.8, 1], 3).tolist()
        decisions = {
            n: str(random.choice(["in", "in", "out"])) for n in range(1, 6) if random.random() < 0.15
        }
        data = roadmap_workspace(
            needs, values, predecessors, capacity=capacity, factors=factors, decisions=decisions
        )
        search = searched(data, "branch-and-bound")
        best = best_by_trying_all(needs, values, predecessors, capacity, factors, decisions)
        assert search.status == ("infeasible" if best is None else "optimal"), seed
        assert (search.best and search.best.measures.score) == pytest.approx(best), seed


@pytest.mark.slow
def test_it_agrees_with_the_exact_method_on_every_field_that_it_handles():
    for seed in range(10):
        data = random_workspace(seed, without=set(Feature) - ROADMAPS, projects=7, periods=3)
        ours, exact = (
            solve(data, Request(method=name, time_limit=600)) for name in ("branch-and-bound", "exact")
        )
        assert ours.status == exact.status, seed
        assert ours.bound == pytest.approx(exact.bound, rel=2e-4), seed


def test_an_unfinished_search_reports_only_the_bound_of_the_root():
    search = searched(generated_roadmap(80), "branch-and-bound", iterations=1)
    assert search.status == "feasible"
    assert search.bound > search.best.measures.score


def test_commitments_beyond_the_budget_are_explained():
    data = roadmap_workspace([3], [1], capacity=1, factors=[1, 1], decisions={1: "in"})
    result = solve(data, Request(method="branch-and-bound"))
    assert result.reasons == ["The projects that must be done need 3 of cash, and there is 2."]


def test_work_in_skills_is_refused_by_name():
    with pytest.raises(InputError, match="work in skills"):
        solve(random_workspace(1), Request(method="branch-and-bound"))
