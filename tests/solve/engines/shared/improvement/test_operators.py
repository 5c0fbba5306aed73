import numpy as np

from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.operators import ProjectInsertion
from app.solve.engines.shared.improvement.scheduler import Scheduler
from app.solve.engines.shared.milp import Model
from app.solve.problem import Problem
from tests.builders import person, plan, project, workspace


def test_a_venture_finds_the_project_that_fits_only_with_practice():
    # At 50%, six months give 3. With practice they give 0.5 + 0.75 + 4, and leave no time for art.
    space = workspace(
        project("A", value=10, work={"art": 3}),
        project("B", value=50, work={"web": 3.1}),
        periods=6,
        skills=[{"id": "web", "learning": {"curve": "linear", "low": 0, "high": 4, "rate": 1}}],
        people=[person("Ana", {"web": 0.5, "art": 0.5})],
    )
    search, stop = Search(space, Stop(600)), Stop(600)
    best = Incumbent(search, Model(Problem(space)))
    Scheduler(best, stop, 1).restaff(plan("A", {"A.1": (0, 6)}))
    insertion = ProjectInsertion(best, np.random.default_rng(1))
    assert search.best.selected == ["A"]

    assert insertion.improve(stop) == 40
    assert search.best.selected == ["B"]

    for _ in range(3):
        assert insertion.ready()
        assert insertion.improve(stop) == 0
    assert not insertion.ready()
