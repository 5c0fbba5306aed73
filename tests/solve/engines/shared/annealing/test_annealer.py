import numpy as np
import pytest

from app.solve.core.features import LEARNING, TEAM_RULES, Feature
from app.solve.core.stop import Stop
from app.solve.engines.shared.annealing import Annealer, Cooling
from app.solve.engines.shared.milp import Model, Pace, solve
from app.solve.problem import Problem
from benchmarks.generators import blocks
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds

UNSEEN = {Feature.INTERNAL_RATIO, Feature.EXTERNAL_LOT, Feature.PROJECT_BUDGET, Feature.MIN_TIME}


def annealed(model, effort):
    """The score of the annealing's schedule, staffed by the full model."""
    annealer = Annealer(model, Pace.unpractised(model.curves))
    decisions = annealer.cool(None, Cooling(0.5, effort), Stop(), np.random.default_rng(1))
    return solve(model.matrix().fixed(~np.isnan(decisions), decisions), Stop()).objective


@pytest.mark.parametrize("seed", seeds(20))
def test_a_tiny_workspace_gets_its_best_schedule(seed):
    model = Model(Problem(random_workspace(seed, without=LEARNING | TEAM_RULES | UNSEEN | {Feature.TARGET})))
    best = solve(model.matrix(), Stop()).objective
    assert annealed(model, 300_000) == pytest.approx(best, rel=1e-3, abs=1e-6)


@pytest.mark.slow
def test_people_with_several_skills_are_priced_as_the_program_does():
    model = Model(Problem(blocks(5, people=12)))
    assert annealed(model, 1_000_000) == pytest.approx(solve(model.matrix(), Stop()).objective, rel=1e-4)
