import moocore
import numpy as np
import pytest

from app.solve.methods.papers.nsga2.sorting import crowding_distances, front_numbers, survivors, tournament
from tests.builders import project, searched, task, workspace

POINTS = np.array([[0.0, 4], [1, 3], [3, 2], [4, 0], [1, 1]])
MET = np.zeros(5, dtype=int)


def test_fronts_agree_with_an_independent_sorting():
    points = np.random.default_rng(1).integers(6, size=(80, 3)).astype(float)
    expected = moocore.pareto_rank(points, maximise=True)
    assert (front_numbers(points, np.zeros(80, dtype=int)) == expected - expected.min()).all()


def test_a_plan_without_its_mandatory_projects_comes_after_every_valid_one():
    assert front_numbers(POINTS, np.array([0, 0, 1, 0, 0])).tolist() == [0, 0, 2, 0, 1]


def test_crowding_distance_is_the_box_between_the_neighbours():
    assert crowding_distances(POINTS[:4]) == pytest.approx([np.inf, 3 / 4 + 2 / 4, 3 / 4 + 3 / 4, np.inf])


def test_the_most_crowded_of_the_last_front_does_not_survive():
    assert sorted(survivors(POINTS, MET, 3)[0]) == [0, 2, 3]


def test_a_copy_survives_only_after_worse_members():
    chosen, _ = survivors(np.array([[5.0], [5], [1]]), MET[:3], 2)
    assert chosen.tolist() == [1, 2]


def test_the_better_front_wins_a_tournament():
    assert tournament(np.array([0, 1, 1]), np.array([[1, 0], [0, 2], [2, 1]])).tolist() == [0, 0, 2]


def test_projects_pass_the_stages_in_the_order_that_pays_best():
    def through_stages(name, first, second, value):
        later = task(f"{name}.2", profile={"test": [1] * second}, after=[{"task": f"{name}.1"}])
        return project(name, task(f"{name}.1", profile={"build": [1] * first}), later, value=value)

    data = workspace(
        through_stages("slow", 3, 1, 64),
        through_stages("quick", 1, 2, 64),
        resources=[{"id": "build", "capacity": 1}, {"id": "test", "capacity": 1}],
        periods=6,
        calendar={"discount_rate": 1},
    )
    best = searched(data, "nsga2", iterations=5, options={"population": 10}).best
    assert best.measures.score == pytest.approx(64 / 2**3 + 64 / 2**5)


def test_the_whole_front_of_value_and_cost_is_found():
    offers = {"A": (1, 3), "B": (2, 4), "C": (3, 2)}
    projects = [project(name, work={"cash": cost}, value=value) for name, (cost, value) in offers.items()]
    data = workspace(*projects, resources=[{"id": "cash", "rate": 1}])
    search = searched(data, "nsga2", iterations=10, options={"population": 20}, front=["value", "cost"])
    front = sorted((plan.measures.cost, plan.measures.value) for plan in search.plans)
    assert front == [(0, 0), (1, 3), (2, 4), (3, 7), (6, 9)]
