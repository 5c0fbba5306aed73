"""`random-staffing`: Heimerl's random assignment (algorithm 1). `rules_of_thumb` says where it departs."""

from app.solve.arrays import Floats
from app.solve.core.search import Search
from app.solve.engines.greedy import warm_up
from app.solve.methods.papers.rules_of_thumb import Parameters, follow

__all__ = ["Parameters", "run", "warm_up"]


def run(search: Search, parameters: Parameters) -> None:
    follow(search, parameters, _by_chance)


def _by_chance(search: Search, needs: list[list[str]]) -> Floats:
    return search.random.random(len(needs))
