"""Single-objective annealing, restarted from the best plan that any thread has found."""

import numpy as np

from app.model.measures import project_span
from app.model.plan import MEASURES, SIGN, Plan
from app.model.tolerance import at_least
from app.solve.arrays import Floats, Table
from app.solve.core.search import Search
from app.solve.engines.dedicated.annealing import TUNING, Chain
from app.solve.engines.dedicated.genes import genes_of, plan_of
from app.solve.engines.dedicated.tables import Layout


class ScoreAnnealer:
    """The `Annealer` for the score. `seeds` are warm starts, to which another thread may add."""

    first_acceptance, last_acceptance, max_round_factor = 0.2, TUNING.last_acceptance, 400

    def __init__(self, chain: Chain, layout: Layout, seeds: list[Plan]) -> None:
        self._chain, self._layout, self._seeds = chain, layout, seeds
        self._genes = genes_of(layout, Plan())
        self.first_steps, self.step_cost = 50 * len(layout.jobs), chain.step_cost

    @property
    def best_score(self) -> float:
        pool = self._chain.pool
        return float(pool.points[0, 0]) if pool.size else -np.inf

    def begin(self, steps: int, plan: Plan | None) -> None:
        """Alternate low and high starting temperatures, each round from the best plan so far."""
        self.first_acceptance = 0.02 if self.first_acceptance > 0.02 else 0.2
        if plan := (self._seeds.pop() if self._seeds else plan or self._chain.search.best):
            self._genes = genes_of(self._layout, plan)

    def advance(self, steps: int, state: Table) -> None:
        chain = self._chain
        chain.advance(self._genes, chain.pool.axes[0], floors(chain.search), steps, state)

    def plan(self) -> Plan | None:
        return plan_of(self._layout, self._chain.pool.genes[0])


def floors(search: Search) -> Floats:
    """The search's limits by measure, signed so that higher is better."""
    return np.array(
        [SIGN[name] * search.limits[name] if name in search.limits else -np.inf for name in MEASURES]
    )


def offer_retimed(search: Search, layout: Layout, plan: Plan) -> None:
    """Offer a CP-SAT plan with exact times and idle time removed, and as it is if waiting added value."""
    retimed = plan_of(layout, genes_of(layout, plan))
    if retimed:
        search.offer(retimed)
    problem, numbers = search.problem, (search.problem.project_index[each] for each in plan.selected)
    value = sum(problem.worth.at(each, project_span(plan, problem.projects[each])[1]) for each in numbers)
    if not retimed or not at_least(retimed.measures.value, value):
        search.offer(plan)
