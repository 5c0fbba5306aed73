import numpy as np
import pytest

from app.model.errors import InputError
from app.solve.core import coverage
from app.solve.core.features import Feature
from app.solve.methods.papers.ga_tabu.genetic import cross, evolve, first_population, mutate, spin
from app.solve.methods.papers.ga_tabu.pricing import Price
from app.solve.methods.papers.ga_tabu.schedules import Schedules
from app.solve.methods.papers.ga_tabu.tabu import walk
from app.solve.problem import Problem
from tests.builders import person, project, searched, task, workspace
from tests.random_workspaces import random_workspace


def chain(name="P", phases=3, **first):
    """Each phase starts one or two periods after the one before it."""
    lag = {"type": "SS", "min_lag": 1, "max_lag": 2}
    tasks = [task(f"{name}.1", profile={"web": [1]}, **first)]
    for i in range(1, phases):
        tasks.append(task(f"{name}.{i + 1}", profile={"web": [1]}, after=[{"task": f"{name}.{i}", **lag}]))
    return project(name, *tasks, decision="in")


def office(*projects, periods=7, **fields):
    skills, people = [{"id": "web", "external_rate": 10}], [person("ann", {"web": 1}, rate=1)]
    return workspace(*projects, skills=skills, people=people, periods=periods, **fields)


@pytest.fixture
def schedules():
    data = office(chain(deadline=3))
    return Schedules(Problem(data), data.projects)


@pytest.fixture
def random():
    return np.random.default_rng(1)


def listed(arrays):
    return [each.tolist() for each in arrays]


def test_windows_add_up_the_lags_as_in_equations_3_1_and_3_2(schedules):
    assert listed([schedules.earliest, schedules.latest]) == [[0, 1, 2], [2, 4, 6]]


def test_genes_are_the_lags_between_starts(schedules):
    assert schedules.from_genes(np.array([1, 2, 1])).tolist() == [1, 3, 4]
    assert schedules.genes(np.array([1, 3, 4])).tolist() == [1, 2, 1]


def test_a_neighbour_moves_one_task_and_repairs_its_successors_as_in_algorithm_5(schedules):
    assert listed(schedules.neighbours(np.array([1, 3, 4]))) == [[0, 2, 4], [2, 3, 4], [1, 2, 4], [1, 3, 5]]


def test_founders_differ_and_some_are_spread_as_wide_as_their_lags_allow(schedules, random):
    first = listed(first_population(schedules, 6, random))
    assert len(set(map(tuple, first))) == 6
    assert [2, 2] in [genes[1:] for genes in first]


def test_crossover_swaps_the_tails():
    assert listed(cross(np.array([0, 1, 1]), np.array([2, 2, 2]), 1)) == [[0, 2, 2], [2, 1, 1]]


def test_mutation_draws_each_lag_from_its_range(schedules, random):
    genes = np.array([0, 1, 1])
    assert mutate(genes, schedules, 0, random).tolist() == [0, 1, 1]
    drawn = np.array([mutate(genes, schedules, 1, random) for _ in range(50)])
    assert [set(column) for column in drawn.T.tolist()] == [{0, 1, 2}, {1, 2}, {1, 2}]


def test_the_wheel_favours_by_rank(random):
    draws = [spin([0, 1, 2], 1, random)[0] for _ in range(1200)]
    assert np.bincount(draws) / 1200 == pytest.approx([3 / 6, 2 / 6, 1 / 6], abs=0.04)


def test_the_best_parent_is_never_lost(schedules, random):
    def price(starts):
        return Price(0, 0, starts.sum())

    first = first_population(schedules, 4, random)
    generations = evolve(schedules, price, first, random, size=4, survivors=1, mutation=1)
    bests = [schedules.from_genes(next(generations)[0]).sum() for _ in range(30)]
    assert bests == sorted(bests, reverse=True)
    assert bests[-1] == 3


def test_the_tabu_list_leads_over_a_hill():
    data = office(chain(phases=1), periods=4)
    costs = [1, 5, 6, 0]
    steps = walk(
        Schedules(Problem(data), data.projects),
        lambda at: Price(0, 0, costs[at[0]]),
        np.array([0]),
        memory=20,
    )
    assert listed(steps) == [[1], [2], [3]]


def test_phases_are_interleaved_so_that_nothing_is_outsourced():
    assert (
        searched(office(chain("A"), chain("B"), periods=6), "ga-tabu", iterations=20).best.measures.cost == 6
    )


def test_extra_work_buys_room_for_outsourcing_under_an_internal_ratio():
    # Only web can be done inside. Two units of design outside need two inside: one more than is asked.
    needs = {"web": [1], "design": [2]}
    data = workspace(
        project("P", profile=needs, decision="in", min_internal_ratio=1),
        skills=[{"id": "design", "external_rate": 10}],
        people=[person("ann", {"web": 2}, rate=4)],
        rules={"extra_work": True},
        periods=1,
    )
    assert searched(data, "ga-tabu").best.measures.cost == pytest.approx(4 + 20)


def test_lags_that_no_schedule_keeps_are_proved_so():
    search = searched(office(chain(), periods=2), "ga-tabu")
    assert search.status == "infeasible"
    assert "No start of task" in search.reasons[0]


def test_a_ratio_beside_a_cap_on_outsourcing_is_refused_by_name():
    data = workspace(
        project("P", profile={"web": [1]}, decision="in", min_internal_ratio=1),
        skills=[{"id": "web", "external_rate": 1, "external_capacity": 1}],
    )
    with pytest.raises(InputError, match=r"min_internal_ratio.*external_capacity"):
        searched(data, "ga-tabu")


@pytest.mark.slow
def test_it_reaches_the_proven_best_of_small_random_workspaces():
    compared = 0
    for seed in range(24):
        data = random_workspace(seed, without=set(Feature) - coverage.FLOWS, projects=2)
        try:
            found = searched(data, "ga-tabu", iterations=60).best
        except InputError:  # some pairs of fields are refused together
            continue
        proven = searched(data, "exact").best
        assert bool(found) == bool(proven), seed
        if proven:
            assert found.measures.score == pytest.approx(proven.measures.score, rel=1e-4), seed
            compared += 1
    assert compared >= 12
