import numpy as np
import pytest

from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.improvement.rounding import rounded
from app.solve.engines.shared.milp import Model, solve
from app.solve.problem import Problem
from benchmarks.generators import company
from tests.builders import person, project, task, workspace
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds


@pytest.mark.parametrize("seed", seeds(12))
def test_the_bound_is_true_after_any_number_of_steps(seed):
    matrix = Model(Problem(random_workspace(seed))).optimistic()
    relaxation, optimum = Relaxation(matrix), solve(matrix.continuous(), Stop()).objective
    for _ in range(5):
        assert optimum - 1e-7 <= relaxation.bound < np.inf
        relaxation.converge(0, 50, Stop())


def test_it_settles_on_the_optimum_of_the_simplex_method():
    matrix = Model(Problem(company(6))).matrix()
    relaxation = Relaxation(matrix)
    assert relaxation.converge(1e-5, 100_000, Stop())
    assert relaxation.bound == pytest.approx(solve(matrix.continuous(), Stop()).objective, rel=1e-3)


def test_rounding_finds_the_teams_that_fit():
    # Each task takes one person. Only Cy can do the large one alone, which leaves Ana and Bo the others.
    sizes = {"A": 1, "B": 2, "C": 3}
    projects = [project(n, task(f"{n}.1", work={"web": w}, max_people=1), value=w) for n, w in sizes.items()]
    people = [person(name, {"web": 1}, capacity=c) for name, c in {"Ana": 1, "Bo": 2, "Cy": 3}.items()]
    model = Model(Problem(workspace(*projects, people=people, periods=1)))
    matrix = model.matrix()
    decisions = rounded(model, matrix, Stop(), np.random.default_rng(1))
    assert not np.isnan(decisions[matrix.whole]).any()
    assert solve(matrix.fixed(matrix.whole, decisions), Stop()).objective == pytest.approx(6)
