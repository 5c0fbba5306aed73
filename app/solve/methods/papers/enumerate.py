"""Complete enumeration, as in Gutjahr et al., "Competence-driven project portfolio selection, scheduling and
staff assignment": every portfolio is staffed by the greedy procedure.

Projects are staffed in a fixed order, so a portfolio that fails also fails with later projects added, and
those are skipped. The staffing is a heuristic, so even a finished enumeration proves nothing. An iteration
is one portfolio.
"""

from collections.abc import Iterator

import numpy as np

from app.model.base import Record
from app.solve.core.search import Search
from app.solve.engines.greedy import Outcome, warm_up
from app.solve.engines.greedy.portfolios import Portfolios, portfolios_of

__all__ = ["Parameters", "run", "warm_up"]


class Parameters(Record):
    pass


def run(search: Search, parameters: Parameters) -> None:
    with portfolios_of(search) as portfolios:
        for _ in zip(search.iterations(), staff_all(portfolios), strict=False):
            pass


def staff_all(portfolios: Portfolios) -> Iterator[Outcome]:
    """Depth first, so that each portfolio costs the staffing of one more project."""
    portfolio = np.zeros(len(portfolios.candidates), dtype=bool)
    path = [(-1, iter(range(len(portfolio))))]  # each added project, and those that may follow it
    while path:
        added, following = path[-1]
        if (place := next(following, None)) is None:
            portfolio[max(added, 0) :] = False
            path.pop()
            continue
        portfolio[place] = True
        yield (outcome := portfolios.staff(portfolio))
        if outcome.refused:
            portfolio[place] = False
        else:
            still_open = np.flatnonzero(~portfolios.done_in(outcome)[place:]) + place
            path.append((place, iter(still_open.tolist())))
