import json
from pathlib import Path

import numpy as np
import pytest

from app.model.errors import InputError
from app.model.parsing import parse_workspace
from app.solve import Request, solve
from app.solve.engines.dedicated.tables import Layout
from app.solve.methods.papers.pareto_aco.trails import Trails, deposits
from app.solve.problem import Problem
from tests.builders import person, project, searched, workspace
from tests.random_workspaces import random_workspace

NEST, ANA, BEN, CY = range(4)
THREE = ["growth", "duration", "cost"]


def studio(**fields):
    """The first step's options are Ana, Ben and Cy (0 to 2), and the second's Ben and Cy (3 and 4)."""
    people = [
        person("Ana", {"web": 1}, rate=9),
        person("Ben", {"web": 0.5, "art": 1}, rate=1),
        person("Cy", {"web": 0.25, "art": 0.5}, rate=3),
    ]
    site = project("A", work={"web": 1, "art": 1}, decision="in")
    return workspace(site, people=people, periods=8, rules={"staffing": "dedicated"} | fields)


@pytest.fixture
def trails():
    return Trails.of(Layout(Problem(studio())).tables, np.arange(2))


@pytest.fixture(scope="module")
def terminal():
    return parse_workspace(json.loads((Path(__file__).parents[4] / "examples/terminal.json").read_text()))


def test_an_ant_chooses_by_the_pheromone_from_its_last_person(trails):
    trails.pheromone[NEST, [ANA, BEN, CY]] = 2, 1, 1
    trails.pheromone[ANA, [BEN, CY]] = 1, 9
    draws = np.array([[0.49, 0.2], [0.51, 0.2], [0.76, 0.6]])
    assert trails.walk(draws, alpha=1).tolist() == [[0, 4], [1, 3], [2, 4]]


@pytest.mark.parametrize(("alpha", "first"), [(0, 1), (1, 1), (2, 0)])
def test_alpha_sharpens_the_choice(trails, alpha, first):
    trails.pheromone[NEST, [ANA, BEN, CY]] = 2, 1, 1  # Ana's share is 1/3, 1/2 and 2/3
    assert trails.walk(np.array([[0.6, 0.0]]), alpha)[0, 0] == first


def test_a_mutant_has_another_holder_at_one_step(trails):
    ants = np.array([[2, 3]] * 3)
    mutants = trails.mutate(ants, steps=np.array([0, 0, 1]), draws=np.array([0.1, 0.9, 0.5]))
    assert mutants.tolist() == [[0, 3], [1, 3], [2, 4]]


def test_pheromone_evaporates_everywhere_and_adds_up_along_paths(trails):
    trails.lay(np.array([[0, 3], [0, 4]]), np.array([0.5, 0.25]), evaporation=0.1)
    assert trails.pheromone[NEST, [ANA, BEN]] == pytest.approx([0.9 + 0.75, 0.9])
    assert trails.pheromone[ANA, [BEN, CY]] == pytest.approx([0.9 + 0.5, 0.9 + 0.25])


def test_a_deposit_is_one_over_the_sum_of_ratios_to_the_best():
    points = np.array([[2.0, -30, -100], [1.0, -20, -150]])
    assert deposits(points) == pytest.approx([1 / (1 + 1.5 + 1), 1 / (2 + 1 + 1.5)])


def test_a_measure_that_touches_zero_is_rescaled():
    assert deposits(np.array([[0.0], [3.0], [4.0]])) == pytest.approx([1 / 2, 1 / 1.25, 1])


@pytest.mark.parametrize(
    ("one_role", "front"), [(False, [(1, 10), (2, 8), (3, 3)]), (True, [(1, 10), (2, 8)])]
)
def test_the_archive_holds_the_front_of_the_ants_that_keep_the_rules(one_role, front):
    search = searched(studio(one_role_per_project=one_role), "pareto-aco", iterations=3, front=THREE[1:])
    assert sorted((plan.measures.duration, plan.measures.cost) for plan in search.plans) == front


def test_without_a_front_it_picks_the_projects_with_the_best_score():
    projects = [project(name, value=value, work={"web": 2}) for name, value in (("A", 9), ("B", 1), ("C", 7))]
    space = workspace(*projects, people=[person("Ana", {"web": 1}, rate=1)], rules={"staffing": "dedicated"})
    assert searched(space, "pareto-aco", iterations=2).best.selected == ["A", "C"]


def test_a_counted_run_is_repeatable_and_learns_from_generation_to_generation(terminal):
    first, again, later = (
        searched(terminal, "pareto-aco", iterations=count, seed=3).best for count in (2, 2, 40)
    )
    assert first == again
    assert later.measures.cost < 0.95 * first.measures.cost


def test_the_papers_case_gets_a_rich_front(terminal):
    assert len(searched(terminal, "pareto-aco", iterations=10, front=THREE).plans) >= 20


@pytest.mark.slow
def test_every_plan_of_a_mixed_workspace_keeps_the_rules():
    spaces = [random_workspace(seed, dedicated=True) for seed in range(20)]
    searches = [searched(each, "pareto-aco", iterations=2, front=["value", "cost"]) for each in spaces]
    assert sum(len(search.plans) > 1 for search in searches) >= 8


def test_shared_staffing_is_refused_by_name():
    with pytest.raises(InputError, match="cannot handle shared staffing"):
        solve(workspace(project("A")), Request(method="pareto-aco"))
