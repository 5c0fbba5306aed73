"""The compiled search: a first plan, and then steps of ruin and recreate under simulated annealing."""

import numpy as np

from app.solve.arrays import Ints
from app.solve.backends.jit.annealing import below, tolerated_loss
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.backends.jit.learning import OVERDRAFT
from app.solve.backends.jit.references import by_reference
from app.solve.engines.teams.displacing import relieve
from app.solve.engines.teams.journal import keep, push, reinstate, save_as_best, undo, withdraw
from app.solve.engines.teams.judging import (
    breach,
    energy,
    follow_learning,
    keeps_own_rules,
    merit,
    recount_spend,
)
from app.solve.engines.teams.recreate import bring_in, drop_stranded, mend_task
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

_REPAIRS = 6  # of people whose work no longer fits, once they have lost some practice
_PENALTY_STEP = 1.01


@compiled
def advance(tables: State, order: Ints, follow: int, effort: int, temperature: float, seed: int) -> None:
    """Place the projects in `order`, as the copy `follow` has them if any, then anneal for some effort."""
    np.random.seed(seed)
    state = by_reference(tables)
    books = state.books[0]
    books.energy, books.effort, place = energy(state), 0, 0
    while place < len(order) or books.effort < effort:
        limit = books.energy + tolerated_loss(temperature)
        if place == len(order):
            ruin(state)
            fits = _recreate(state)
        else:
            books.displacements = 0
            fits = state.standings[NOW, order[place]].selected or bring_in(state, order[place], follow)
            limit, place = np.inf if follow != NONE else limit, place + 1
        _judge(state, fits, limit)
        books.effort += 10


@inner
def _judge(state: State, fits: bool, limit: float) -> None:
    books = state.books[0]
    if fits:
        drop_stranded(state)
    if fits and _holds(state, limit):
        keep(state)
    else:
        undo(state)
        if books.learning:
            follow_learning(state)
            recount_spend(state)
    state.lists[PROJECTS_TO_PLACE, 0] = 0
    broken = breach(state) > 0
    if not broken and merit(state) > books.best + 1e-9 * books.stake:
        books.best = merit(state)
        save_as_best(state)
    penalty = books.penalty * _PENALTY_STEP if broken else books.penalty / _PENALTY_STEP**0.1
    books.penalty = min(max(penalty, books.stake), 1e4 * books.stake)
    books.energy = energy(state)


@inner
def _holds(state: State, limit: float) -> bool:
    """Whether the plan on trial keeps the projects' own rules, at an energy within a limit."""
    books = state.books[0]
    if books.learning and not _settle_learning(state, limit):
        return False
    if energy(state) > limit:
        return False
    for place in range(len(state.projects) if books.learning else state.lists[TOUCHED, 0]):
        number = place if books.learning else state.lists[TOUCHED, place + 1]
        if state.standings[NOW, number].selected and not keeps_own_rules(state, number):
            return False
    return True


@inner
def _settle_learning(state: State, limit: float) -> bool:
    books = state.books[0]
    for _ in range(_REPAIRS):
        follow_learning(state)
        if not books.overdrawn:
            recount_spend(state)
            return True
        if energy(state) > limit:
            break
        books.displacements, relieved = 0, _relieve_learners(state)
        if not (_mend_tasks(state) and relieved):
            break
        drop_stranded(state)
    return False


@inner
def _relieve_learners(state: State) -> bool:
    for pool in range(2 * len(state.people)):
        for period in range(state.pools.shape[1] if state.books[0].overdrawn else 0):
            if state.pools[pool, period].free < -OVERDRAFT and not relieve(state, pool, period, NONE):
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
        if state.standings[NOW, task.project].selected and not mend_task(state, number):
            withdraw(state, task.project)
            push(state, PROJECTS_TO_PLACE, task.project)
            whole = False
    return whole


@inner
def _recreate(state: State) -> bool:
    """The first listed project has the first pick. False if one that must be done has lost its place."""
    books, projects, place, lost = state.books[0], state.lists[PROJECTS_TO_PLACE], 0, 0.0
    if books.learning:
        follow_learning(state)
    complete = books.best > -np.inf
    books.premium = 0.0
    mending_turn, fits = min(1 + below(2), projects[0]), True
    while True:
        if place >= mending_turn or books.premium:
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
            and not state.standings[NOW, number].selected
            and not bring_in(state, number, NONE)
        ):
            was_in = state.standings[KEPT, number].selected
            lost += state.tuning.extras * was_in
            fits = not (was_in and state.projects[number].committed and complete)
    return fits


@compiled
def restore(tables: State, copy: int) -> None:
    """Make a copy the plan on trial and the accepted one. The totals must be those of an empty plan."""
    state = by_reference(tables)
    for number in range(len(state.projects)):
        push(state, TOUCHED, number)
        reinstate(state, number, copy)
    keep(state)
    follow_learning(state)
    recount_spend(state)
