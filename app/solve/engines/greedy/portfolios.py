"""The lower level of Gutjahr et al.: any portfolio is staffed in one fixed order, earliest due date first."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

import numpy as np

from app.solve.arrays import Flags, Ints
from app.solve.core.search import Search
from app.solve.engines.greedy.climbing import climb
from app.solve.engines.greedy.construction import by_merit, find_decoder
from app.solve.engines.greedy.decoder import Decoder, Encoding, Outcome
from app.solve.engines.greedy.offers import Offers
from app.solve.engines.greedy.priorities import MandatoryProjects, due_dates

_CACHE_SIZE = 2**15  # cached portfolios; a converged colony or population repeats itself


class Portfolios:
    """A portfolio is a flag for each of `candidates`, the open projects in the order of staffing.

    Commitments come before them all. Members of groups with a minimum come first among them, and merit
    breaks ties between due dates. For small teams merit alone decides, and with `climbs` a short search then
    improves that order. `head_start` is the portfolio that it ends with, or else None.
    """

    def __init__(self, search: Search, *, climbs: bool = False) -> None:
        decoder, base = find_decoder(search, _ranking)
        self._decoder, self._mandatory, ranking = decoder, MandatoryProjects(decoder), _ranking(decoder)
        self._has_quotas = bool(self._mandatory.in_quota.any())
        self.offers = Offers(search, decoder)
        base = base or Encoding(ranking[decoder.committed[ranking]])
        self._floor, climbed = min(self.offers.consider(base).score, 0), None
        if climbs and decoder.small_teams:
            base, climbed = climb(search, self.offers, by_merit(decoder, base), len(base.order))
            ranking = base.order
        self._base, self._commitments = base, base.order[decoder.committed[base.order]]
        self.candidates: Ints = ranking[~(decoder.committed | decoder.barred)[ranking]]
        self.head_start = None if climbed is None else self.done_in(climbed)
        self._least_fitness = 1e-9 if any(skill.target for skill in search.workspace.skills) else 0.0
        self._staff = lru_cache(_CACHE_SIZE)(lambda key: self.offers.consider(self._encoding(key)))
        self._fits = lru_cache(_CACHE_SIZE)(lambda key: decoder.fits(self._encoding(key)))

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
        return portfolio | self._mandatory.among(self.candidates[preference], wanted)[self.candidates]

    def fitness(self, outcome: Outcome) -> float:
        """The score, made non-negative by counting from the mandatory projects' score if that is below 0.

        A portfolio that misses a skill target ranks below all that meet them, by how near it comes.
        """
        if outcome.unmet:
            return 0.0
        if outcome.shortfall:
            return self._least_fitness / (1 + 100 * outcome.shortfall)
        return max(outcome.score - self._floor, self._least_fitness)

    def _encoding(self, key: bytes) -> Encoding:
        portfolio = np.frombuffer(key, dtype=bool)
        order, base = np.concatenate((self._commitments, self.candidates[portfolio])), self._base
        return Encoding(order, base.delays, base.styles, task_keys=base.task_keys)


def _ranking(decoder: Decoder) -> Ints:
    dates = np.zeros(len(decoder.merits)) if decoder.small_teams else due_dates(decoder)
    return np.lexsort((-decoder.merits, dates, ~MandatoryProjects(decoder).in_quota))


@contextmanager
def portfolios_of(search: Search, *, climbs: bool = False) -> Iterator[Portfolios]:
    """Adopt the search's warm start on entry, and offer the best portfolio's plan on exit."""
    search.adopt_start()
    portfolios = Portfolios(search, climbs=climbs)
    yield portfolios
    portfolios.offers.flush()
