"""Annealing toward the best score, from the best plan that any thread has."""

import numpy as np

from app.model.measures import project_span
from app.model.plan import MEASURES, SIGN, Plan
from app.model.tolerance import at_least
from app.solve.arrays import Floats, Table
from app.solve.core.search import Search
from app.solve.engines.dedicated.annealing import COLD, Walker
from app.solve.engines.dedicated.genes import genes_of, plan_of
from app.solve.engines.dedicated.tables import Layout


class BestScore:
    """`seeds` are plans to start from, which may break rules. Another thread may add to them."""

    hot, cold, longest = 0.2, COLD, 400

    def __init__(self, walker: Walker, layout: Layout, seeds: list[Plan]) -> None:
        self._walker, self._layout, self._seeds = walker, layout, seeds
        self._genes = genes_of(layout, Plan())
        self.first_steps, self.size = 50 * len(layout.jobs), walker.size

    @property
    def record(self) -> float:
        pool = self._walker.pool
        return float(pool.points[0, 0]) if pool.size else -np.inf

    def begin(self, steps: int, plan: Plan | None) -> None:
        """Cool and hot rounds take turns, each from the best plan so far."""
        self.hot = 0.02 if self.hot > 0.02 else 0.2
        if plan := (self._seeds.pop() if self._seeds else plan or self._walker.search.best):
            self._genes = genes_of(self._layout, plan)

    def advance(self, steps: int, state: Table) -> None:
        walker = self._walker
        walker.advance(self._genes, walker.pool.axes[0], floors(walker.search), steps, state)

    def plan(self) -> Plan | None:
        return plan_of(self._layout, self._walker.pool.genes[0])


def floors(search: Search) -> Floats:
    """The search's limits by measure, signed so that higher is better."""
    return np.array(
        [SIGN[name] * search.limits[name] if name in search.limits else -np.inf for name in MEASURES]
    )


def offer_retimed(search: Search, layout: Layout, plan: Plan) -> None:
    """Offer a plan of CP-SAT's with exact times and no needless waits, unless its waits have a purpose."""
    retimed = plan_of(layout, genes_of(layout, plan))
    if retimed:
        search.offer(retimed)
    problem, numbers = search.problem, (search.problem.project_index[each] for each in plan.selected)
    value = sum(problem.worth.at(each, project_span(plan, problem.projects[each])[1]) for each in numbers)
    if not retimed or not at_least(retimed.measures.value, value):
        search.offer(plan)
