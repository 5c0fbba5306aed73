"""The lower level of Gutjahr et al.: any portfolio is staffed in one fixed order, earliest due date first."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

import numpy as np

from app.solve.arrays import Flags, Ints
from app.solve.core.search import Search
from app.solve.engines.greedy.construction import footing
from app.solve.engines.greedy.decoder import Decoder, Outcome, Recipe
from app.solve.engines.greedy.offers import Offers
from app.solve.engines.greedy.priorities import Duties, due_dates, merits

_REMEMBERED = 2**15  # portfolios: a settled colony or population meets the same ones again and again


class Portfolios:
    """A portfolio is a flag for each of `candidates`, the open projects in the order of staffing.

    Commitments come before them all. Members of groups with a minimum come first among them, and merit
    breaks ties between due dates.
    """

    def __init__(self, search: Search) -> None:
        self._decoder = decoder = Decoder(search.problem)
        self._duties = Duties(decoder)
        self._has_quotas = bool(self._duties.in_quota.any())
        self.offers = Offers(search, decoder)
        ranking = np.lexsort((-merits(search.problem), due_dates(decoder), ~self._duties.in_quota))
        self._base = base = footing(search, decoder, ranking) or Recipe(ranking[decoder.committed[ranking]])
        self._commitments = base.order[decoder.committed[base.order]]
        self.candidates: Ints = ranking[~(decoder.committed | decoder.barred)[ranking]]
        self._floor = min(self.offers.consider(base).score, 0)
        self._staff = lru_cache(_REMEMBERED)(lambda key: self.offers.consider(self._recipe(key)))
        self._fits = lru_cache(_REMEMBERED)(lambda key: decoder.fits(self._recipe(key)))

    def staff(self, portfolio: Flags) -> Outcome:
        """Staff a portfolio, without the projects that do not fit. The best plan so far is offered."""
        self.offers.flush_if_due()
        return self._staff(portfolio.tobytes())

    def fits(self, portfolio: Flags) -> bool:
        return self._fits(portfolio.tobytes())

    def done_in(self, outcome: Outcome) -> Flags:
        """The portfolio that was staffed in the end, with the prerequisites that it pulled in."""
        return outcome.selected[self.candidates]

    def with_quotas(self, portfolio: Flags, preference: Ints) -> Flags:
        """A portfolio with the members that its groups lack. `preference` is a permutation of its places."""
        if not self._has_quotas:
            return portfolio
        wanted = np.zeros(len(self._decoder.committed), dtype=bool)
        wanted[self.candidates] = portfolio
        return portfolio | self._duties.among(self.candidates[preference], wanted)[self.candidates]

    def fitness(self, outcome: Outcome) -> float:
        """The score, which selection needs positive: counted from the duties' own if that is below 0."""
        return 0.0 if outcome.unmet else max(outcome.score - self._floor, 0.0)

    def _recipe(self, key: bytes) -> Recipe:
        portfolio = np.frombuffer(key, dtype=bool)
        order, base = np.concatenate((self._commitments, self.candidates[portfolio])), self._base
        return Recipe(order, base.delays, base.styles, task_keys=base.task_keys)


@contextmanager
def portfolios_of(search: Search) -> Iterator[Portfolios]:
    """The search gets its starting plan before, and the best portfolio's plan after."""
    search.adopt_start()
    portfolios = Portfolios(search)
    yield portfolios
    portfolios.offers.flush()
