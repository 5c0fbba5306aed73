import numpy as np
import pytest

from app.model.errors import InputError
from app.solve import Request, solve
from app.solve.core.coverage import ROADMAPS
from app.solve.core.features import Feature
from app.solve.methods.papers.clonalg.mutations import KINDS, move_together, mutate
from app.solve.methods.papers.clonalg.similarity import similarities, similarity_of
from app.solve.methods.papers.roadmap.problem import roadmap_of
from app.solve.problem import Problem
from benchmarks.generators import roadmap as generated_roadmap
from tests.builders import searched
from tests.random_workspaces import random_workspace
from tests.solve.methods.papers.roadmap.example import indices, paper_example

ROADMAP = roadmap_of(Problem(paper_example()))


def similarity(first, second, dependants=0, predecessors=0, resources=0):
    one, other = indices(ROADMAP, first, second)
    return similarities(similarity_of(ROADMAP, dependants, predecessors, resources), one)[other]


def changed_places(kind, alpha=0.5):
    similarity, random = similarity_of(ROADMAP, 1, 1, 1), np.random.default_rng(1)
    for _ in range(50):
        order = np.arange(10)
        mutate(order, KINDS.index(kind), alpha, similarity, random)
        assert sorted(order) == list(range(10))
        yield np.flatnonzero(order != np.arange(10))


def test_projects_5_and_6_share_one_of_three_dependants_as_in_the_paper():
    assert similarity(5, 6, dependants=1) == pytest.approx(1 / 3)


def test_projects_7_and_8_share_one_of_three_predecessors():
    assert similarity(7, 8, predecessors=1) == pytest.approx(1 / 3)


def test_projects_are_the_more_alike_the_less_they_compete():
    assert similarity(3, 10, resources=1) == pytest.approx(1)
    assert similarity(2, 4, resources=1) == pytest.approx((15 - 6) / (15 - 2))


def test_the_weights_of_similarity_are_shares():
    assert similarity(5, 6, dependants=1, predecessors=1) == pytest.approx(1 / 6)


@pytest.mark.parametrize(
    ("place", "expected"), [(0, [3, 1, 4, 2, 0]), (2, [4, 2, 3, 1, 0]), (4, [4, 2, 0, 3, 1])]
)
def test_projects_move_together_in_their_own_order(place, expected):
    order = np.array([4, 3, 2, 1, 0])
    move_together(order, np.array([False, True, False, True, False]), place)
    assert order.tolist() == expected


def test_a_minor_mutation_swaps_neighbours():
    assert {tuple(np.diff(places)) for places in changed_places("minor")} == {(1,)}


@pytest.mark.parametrize(("kind", "alpha"), [("major", 0.5), ("mixed", 0)])
def test_a_major_mutation_and_a_mixed_one_without_similarity_swap_any_two(kind, alpha):
    changes = [places for places in changed_places(kind, alpha) if len(places)]
    assert {len(places) for places in changes} == {2}
    assert max(np.ptp(places) for places in changes) > 5


def test_an_oriented_mutation_moves_many_at_once():
    assert np.median([len(places) for places in changed_places("oriented")]) > 4


@pytest.mark.parametrize("mutation", KINDS)
def test_each_mutation_finds_the_best_roadmap_of_the_papers_example(mutation):
    search = searched(paper_example(), "clonalg", iterations=30, options={"mutation": mutation})
    assert (search.status, search.best.measures.score) == ("feasible", pytest.approx(10.7))


@pytest.mark.slow
def test_it_reaches_the_proven_best_of_small_random_roadmaps():
    for seed in range(25):
        data = random_workspace(seed, without=set(Feature) - ROADMAPS, projects=6, periods=3)
        found, proven = searched(data, "clonalg", iterations=5), searched(data, "branch-and-bound")
        assert (found.best and found.best.measures.score) == pytest.approx(proven.bound), seed


def test_a_seed_and_a_count_of_generations_repeat_a_run():
    first, again, other = (
        searched(generated_roadmap(40), "clonalg", iterations=2, seed=seed).best for seed in (1, 1, 2)
    )
    assert first == again != other


def test_similarity_needs_some_weight():
    nothing = dict.fromkeys(("dependants_weight", "predecessors_weight", "resources_weight"), 0)
    with pytest.raises(InputError, match="above 0"):
        solve(paper_example(), Request(method="clonalg", options=nothing))
