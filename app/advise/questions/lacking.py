"""The shortfalls that keep a proposal out of a plan. Only its own work may be short, not the plan's."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.advise.rules import TEAMS_AND_PACE
from app.advise.rules.base import without
from app.advise.shortfalls import KINDS, ElasticModel, Shortfall
from app.advise.surrogates import as_practised
from app.advise.variants import with_only, with_portfolio, with_tasks, without_targets
from app.model.plan import Plan
from app.model.workspace import Task, Workspace
from app.solve.arrays import Floats
from app.solve.backends.highs.matrix import Entries, Matrix
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.model import Model
from app.solve.engines.shared.milp.pace import Pace

# Money is weighted far below work, so that a skill that is merely expensive is not reported as short.
_WEIGHT_OF_MONEY = 1e-3
_LEARNING_ROUNDS = 4


class Lack(NamedTuple):
    shortfalls: list[Shortfall]
    dates_kept: bool = False  # whether they were measured with the other projects held to their dates
    nothing: bool = False  # whether it is shown that there are none


def lacking(workspace: Workspace, plan: Plan, portfolio: Collection[str], stop: Stop) -> Lack:
    """The least that is missing for the projects of the portfolio that the plan does not have.

    Holding the others to their dates makes that quick to find. If time is left, they may move too. The rules
    on teams and pace are left aside, so that no skill is called short while its holders have time.
    """
    whole = without(all_of(workspace, portfolio), TEAMS_AND_PACE)
    if workspace.dedicated:  # whose dates do not fall on whole periods
        rough = _least(as_practised(whole, plan), plan, stop)
        return Lack(rough or [], nothing=rough == [])
    held = _least(_within_spans(whole, plan), plan, stop)
    free = _least(whole, plan, stop) if held else None
    if free is not None:
        return Lack(free, nothing=not free)
    return Lack(held or [], dates_kept=bool(held), nothing=held == [])


def all_of(workspace: Workspace, portfolio: Collection[str]) -> Workspace:
    """A workspace in which just these projects must be done, with no targets."""
    return with_portfolio(without_targets(with_only(workspace, portfolio)), portfolio)


def _within_spans(workspace: Workspace, plan: Plan) -> Workspace:
    def held(task: Task) -> Task:
        span = plan.span_of.get(task.id)
        return task.replace(earliest=round(span.start) + 1, deadline=round(span.end)) if span else task

    return with_tasks(workspace, held)


def _least(workspace: Workspace, plan: Plan, stop: Stop) -> list[Shortfall] | None:
    """None unless the amounts are proven to be the least, since a rough solution overstates them."""
    from app.solve.backends.highs.solver import solve  # which loads the solver

    if stop.expired:
        return None
    own = [task for task in workspace.task_by_id.values() if task.id not in plan.span_of]
    relaxed = ElasticModel(workspace, KINDS, {need for task in own for need in task.needs})
    model, found = relaxed.model, None
    work, settled = _work_done(model, plan), None
    # The first pass uses the plan's own learning, so the plan itself has no shortfall. The next adds learning
    # from the new work.
    for _ in range(_LEARNING_ROUNDS if model.learns else 1):
        matrix = model.matrix(Pace.along(model.curves.follow(work)))
        elastic = _within_own_work(relaxed, relaxed.elastic(matrix, {"budget": _WEIGHT_OF_MONEY}), own)
        if settled is not None:
            elastic = elastic.fixed(elastic.whole, settled.round()).continuous()
        outcome = solve(elastic, stop, options={"mip_rel_gap": _WEIGHT_OF_MONEY / 100})
        if outcome.status != "optimal" or outcome.values is None:
            break
        settled = outcome.values
        found, work = relaxed.shortfalls(matrix, settled), model.work(settled)
    return found


def _work_done(model: Model, plan: Plan) -> Floats:
    places = {pair: place for place, pair in enumerate(model.workspace.holdings)}
    work = np.zeros_like(model.curves.forgetting)
    for row in plan.assignments:
        if row.person and row.period:
            work[places[row.person, row.need], row.period - 1] += row.work
    return work


def _within_own_work(relaxed: ElasticModel, elastic: Matrix, own: list[Task]) -> Matrix:
    """In no period may a need be short by more than these tasks ask of it then."""
    work, first = relaxed.model.variables.workload.work, len(relaxed.model.outline.lower)
    entries, row = [], len(elastic.least)
    for breach, (rule, (_, need)) in enumerate(relaxed.rules.items(), first):
        if rule.period:
            terms = (term for task in own for term in work.get((task.id, need), {}).get(rule.period, ()))
            entries += [(row, breach, 1.0), *((row, column, -factor) for column, factor in terms)]
            row += 1
    if not entries:
        return elastic
    added = (0, row - len(elastic.least))
    return replace(
        elastic,
        entries=Entries.joined(elastic.entries, Entries(*map(np.array, zip(*entries, strict=True)))),
        least=np.pad(elastic.least, added, constant_values=-math.inf),
        most=np.pad(elastic.most, added),
    )
