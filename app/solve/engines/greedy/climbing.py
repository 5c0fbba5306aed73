"""A short hill climb over the order and the styles of projects, for methods that then keep both fixed.

In small teams the first projects get the best people, so the order decides much of a portfolio's score.
"""

from dataclasses import replace

import numpy as np

from app.solve.core.search import Search
from app.solve.engines.greedy.decoder import Encoding, Outcome
from app.solve.engines.greedy.offers import Offers
from app.solve.engines.greedy.tables import NONE, Style

_SHARE = 0.3  # of the time that is left
_STEPS_PER_PROJECT = 60
_RESTYLE = 0.3  # the share of steps that change a style; the others move a project


def climb(search: Search, offers: Offers, encoding: Encoding, mandatory: int) -> tuple[Encoding, Outcome]:
    """Keep each random change that is no worse. The first `mandatory` projects of the order stay first."""
    stop, outcome = search.stop.within(_SHARE * search.stop.remaining), offers.consider(encoding)
    steps = min(_STEPS_PER_PROJECT, stop.iterations or _STEPS_PER_PROJECT) * len(encoding.order)
    for _ in range(steps):
        if stop.expired:
            break
        changed = _changed(encoding, len(outcome.selected), mandatory, search.random)
        trial = offers.consider(changed)
        if (-trial.violation, trial.score) >= (-outcome.violation, outcome.score):
            encoding, outcome = changed, trial
    return encoding, outcome


def _changed(encoding: Encoding, projects: int, mandatory: int, random: np.random.Generator) -> Encoding:
    order = encoding.order
    place = random.integers(len(order))
    if random.random() < _RESTYLE:
        styles = np.full(projects, NONE) if encoding.styles is None else encoding.styles.copy()
        styles[order[place]] = random.integers(NONE, len(Style))
        return replace(encoding, styles=styles)
    other = random.integers(mandatory) if place < mandatory else random.integers(mandatory, len(order))
    return replace(encoding, order=np.insert(np.delete(order, place), other, order[place]))
