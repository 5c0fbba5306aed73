"""The methods that search over the shared decoder."""

import numpy as np
import pytest

from app.solve.core import coverage
from app.solve.core.features import LEARNING, Feature
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.greedy.portfolios import Portfolios
from app.solve.methods.papers import aco, ga
from app.solve.methods.papers.enumerate import staff_all
from tests.builders import person, project, searched, workspace
from tests.random_workspaces import random_workspace

SEARCHES = ["enumerate", "aco", "ga", "nsga2"]
METHODS = ["greedy", *SEARCHES]
SMALL = {"nsga2": {"population": 12}, "ga": {"population": 8}}


def knapsack(**fields):
    """Five months of work. The most valuable project crowds out a better pair."""
    sizes = {"big": (4, 10), "left": (3, 7), "right": (2, 6), "vast": (6, 99)}
    projects = [project(name, work={"web": work}, value=value) for name, (work, value) in sizes.items()]
    return workspace(*projects, people=[person("ann", {"web": 1})], periods=5, **fields)


@pytest.fixture(scope="module")
def possible():
    spaces = [random_workspace(seed, without=set(Feature) - coverage.GREEDY | LEARNING) for seed in range(25)]
    return [each for each in spaces if searched(each, "exact").best]


def test_greedy_takes_projects_by_falling_value_while_they_fit():
    assert searched(knapsack(), "greedy").best.selected == ["big"]


@pytest.mark.parametrize("method", SEARCHES)
def test_a_search_finds_the_better_pair_and_claims_no_proof(method):
    search = searched(knapsack(), method, iterations=20, options=SMALL.get(method))
    assert search.best.selected == ["left", "right"]
    assert (search.status, search.bound) == ("feasible", None)


@pytest.mark.parametrize("method", METHODS)
def test_a_group_gets_its_minimum_though_that_costs_value(method):
    data = knapsack(groups=[{"id": "G", "projects": ["big", "vast"], "min": 1}])
    assert searched(data, method, iterations=20, options=SMALL.get(method)).best.selected == ["big"]


@pytest.mark.parametrize("method", ["aco", "ga", "nsga2"])
def test_a_plan_is_found_for_ordinary_workspaces_that_have_one(method, possible):
    assert len(possible) >= 15
    assert all(searched(each, method, iterations=5, options=SMALL.get(method)).best for each in possible)


@pytest.mark.parametrize(("elitism", "others"), [(True, {False}), (False, {False, True})])
def test_with_elitism_the_best_lives_on_unchanged_and_the_worst_has_no_offspring(elitism, others):
    population, fitness = np.array([[True], [False]] * 10), np.array([101.0, 100] * 10)
    every_bit_flips = ga.Parameters(mutation=1, elitism=elitism)
    children = ga.next_generation(population, fitness, every_bit_flips, np.random.default_rng(1))[
        :, 0
    ].tolist()
    assert set(children[1:]) == others
    assert children[0] or not elitism


@pytest.mark.parametrize("method", METHODS)
def test_an_empty_workspace_has_the_empty_plan(method):
    assert searched(workspace(), method).best.selected == []


def test_enumeration_visits_each_portfolio_that_fits_once():
    portfolios = Portfolios(Search(knapsack(), Stop()))
    fitting = [np.flatnonzero(each.selected).tolist() for each in staff_all(portfolios) if not each.refused]
    assert sorted(fitting) == [[0], [1], [1, 2], [2]]


def test_repair_removes_projects_only_until_the_rest_fit():
    search = Search(knapsack(), Stop())
    portfolios = Portfolios(search)
    repaired = [ga.repair(search, portfolios, portfolios.candidates != 3) for _ in range(40)]
    assert {tuple(sorted(portfolios.candidates[each])) for each in repaired} == {(0,), (1,), (2,), (1, 2)}


def test_pheromone_evaporates_and_the_best_walk_gets_it_back_by_its_fitness():
    trails = aco.Trails(2, aco.Parameters(evaporation=0.1, convergence=0.64))
    trails.reinforce(np.array([True, False]), quality=0.5)
    assert trails.pheromone == pytest.approx(np.array([[0.9, 0.95], [0.95, 0.9]]))


def test_a_settled_colony_still_strays_as_often_as_its_limits_say():
    trails, best = aco.Trails(2, aco.Parameters(evaporation=0.5, convergence=0.64)), np.array([True, False])
    for _ in range(10):
        trails.reinforce(best, quality=1)
    assert trails.pheromone == pytest.approx(np.array([[0.25, 1], [1, 0.25]]))
    random = np.random.default_rng(1)
    assert np.mean([(trails.walk(random) == best).all() for _ in range(1000)]) == pytest.approx(
        0.64, abs=0.04
    )
