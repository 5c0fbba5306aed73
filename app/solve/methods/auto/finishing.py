"""Among plans that score the same, prefer the one with fewer bookings, and then the earlier and steadier."""

import math

from app.model.plan import MEASURES, Plan
from app.model.workspace import Goal
from app.solve.core import coverage
from app.solve.core.features import LEARNING, features_in
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared import tidy
from app.solve.engines.shared.improvement.pooled_bound import least_teams
from app.solve.engines.shared.milp.proof import prove
from app.solve.engines.teams import Teams
from app.solve.methods.auto import shared_staffing

SHARE = 0.05  # of the time limit
_MIN_SECONDS = 0.5  # seconds: the least that finishing asks for, and the most once the search is cancelled


def finish(search: Search) -> None:
    """Works in what is left of the search's time. A search that was stopped still has a moment."""
    staffed = any(plan.measures.bookings for plan in search.plans)
    if staffed and search.baseline and not search.front:
        return  # likeness to the baseline has broken the ties
    whole, used = search.stop, features_in(search.workspace).keys()
    seconds = _MIN_SECONDS if whole.cancelled() else max(SHARE * whole.seconds, _MIN_SECONDS)
    stop: Stop = Stop(
        min(seconds if whole.iterations is None else math.inf, whole.seconds - whole.taken),
        whole.iterations,
        cancelled=lambda: whole.cancelled() and stop.taken > _MIN_SECONDS,
    )
    small = not used & LEARNING and shared_staffing.size_of(search.problem) <= shared_staffing.TUNING.small
    with search.stopping_at(stop):
        if small and (plan := _overstaffed(search)):
            _fewest_bookings(search, plan)
        if used <= coverage.TIDYING:
            tidy.tidy(
                search, stop if small or search.front or not staffed else stop.within(stop.remaining / 2)
            )
        if not (small or stop.expired) and (plan := _overstaffed(search)):
            Teams(search).polish(plan, stop.within(0.7 * stop.remaining))


def _overstaffed(search: Search) -> Plan | None:
    """The best plan, if its projects could have fewer bookings."""
    if search.front or (plan := search.best) is None or not plan.measures.bookings:
        return None
    least = least_teams(search.problem)[[search.problem.project_index[each] for each in plan.selected]]
    return plan if plan.measures.bookings > least.sum() else None


def _fewest_bookings(search: Search, plan: Plan) -> None:
    goal = search.workspace.goal
    if goal.bookings:
        return
    limits = search.limits | {name: plan.measures[name] for name in MEASURES if getattr(goal, name)}
    only_bookings = Goal(**{name: float(name == "bookings") for name in MEASURES})
    tied = Search(
        search.workspace.replace(goal=only_bookings),
        search.stop.within(search.stop.remaining / 2),
        limits=limits,
    )
    prove(tied)
    if tied.best and tied.best.measures.bookings < plan.measures.bookings:
        search.offer(tied.best, ties=True)
