import pytest

from app.model.checker import check
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.teams import Teams
from tests.random_workspaces import random_workspace
from tests.sweeps import seeds


def annealed(space, rounds=1, **options):
    search = Search(space, Stop(iterations=rounds), **options)
    teams = Teams(search)
    teams.draft()
    teams.anneal(search.stop)
    return search


@pytest.mark.parametrize("seed", seeds(30, quick=8))
def test_its_plans_keep_every_rule_and_are_taken_up_unchanged(seed):
    space = random_workspace(seed, teams=True)
    search = annealed(space)
    assert search.rejections == []
    if search.best and search.best.selected:
        assert check(space, search.best).ok
        again = Search(space, Stop(iterations=1), baseline=search.best)
        Teams(again).draft()
        assert again.best.measures.score >= search.best.measures.score - 1e-6
