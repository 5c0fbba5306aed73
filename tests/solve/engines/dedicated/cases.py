"""What the tests of dedicated staffing share."""

from app.solve.backends.jit.annealing import anneal_in_rounds
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.dedicated.annealing import Walker
from app.solve.engines.dedicated.improvement import BestScore
from app.solve.engines.dedicated.tables import Layout
from app.solve.problem import Problem
from tests.builders import workspace


def studio(*projects, rules=None, **fields):
    return workspace(*projects, rules={"staffing": "dedicated"} | (rules or {}), **fields)


def annealed(space, rounds=4, **fields):
    """A search that annealing has had to itself."""
    search, layout = Search(space, Stop(iterations=rounds), **fields), Layout(Problem(space))
    anneal_in_rounds(
        search,
        BestScore(Walker(search, layout.tables, search.random, lambda: False), layout, []),
        lambda: False,
    )
    assert search.rejections == []
    return search
