"""The compiled search: a first plan, and then steps of ruin and recreate under simulated annealing."""

import numpy as np

from app.solve.arrays import Ints
from app.solve.backends.jit.annealing import below, tolerated_loss
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.backends.jit.learning import OVERDRAFT
from app.solve.backends.jit.references import by_reference
from app.solve.engines.teams.displacing import cut_to_fit
from app.solve.engines.teams.objective import (
    breach,
    energy,
    follow_learning,
    keeps_own_rules,
    objective,
    recount_spend,
)
from app.solve.engines.teams.recreate import bring_in, drop_dependents, mend_task
from app.solve.engines.teams.ruin import left_out, ruin
from app.solve.engines.teams.state import (
    KEPT,
    NONE,
    NOW,
    PROJECTS_TO_PLACE,
    TASKS_TO_STAFF,
    TOUCHED,
    State,
)
from app.solve.engines.teams.trial import keep, push, save_as_best, undo, withdraw

_REPAIRS = 6  # of people whose work no longer fits, once they have lost some practice
_PENALTY_STEP = 1.01


@compiled
def advance(tables: State, order: Ints, copy: int, effort: int, temperature: float, seed: int) -> None:
    """Do one of three things, in one function so that they are compiled once.

    With neither an `order` nor a `copy`, anneal for some effort. With an order of projects, add each that
    fits. With a copy too, take those projects from it, into a plan that must be empty.
    """
    np.random.seed(seed)
    state = by_reference(tables)
    if not len(state.projects):
        return
    totals = state.totals[0]
    if copy == NONE:
        follow_learning(state)
    totals.energy, totals.effort, place = energy(state), 0, 0
    while place < len(order) or totals.effort < effort:
        limit, fits = totals.energy + tolerated_loss(temperature), True
        if place == len(order):
            ruin(state)
            fits = _recreate(state)
        elif copy != NONE:
            _take_up(state, order, copy)
            limit, place = np.inf, len(order)
        else:
            totals.displacements = 0
            fits = state.statuses[NOW, order[place]].selected or bring_in(state, order[place], NONE)
            place += 1
        _accept_or_undo(state, fits, limit)
        totals.effort += 10


@inner
def _accept_or_undo(state: State, fits: bool, limit: float) -> None:
    totals = state.totals[0]
    if fits:
        drop_dependents(state)
    if fits and _acceptable(state, limit):
        keep(state)
    else:
        undo(state)
        if totals.learning:
            follow_learning(state)
            recount_spend(state)
    state.lists[PROJECTS_TO_PLACE, 0] = 0
    broken = breach(state) > 0
    if not broken and objective(state) > totals.best + 1e-9 * totals.typical_worth:
        totals.best = objective(state)
        totals.best_score = totals.best - totals.likeness + totals.tie_break * totals.bookings
        save_as_best(state)
    penalty = totals.penalty * _PENALTY_STEP if broken else totals.penalty / _PENALTY_STEP**0.1
    totals.penalty = min(max(penalty, totals.typical_worth), 1e4 * totals.typical_worth)
    totals.energy = energy(state)


@inner
def _acceptable(state: State, limit: float) -> bool:
    """Whether the plan on trial keeps the projects' own rules, at an energy within a limit."""
    totals = state.totals[0]
    if totals.learning and not _repair_learning(state, limit):
        return False
    if energy(state) > limit:
        return False
    for place in range(len(state.projects) if totals.learning else state.lists[TOUCHED, 0]):
        number = place if totals.learning else state.lists[TOUCHED, place + 1]
        if state.statuses[NOW, number].selected and not keeps_own_rules(state, number):
            return False
    return True


@inner
def _repair_learning(state: State, limit: float) -> bool:
    totals = state.totals[0]
    for _ in range(_REPAIRS):
        follow_learning(state)
        if not totals.overdrawn:
            recount_spend(state)
            return True
        if energy(state) > limit:
            break
        totals.displacements, relieved = 0, _cut_learners_to_fit(state)
        if not (_mend_tasks(state) and relieved):
            break
        drop_dependents(state)
    return False


@inner
def _cut_learners_to_fit(state: State) -> bool:
    for pool in range(2 * len(state.people)):
        for period in range(state.pools.shape[1] if state.totals[0].overdrawn else 0):
            if state.pools[pool, period].free < -OVERDRAFT and not cut_to_fit(state, pool, period, NONE):
                return False
    return True


@inner
def _mend_tasks(state: State) -> bool:
    """Staff the listed tasks in random order. A project for which that fails is listed to be placed anew."""
    tasks, whole = state.lists[TASKS_TO_STAFF], True
    while tasks[0]:
        place = 1 + below(tasks[0])
        number, tasks[place], tasks[0] = tasks[place], tasks[tasks[0]], tasks[0] - 1
        task = state.tasks[number]
        task.queued = False
        if state.statuses[NOW, task.project].selected and not mend_task(state, number):
            withdraw(state, task.project)
            push(state, PROJECTS_TO_PLACE, task.project)
            whole = False
    return whole


@inner
def _recreate(state: State) -> bool:
    """Place the listed projects in order, and staff the listed tasks. False if a must-do lost its place."""
    totals, projects, place, lost = state.totals[0], state.lists[PROJECTS_TO_PLACE], 0, 0.0
    if totals.learning:
        follow_learning(state)
    complete = totals.best > -np.inf
    totals.premium = 0.0
    mending_turn, fits = min(1 + below(2), projects[0]), True
    while True:
        if place >= mending_turn or totals.premium:
            _mend_tasks(state)
        if place < projects[0]:
            place += 1
            number = projects[place]
        elif np.random.random() < lost:
            number, lost = left_out(state), lost - 1
        else:
            break
        if (
            fits
            and number != NONE
            and not state.statuses[NOW, number].selected
            and not bring_in(state, number, NONE)
        ):
            was_in = state.statuses[KEPT, number].selected
            lost += state.tuning.replacements * was_in
            fits = not (was_in and state.projects[number].committed and complete)
    return fits


@inner
def _take_up(state: State, order: Ints, copy: int) -> None:
    """Fill an empty plan with as much of a copy as today's rules allow, placing its projects in this order.

    `unit_time` must be the copy's own. It holds until all projects are in, since they share their practice.
    """
    totals = state.totals[0]
    totals.displacements = 0
    for number in order:
        if not state.statuses[NOW, number].selected:
            bring_in(state, number, copy)
    for _ in range(len(order) + 1):
        drop_dependents(state)
        if totals.learning and not _repair_learning(state, np.inf):
            _withdraw_overdrawn(state)
        elif not _withdraw_rule_breakers(state):
            break


@inner
def _withdraw_overdrawn(state: State) -> None:
    for number, project in enumerate(state.projects):
        for index in range(project.first_row, project.first_row + state.statuses[NOW, number].rows):
            row = state.rows[NOW, index]
            if state.pools[row.pool, row.period].free < -OVERDRAFT:
                withdraw(state, number)
                return


@inner
def _withdraw_rule_breakers(state: State) -> bool:
    found = False
    for number in range(len(state.projects)):
        if state.statuses[NOW, number].selected and not keeps_own_rules(state, number):
            withdraw(state, number)
            found = True
    return found
