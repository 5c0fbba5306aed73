"""Projects, dates and teams chosen together, by ruin and recreate under simulated annealing.

A step takes a few projects, or some of their work, out of the plan. It then draws dates for each task and
gives each need to whoever offers it cheapest, where a new person on the project costs the price of a booking.
It never plans extra work, and proves nothing.

Read `state` first, for the terms. `steps` is the loop: `ruin`, then `recreate`, which calls `timing` for a
task, `staffing` for each of its demands, and `candidates` and `offers` for each person. `trial` keeps or
undoes the result.
"""

import math
from collections.abc import Callable

from app.model.measures import bookings
from app.model.plan import Plan
from app.solve.backends.jit.annealing import anneal_in_rounds
from app.solve.core.parallel import StopCheck, run_in_parallel
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines.teams.annealer import Annealer
from app.solve.engines.teams.building import Builder
from app.solve.engines.teams.exchange import Exchange
from app.solve.engines.teams.likeness import Likeness
from app.solve.engines.teams.tuning import Tuning

__all__ = ["Teams", "warm_up"]


class Teams:
    """The search for teams, on two cores. It offers its plans to `search`, and keeps near its baseline."""

    def __init__(self, search: Search, tuning: Tuning | None = None) -> None:
        self._search, tuning = search, tuning or Tuning()
        builder, exchange = Builder(search.problem, search.limits, tuning), Exchange(tuning.exchanges)
        # A score that is proven optimal must not fall, so there likeness only breaks ties.
        typical_worth = builder.typical_worth * (tuning.tie_break * 100 if search.status == "optimal" else 1)
        self._likeness = Likeness(search.problem, search.baseline, typical_worth) if search.baseline else None
        # Displacing pays where bookings are cheap and time is short, so one core does more of it.
        tunings = (
            tuning,
            tuning._replace(displacing=tuning.urgent_displacing, displacements=2 * tuning.displacements),
        )
        self._first, self._second = (
            Annealer(search, builder, self._likeness, exchange, int(search.random.integers(2**31)), each)
            for each in tunings
        )
        self._tuning = tuning
        self._found: list[Plan] = []

    def draft(self) -> None:
        """Offer a first plan: what can be kept of the baseline or the start, and whatever else fits."""
        start, baseline = self._search.start, self._search.baseline
        if earlier := baseline or start:
            self._first.take_up(earlier)
        self._first.construct()
        if baseline and start and start is not baseline:
            self._second.take_up(start)
        else:
            self._second.continue_from(self._first)
        self._offer(self._first)

    def find_a_plan(self, stop: Stop) -> None:
        """Search only until some plan keeps every rule."""
        self.draft()
        if not self._search.plans:
            self._first.descend(stop.until(lambda: self._first.objective > -math.inf))
            self._offer(self._first)

    def anneal(self, stop: Stop, first_job: Callable[[Stop], None] = lambda stop: None) -> None:
        """The second core does `first_job`, such as proving a bound, before it joins in."""
        search, tuning = self._search, self._tuning
        # A counted search has a round for each iteration, so its rounds stay short.
        growth = tuning.longest_round if stop.iterations is None else 2

        def second_core(should_stop: StopCheck) -> None:
            first_job(stop.until(lambda: should_stop() or search.done))
            anneal_in_rounds(search, self._second, should_stop, growth)

        with search.stopping_at(stop):
            run_in_parallel(
                search,
                second_core,
                lambda: anneal_in_rounds(
                    search,
                    self._first,
                    lambda: self._first.fruitless_rounds >= tuning.patience and bool(search.plans),
                    growth,
                ),
            )
        search.thorough |= self._first.thorough
        self._offer(max(self._first, self._second, key=lambda each: each.objective))

    def polish(self, plan: Plan, stop: Stop) -> None:
        """Look near a plan for one as good that has fewer bookings, earlier dates or more of the baseline."""
        self._found.append(plan)
        self._second.take_up(plan)
        self._second.descend(stop)
        self._offer(self._second)

    def settle(self, least: float) -> None:
        """With a baseline, keep the best plan by score plus likeness, among those that score `least`."""
        search, likeness = self._search, self._likeness
        if likeness is None or (best := search.best) is None:
            return
        least = best.measures.score if search.status == "optimal" else least
        plans = [plan for plan in self._found if plan.measures.score >= least - 1e-9 * abs(least)]
        search.settle_for(max([*plans, best], key=lambda plan: plan.measures.score + likeness.of(plan)))

    def _offer(self, annealer: Annealer) -> None:
        plan, best = annealer.plan(), self._search.best
        ties = plan and best and len(bookings(self._search.workspace, plan)) <= best.measures.bookings
        if plan and (checked := self._search.offer(plan, ties=bool(ties))):
            self._found.append(checked)


def warm_up() -> None:
    people = [{"id": "E", "skills": {"S": 1}}]
    Teams(Search(warmup_workspace({"work": {"S": 1}}, skills=[{"id": "S"}], people=people), Stop())).draft()
