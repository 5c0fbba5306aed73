"""A first plan, without a search."""

from collections.abc import Iterator

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Ints
from app.solve.core.search import Search
from app.solve.engines.greedy.decoder import Decoder, Recipe
from app.solve.engines.greedy.priorities import Duties, due_dates, merits
from app.solve.engines.greedy.tables import NONE, Style

_MOST_ATTEMPTS = 200


def first_plan(search: Search, decoder: Decoder | None = None) -> Plan | None:
    """Offer the plan that meets the duties and then takes each project that fits and pays, by merit."""
    decoder = decoder or Decoder(search.problem)
    ranking = np.argsort(-merits(search.problem), kind="stable")
    if (base := footing(search, decoder, ranking)) is None:
        return None
    optional = ~decoder.barred
    optional[base.order] = False
    order = np.concatenate((base.order, ranking[optional[ranking]]))
    return search.offer(decoder.plan(Recipe(order, base.delays, base.styles, optional, base.task_keys)))


def footing(search: Search, decoder: Decoder, ranking: Ints) -> Recipe | None:
    """A recipe for the duties alone that meets them all, if one is found."""
    for recipe in _attempts(search, decoder, ranking):
        if not (outcome := decoder.decode(recipe)).unmet and not outcome.refused:
            return recipe
        if search.stop.expired:
            break
    return None


def _attempts(search: Search, decoder: Decoder, ranking: Ints) -> Iterator[Recipe]:
    """Earliest due date first. Then what was left out moves to the front, and ever more is left to chance."""
    duties, random, count = Duties(decoder), search.random, len(ranking)
    ranking = ranking[np.argsort(due_dates(decoder)[ranking], kind="stable")]
    wanted = np.ones(count, dtype=bool)
    recipe = Recipe(ranking[duties.among(ranking, wanted)[ranking]])
    for attempt in range(_MOST_ATTEMPTS):
        yield recipe
        left_out = recipe.order[~decoder.decode(recipe).selected[recipe.order]]
        wanted[left_out] = False  # so that a group tries its other members
        ranking = np.concatenate((left_out, ranking[~np.isin(ranking, left_out)]))
        if attempt % 10 == 9:
            ranking, wanted = random.permutation(count), np.ones(count, dtype=bool)
        recipe = _shaken(decoder, ranking[duties.among(ranking, wanted)[ranking]], attempt, random)


def _shaken(decoder: Decoder, order: Ints, attempt: int, random: np.random.Generator) -> Recipe:
    chance, count, periods = attempt / _MOST_ATTEMPTS, len(decoder.committed), decoder.workspace.periods
    delays, styles = np.zeros(count, dtype=np.int64), np.full(count, NONE)
    delayed, restyled = (order[random.random(len(order)) < share] for share in (chance / 2, chance))
    delays[delayed] = random.integers(periods, size=len(delayed))
    styles[restyled] = random.integers(len(Style), size=len(restyled))
    due_first = decoder.task_order.due_first
    return Recipe(
        order, delays, styles, task_keys=due_first + chance * periods * random.random(len(due_first))
    )
