"""What the tests of dedicated staffing share."""

from app.solve.backends.jit.annealing import anneal_in_rounds
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.dedicated.annealing import Chain
from app.solve.engines.dedicated.improvement import ScoreAnnealer
from app.solve.engines.dedicated.tables import Layout
from tests.builders import workspace


def studio(*projects, rules=None, **fields):
    return workspace(*projects, rules={"staffing": "dedicated"} | (rules or {}), **fields)


def anneal(search):
    """Annealing alone, with no help from CP-SAT."""
    layout = Layout(search.problem)
    annealer = ScoreAnnealer(Chain(search, layout.tables, search.random, lambda: False), layout, [])
    anneal_in_rounds(search, annealer, lambda: False)


def annealed(space, rounds=4, **fields):
    search = Search(space, Stop(iterations=rounds), **fields)
    anneal(search)
    assert search.rejections == []
    return search
