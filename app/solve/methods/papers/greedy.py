"""The greedy procedure of Gutjahr et al., "Competence-driven project portfolio selection, scheduling and
staff assignment" (after Figure 1, with the additional constraints).

The figure loops over skills, people and then tasks, and ranks people by efficiency. The decoder takes one
task at a time, as links require, and ranks its sources by cost first.

The paper's procedure staffs a given portfolio. As a method of its own, it adds projects by falling value,
staffs the portfolio anew each time, and keeps the project if everything fits and the score does not fall.
Projects that bring a missed skill target nearer are added before all others. An iteration is one project.
"""

import numpy as np

from app.model.base import Record
from app.solve.arrays import Flags, Ints
from app.solve.core.search import Search
from app.solve.engines.greedy import Outcome, warm_up
from app.solve.engines.greedy.portfolios import Portfolios, portfolios_of

__all__ = ["Parameters", "run", "warm_up"]


class Parameters(Record):
    pass


def run(search: Search, parameters: Parameters) -> None:
    with portfolios_of(search) as portfolios:
        values = search.problem.worth.value[portfolios.candidates].max(axis=1)
        by_value = np.argsort(-values, kind="stable")
        chosen, best = _for_targets(search, portfolios, by_value)
        others = by_value[~chosen[by_value]]
        for place, _ in zip(others, search.iterations(), strict=False):
            chosen[place] = True
            trial = portfolios.with_quotas(chosen, by_value)
            outcome = portfolios.staff(trial) if portfolios.fits(trial) else None
            if outcome and (-outcome.violation, outcome.score) >= (-best.violation, best.score):
                best = outcome
            else:
                chosen[place] = False


def _for_targets(search: Search, portfolios: Portfolios, by_value: Ints) -> tuple[Flags, Outcome]:
    """The portfolio to start from: empty, but for projects whose practice a skill target needs."""
    chosen = np.zeros(len(by_value), dtype=bool)
    best = portfolios.staff(portfolios.with_quotas(chosen, by_value))
    for place in by_value:
        if not best.shortfall or search.stop.expired:
            break
        chosen[place] = True
        outcome = portfolios.staff(portfolios.with_quotas(chosen, by_value))
        if not outcome.refused and outcome.violation < best.violation:
            best = outcome
        else:
            chosen[place] = False
    return chosen, best
