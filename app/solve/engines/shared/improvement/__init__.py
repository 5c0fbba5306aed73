"""`auto` for shared staffing with people.

A small program is simply solved. Otherwise a constructive plan comes first. Then one core looks for better
plans, guided by a relaxation, while the other proves a bound and joins in once no proof is in sight.
"""

from functools import cache, partial

from app.model.limits import model_size
from app.model.plan import Plan
from app.solve.backends.highs.program import Program
from app.solve.core.parallel import StopCheck, run_in_parallel
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.engines import greedy
from app.solve.engines.shared import annealing
from app.solve.engines.shared.improvement import bounds
from app.solve.engines.shared.improvement.incumbent import Incumbent
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.improvement.scheduler import Crew
from app.solve.engines.shared.milp import Model, Scope

_SMALL = 3000  # entries of a program that is solved sooner than a compiled loop is loaded
_SMALL_NODES, _SMALL_SHARE = 500, 0.25
_LARGE = 20_000  # cells of a workspace whose program takes so long to write that a plan must come first


def improve(search: Search) -> None:
    search.adopt_start()
    seeds = search.random.integers(2**31, size=2).tolist()
    drafted = cache(partial(_draft, search))
    if not search.plans and model_size(search.workspace) > _LARGE:
        drafted()
    try:
        best = Incumbent(search, Model(search.problem, Scope(search.limits), search.stop))
    except OutOfTimeError:
        return
    stop = search.stop.until(lambda: search.done)
    crew = Crew(best, stop, seeds[0])
    if search.start:
        crew.take_up(search.start)
    if len(best.plain.entries.row) <= _SMALL:
        trial = stop.within(_SMALL_SHARE * stop.remaining)
        bounds.branch(best, trial, stop, _SMALL_NODES)
    if not search.done and not search.plans and (draft := drafted()) and not search.plans:
        crew.take_up(draft)
    if search.done:
        return

    def explore() -> None:
        if search.start:
            crew.adapt(search.start)
        crew.work(1)
        if search.best and search.best.measures.score > best.score + 1e-6 * abs(search.best.measures.score):
            crew.take_up(search.best)
        crew.work(stop.iterations)
        # With no engine left to run, the other core's proof must not be cut short by this one's return.
        if best.values is None or (crew.idle and not best.model.learns):
            bounds.branch(best, stop, stop)

    def prove(over: StopCheck) -> None:
        stop = search.stop.until(lambda: over() or search.done)
        crew = Crew(best, stop, seeds[1])
        bounds.relax(best, stop)
        crew.work(1)
        bounds.branch_if_hopeful(best, stop)
        crew.work(stop.iterations)

    run_in_parallel(search, prove, explore)


def warm_up() -> None:
    greedy.warm_up()
    annealing.warm_up()
    Relaxation(Program().matrix()).settle(0, 1, Stop())


def _draft(search: Search) -> Plan | None:
    """A constructive plan. It knows nothing of skill targets, so with any it is only a schedule to staff."""
    workspace = search.workspace
    if not any(skill.target for skill in workspace.skills):
        return greedy.first_plan(search)
    skills = [skill.replace(target=None) for skill in workspace.skills]
    return greedy.first_plan(Search(workspace.replace(skills=skills), search.stop, seed=search.seed))
