"""A first plan, without a search."""

from collections.abc import Iterator

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Ints
from app.solve.core.search import Search
from app.solve.engines.greedy.decoder import Decoder, Encoding
from app.solve.engines.greedy.priorities import MandatoryProjects, due_dates, merits
from app.solve.engines.greedy.tables import NONE

_MAX_ATTEMPTS = 200


def first_plan(search: Search, decoder: Decoder | None = None) -> Plan | None:
    """Offer a plan with the mandatory projects, and then each project that fits and pays, by merit.

    Args:
        search: Supplies the problem, the random numbers and the time limit, and receives the plan.
        decoder: A decoder for the same problem to reuse. By default a new one is built.

    Returns the checked plan, or None if no schedule was found for the mandatory projects, or a skill
    target is missed.
    """
    decoder = decoder or Decoder(search.problem)
    ranking = np.argsort(-merits(search.problem), kind="stable")
    if (base := mandatory_encoding(search, decoder, ranking)) is None:
        return None
    optional = ~decoder.barred
    optional[base.order] = False
    order = np.concatenate((base.order, ranking[optional[ranking]]))
    for must_pay in (optional, None):  # a skill target may need the practice that a loss-making project gives
        encoding = Encoding(order, base.delays, base.styles, must_pay, base.task_keys)
        if not decoder.decode(encoding).violation:
            return search.offer(decoder.plan(encoding))
    return None


def mandatory_encoding(search: Search, decoder: Decoder, ranking: Ints) -> Encoding | None:
    """A decoder input that places all mandatory projects and no others, if one is found."""
    for encoding in _attempts(search, decoder, ranking):
        if not (outcome := decoder.decode(encoding)).unmet and not outcome.refused:
            return encoding
        if search.stop.expired:
            break
    return None


def _attempts(search: Search, decoder: Decoder, ranking: Ints) -> Iterator[Encoding]:
    """Yield inputs to try: earliest due date first, then with unplaced projects first and more noise."""
    mandatory, random, count = MandatoryProjects(decoder), search.random, len(ranking)
    ranking = ranking[np.argsort(due_dates(decoder)[ranking], kind="stable")]
    wanted = np.ones(count, dtype=bool)
    encoding = Encoding(ranking[mandatory.among(ranking, wanted)[ranking]])
    for attempt in range(_MAX_ATTEMPTS):
        yield encoding
        left_out = encoding.order[~decoder.decode(encoding).selected[encoding.order]]
        wanted[left_out] = False  # so that a group tries its other members
        ranking = np.concatenate((left_out, ranking[~np.isin(ranking, left_out)]))
        if attempt % 10 == 9:
            ranking, wanted = random.permutation(count), np.ones(count, dtype=bool)
        encoding = _perturbed(decoder, ranking[mandatory.among(ranking, wanted)[ranking]], attempt, random)


def _perturbed(decoder: Decoder, order: Ints, attempt: int, random: np.random.Generator) -> Encoding:
    """Randomise delays, styles and the task order, more so in later attempts."""
    chance, count, periods = attempt / _MAX_ATTEMPTS, len(decoder.committed), decoder.workspace.periods
    delays, styles = np.zeros(count, dtype=np.int64), np.full(count, NONE)
    delayed, restyled = (order[random.random(len(order)) < share] for share in (chance / 2, chance))
    delays[delayed] = random.integers(periods, size=len(delayed))
    styles[restyled] = random.integers(decoder.style_count, size=len(restyled))
    due_first = decoder.task_order.due_first
    return Encoding(
        order, delays, styles, task_keys=due_first + chance * periods * random.random(len(due_first))
    )
