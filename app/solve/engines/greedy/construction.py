"""A first plan, without a search."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from app.model.plan import Plan
from app.solve.arrays import Ints
from app.solve.core.search import Search
from app.solve.engines.greedy.decoder import Decoder, Encoding
from app.solve.engines.greedy.priorities import MandatoryProjects, due_dates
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
    if (base := mandatory_encoding(search, decoder, np.argsort(-decoder.merits, kind="stable"))) is None:
        return None
    encoding = by_merit(decoder, base)
    return None if decoder.decode(encoding).violation else search.offer(decoder.plan(encoding))


def by_merit(decoder: Decoder, base: Encoding) -> Encoding:
    """After the projects of `base`, the others by merit. They must pay, unless a target is then missed."""
    ranking, optional = np.argsort(-decoder.merits, kind="stable"), ~decoder.barred
    optional[base.order] = False
    encoding = replace(base, order=np.concatenate((base.order, ranking[optional[ranking]])))
    paying = replace(encoding, must_pay=optional)
    return encoding if decoder.decode(paying).shortfall else paying


def find_decoder(search: Search, ranking: Callable[[Decoder], Ints]) -> tuple[Decoder, Encoding | None]:
    """A decoder for a search, and its `mandatory_encoding` for the given order of projects.

    The paper's styles fill a team with the first people that they meet. Where that leaves no room under
    `max_people`, or bookings are traded off, the styles for small teams take over.
    """
    problem = search.problem
    decoder = Decoder(problem, small_teams=True if "bookings" in search.front else None)
    base = mandatory_encoding(search, decoder, ranking(decoder))
    if base or decoder.small_teams or all(task.max_people is None for task in problem.tasks):
        return decoder, base
    decoder = Decoder(problem, small_teams=True)
    return decoder, mandatory_encoding(search, decoder, ranking(decoder))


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
