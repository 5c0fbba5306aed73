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
from app.solve.core.search import Search
from app.solve.engines.greedy import warm_up
from app.solve.engines.greedy.portfolios import portfolios_of

__all__ = ["Parameters", "run", "warm_up"]


class Parameters(Record):
    pass


def run(search: Search, parameters: Parameters) -> None:
    with portfolios_of(search) as portfolios:
        values = search.problem.worth.value[portfolios.candidates].max(axis=1)
        by_value = np.argsort(-values, kind="stable")
        chosen = np.zeros(len(values), dtype=bool)
        best = portfolios.staff(portfolios.with_quotas(chosen, by_value))
        for place in by_value:  # first those whose practice a skill target needs
            if not best.shortfall or search.stop.expired:
                break
            chosen[place] = True
            outcome = portfolios.staff(portfolios.with_quotas(chosen, by_value))
            chosen[place] = not outcome.refused and outcome.violation < best.violation
            best = outcome if chosen[place] else best
        others = by_value[~chosen[by_value]]
        for place, _ in zip(others, search.iterations(), strict=False):
            chosen[place] = True
            trial = portfolios.with_quotas(chosen, by_value)
            outcome = portfolios.staff(trial) if portfolios.fits(trial) else None
            if outcome and (-outcome.violation, outcome.score) >= (-best.violation, best.score):
                best = outcome
            else:
                chosen[place] = False
