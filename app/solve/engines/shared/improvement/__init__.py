"""`auto` for shared staffing with people.

A small program is solved directly. Otherwise a greedy plan comes first. Then one core runs improvement
operators, guided by the linear relaxation, while the other proves a bound and joins in once a proof of
optimality is out of reach.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from app.model.limits import model_size
from app.model.plan import Plan
from app.solve.backends.highs.program import Program
from app.solve.core import coverage
from app.solve.core.features import Feature, features_in
from app.solve.core.parallel import StopCheck, run_in_parallel
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.engines import greedy
from app.solve.engines.shared import annealing
from app.solve.engines.shared.improvement import bounds
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.improvement.scheduler import Scheduler
from app.solve.engines.shared.milp import Model, Scope


class Tuning(NamedTuple):
    """Sizes at which the search changes its first steps."""

    small_entries: int = 3000  # a program this small is solved sooner than a compiled loop is loaded
    small_nodes: int = 500  # branch-and-bound nodes for that first attempt
    small_share: float = 0.25  # and its share of the time
    large_cells: int = 20_000  # a workspace this large gets a greedy plan before its program is built


TUNING = Tuning()


def improve(search: Search, find_a_plan: Callable[[], None] = lambda: None) -> None:
    """Search for the best plan and a bound, on two cores, until the search is done.

    Args:
        search: A single-goal search on a workspace with shared staffing. It receives the plans and proofs.
        find_a_plan: Another way to a first plan, for when the greedy one cannot place the must-dos.
    """
    search.adopt_start()
    seeds = search.random.integers(2**31, size=2).tolist()
    greedy_plan = cache(partial(_greedy_plan, search))
    find_a_plan = cache(find_a_plan)
    if not search.plans and model_size(search.workspace) > TUNING.large_cells and not greedy_plan():
        find_a_plan()
    try:
        best = Incumbent(search, Model(search.problem, Scope(search.limits), search.stop))
    except OutOfTimeError:
        return
    stop = search.stop.until(lambda: search.done)
    scheduler = Scheduler(best, stop, seeds[0])
    if search.start:
        scheduler.restaff(search.start)
    if len(best.plain.entries.row) <= TUNING.small_entries:
        trial = stop.within(TUNING.small_share * stop.remaining)
        bounds.branch(best, trial, stop, TUNING.small_nodes)
    if not search.done and not search.plans and (plan := greedy_plan()) and not search.plans:
        scheduler.restaff(plan)
    if not search.done and not search.plans:
        find_a_plan()
    if search.done:
        return

    def explore() -> None:
        if search.start:
            scheduler.adapt(search.start)
        scheduler.work(1)
        if search.best and search.best.measures.score > best.score + 1e-6 * abs(search.best.measures.score):
            scheduler.restaff(search.best)
        scheduler.work(stop.iterations)
        # With no operator left to run, returning now would cut short the other core's proof.
        if best.values is None or (scheduler.idle and not best.model.learns):
            bounds.branch(best, stop, stop)

    def prove(should_stop: StopCheck) -> None:
        stop = search.stop.until(lambda: should_stop() or search.done)
        scheduler = Scheduler(best, stop, seeds[1])
        bounds.relax(best, stop)
        scheduler.work(1)
        bounds.branch_if_promising(best, stop)
        scheduler.work(stop.iterations)

    run_in_parallel(search, prove, explore)


def warm_up() -> None:
    greedy.warm_up()
    annealing.warm_up()
    Relaxation(Program().matrix()).converge(0, 1, Stop())


def _greedy_plan(search: Search) -> Plan | None:
    """A greedy plan. The decoder ignores skill targets, so with any it is only a schedule to restaff."""
    workspace = search.workspace
    if not features_in(workspace).keys() <= coverage.GREEDY | {Feature.TARGET}:
        return None
    if not any(skill.target for skill in workspace.skills):
        return greedy.first_plan(search)
    skills = [skill.replace(target=None) for skill in workspace.skills]
    return greedy.first_plan(Search(workspace.replace(skills=skills), search.stop, seed=search.seed))
