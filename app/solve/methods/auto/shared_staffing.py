"""Which engine gets the time where people share theirs among tasks.

Without rules on teams, staffing is a flow, and the linear programs of `engines.shared` find the best plans.
With them, those programs grow too large to solve, and the search for teams does better.
"""

import math
from functools import partial
from typing import NamedTuple

from app.solve.core.features import LEARNING, Feature, features_in
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.engines.shared import improvement
from app.solve.engines.shared.improvement.pooled_bound import prove_pooled_bound
from app.solve.engines.teams import Teams
from app.solve.problem import Problem

# With any of these, the search for teams goes first.
_TEAMS_LEAD = {Feature.BOOKINGS_GOAL, Feature.MAX_PROJECTS, Feature.MIN_ALLOCATION, Feature.UNEVENNESS}
_TEAM_SIZES = {Feature.MAX_PEOPLE, Feature.ONE_ROLE}


class Tuning(NamedTuple):
    """Sizes count the ways to book someone: a person, a task's skill and a period. Shares are of the time."""

    small: int = 300  # the whole program is likely to be solved in a moment
    medium: int = 4000  # it is worth improving the teams' plan by solving parts of that program
    large: int = 40_000  # beyond it, that program is too slow to give any plan
    wide_gap: float = 0.3  # between the first teams' plan and the bound, at which the programs join in
    teams_first: float = 0.6  # in a medium workspace
    teams_trial: float = 0.05  # where either engine may be the better one
    program_first: float = 0.5  # where a baseline is then mended, to see which is the better
    last_polish: float = 0.05


TUNING = Tuning()


def improve(search: Search) -> None:
    """Leaves the best plan in `search`; with a baseline, the best once likeness to that counts."""
    started = search.adopt_start()
    used, size = features_in(search.workspace).keys(), size_of(search.problem)
    capped = bool(used & _TEAM_SIZES) and size > TUNING.medium
    if (
        used & _TEAMS_LEAD
        or "bookings" in search.limits
        or (capped and (search.baseline or not used & LEARNING))
    ):
        teams = _teams_first(search, size)
    elif capped:
        teams = _try_both(search)
    elif search.baseline:
        teams = _programs_first(search, size)
    else:
        improvement.improve(
            search,
            lambda: Teams(search).find_a_plan(search.stop.within(TUNING.teams_trial * search.stop.seconds)),
        )
        return
    if search.baseline and search.best:
        teams = teams if teams and search.status != "optimal" else Teams(search)
        teams.polish(search.best, search.stop.within(TUNING.last_polish * search.stop.seconds))
        teams.settle(started.measures.score if started else -math.inf)


def _teams_first(search: Search, size: int) -> Teams | None:
    stop = search.stop
    if size <= TUNING.small:
        _programs(search, stop.within(stop.remaining / 3))
    if search.done:
        return None
    teams = Teams(search)
    teams.draft()
    # Only the whole program can show that the rules on teams leave no plan.
    share = TUNING.teams_first if size <= TUNING.medium else 1 - TUNING.last_polish * bool(search.baseline)
    deadline_for_a_plan = stop.within(TUNING.teams_first * stop.remaining)
    annealing = stop.within(share * stop.remaining).until(
        lambda: deadline_for_a_plan.expired and not search.plans
    )
    teams.anneal(annealing, partial(_bound_and_perhaps_programs, search, size))
    if size <= TUNING.medium or not search.plans:
        _programs(search, stop.within((1 - 2 * TUNING.last_polish * bool(search.baseline)) * stop.remaining))
    return teams


def _try_both(search: Search) -> Teams:
    """Learning can reward what only the programs see: the right amount of practice for each person."""
    stop, teams = search.stop, Teams(search)
    teams.draft()
    teams.anneal(stop.within(TUNING.teams_trial * stop.remaining))
    _programs_alone(search, stop)
    return teams


def _bound_and_perhaps_programs(search: Search, size: int, stop: Stop) -> None:
    """The second core's first job. Far below the bound, the teams are likely to be the wrong engine."""
    prove_pooled_bound(search, stop)
    if search.baseline or search.bound is None or not TUNING.medium < size <= TUNING.large or stop.expired:
        return
    if best := search.best:
        reached = best.measures.score + search.workspace.goal.bookings * best.measures.bookings
        if search.bound - reached > TUNING.wide_gap * max(abs(search.bound), abs(reached)):
            _programs_alone(search, stop)


def _programs_alone(search: Search, stop: Stop) -> None:
    """As if no other engine had run, since a start from the teams' plan would hold them near it."""
    programs = search.subsearch(stop.remaining, start=search.start, seed=search.seed)
    with programs.stopping_at(stop):
        improvement.improve(programs)
    if programs.status == "infeasible":
        search.prove_infeasible(*programs.reasons)
    elif programs.bound is not None:
        search.prove_bound(programs.bound)


def _programs_first(search: Search, size: int) -> Teams | None:
    stop, teams = search.stop, None
    if size > TUNING.small:
        teams = Teams(search)
        teams.draft()
    _programs(search, stop.within(TUNING.program_first * stop.remaining), afresh=True)
    if not search.plans:
        _programs(search, stop)
    elif not search.done:
        if teams is None:
            teams = Teams(search)
            teams.draft()
        teams.anneal(stop.within((1 - 2 * TUNING.last_polish) * stop.remaining))
    return teams


def _programs(search: Search, stop: Stop, *, afresh: bool = False) -> None:
    if search.done:
        return
    start = search.start
    search.start = start if afresh else search.best or start
    with search.stopping_at(stop):
        improvement.improve(search)
    search.start = start


def size_of(problem: Problem) -> int:
    windows = problem.timing.windows
    return sum(
        len(demand.sources.holdings) * max(int(windows[task].latest_end - windows[task].earliest_start), 0)
        for task, demands in problem.demands.items()
        for demand in demands
    )
