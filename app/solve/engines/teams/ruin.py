"""Taking a part of the plan apart: a few projects, and some work that competes with them."""

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.engines.teams.displacing import colleague_project
from app.solve.engines.teams.journal import list_for_staffing, push, touch, withdraw
from app.solve.engines.teams.ledger import post, remove_rows
from app.solve.engines.teams.state import KEPT, NONE, NOW, OUT, PROJECTS_TO_PLACE, State

_DRAWS = 12  # to find something at random, before giving up


@inner
def ruin(state: State) -> None:
    """Fill the lists of projects to place and tasks to staff."""
    tuning = state.tuning
    chance = tuning.insisting if state.books[0].missing or state.books[0].has_baseline else tuning.displacing
    state.books[0].displacements = _count(tuning.displacements) if np.random.random() < chance else 0
    seed = left_out(state) if state.books[0].missing or np.random.random() < tuning.newcomer else NONE
    whole = seed != NONE or np.random.random() < tuning.whole_seed
    seed = _selected(state) if seed == NONE else seed
    seed = left_out(state) if seed == NONE else seed
    if seed == NONE:
        return
    if state.books[0].displacements and not state.standings[NOW, seed].selected:
        state.books[0].displacements += state.projects[seed].stop_demand - state.projects[seed].first_demand
    if whole or not state.standings[NOW, seed].selected:
        _take_out(state, seed)
        _make_room_in_groups(state, seed)
        for _ in range(_count(tuning.rival_projects)):
            rival = _rival(state, _some_demand(state, seed), seed)
            if rival != NONE:
                _take_out(state, state.tasks[state.demands[rival].task].project)
    demand = _some_demand(state, seed)
    if not whole and np.random.random() < tuning.releasing:
        demand = _release_someone(state, seed)
    elif not whole:
        unstaff(state, demand)
    for _ in range(0 if state.books[0].displacements else _count(tuning.rival_demands)):
        if whole or np.random.random() < 0.2:
            demand = _some_demand(state, seed)
        rival = _shared_with(state, demand, seed) if np.random.random() < tuning.sharing else NONE
        unstaff(state, _rival(state, demand, seed) if rival == NONE else rival)


@inner
def _count(mean: float) -> int:
    return int(np.random.random() * 2 * mean + 0.5)


@inner
def left_out(state: State) -> int:
    """A project that could be selected and is not: one that must be, or the best of a few drawn at random."""
    best, drawn, missing = NONE, 0, state.books[0].missing > 0 and below(4) > 0
    wanted = 1 + below(int(2 * state.tuning.tournament))
    turn = below(len(state.projects))
    for step in range(len(state.projects) if missing else _DRAWS * wanted):
        number = (turn + step) % len(state.projects) if missing else below(len(state.projects))
        project = state.projects[number]
        if project.barred or project.touched or state.standings[NOW, number].selected:
            continue
        if missing and project.committed:
            return number
        if best == NONE or project.merit > state.projects[best].merit:
            best = number
        drawn = drawn + 1
        if drawn == wanted and not missing:
            break
    return best


@inner
def _selected(state: State) -> int:
    for _ in range(4 * _DRAWS):
        number = below(len(state.projects))
        if state.standings[NOW, number].selected:
            return number
    return NONE


@inner
def _take_out(state: State, project: int) -> None:
    withdraw(state, project)
    push(state, PROJECTS_TO_PLACE, project)


@inner
def _make_room_in_groups(state: State, number: int) -> None:
    for index in range(state.projects[number].first_group, state.projects[number].stop_group):
        group = state.groups[state.indices[index]]
        size = group.stop_member - group.first_member
        turn = below(size)
        for step in range(size):
            member = state.indices[group.first_member + (turn + step) % size]
            if group.chosen >= group.most and state.standings[NOW, member].selected:
                _take_out(state, member)


@inner
def _some_demand(state: State, number: int) -> int:
    """One of a project's demands, the likelier the more it asks of what is scarce."""
    project = state.projects[number]
    left = np.random.random() * project.load
    for demand in range(project.first_demand, project.stop_demand):
        left = left - state.demands[demand].load
        if left <= 0:
            return demand
    return NONE


@inner
def _rival(state: State, demand: int, seed: int) -> int:
    """A demand of another selected project that has the same need, if possible at the same time."""
    if demand == NONE:
        return NONE
    need, own, found = (
        state.needs[state.demands[demand].need],
        state.spans[KEPT, state.demands[demand].task],
        NONE,
    )
    if below(4) == 0 and state.demands[demand].first_holding < state.demands[demand].stop_holding:
        need = state.needs[_other_skill(state, demand)]
    for _ in range(_DRAWS if need.first_rival < need.stop_rival else 0):
        rival = state.indices[need.first_rival + below(need.stop_rival - need.first_rival)]
        span = state.spans[NOW, state.demands[rival].task]
        if span.placed and state.tasks[state.demands[rival].task].project != seed:
            found = rival
            if own.start == NONE or (span.start < own.end and own.start < span.end):
                break
    return found


@inner
def _shared_with(state: State, demand: int, seed: int) -> int:
    """A demand of another project that takes time of someone who was on this demand, then or nearly then."""
    first, count = state.projects[seed].first_row, state.standings[KEPT, seed].rows
    for _ in range(2 * _DRAWS if count else 0):
        row = state.rows[KEPT, first + below(count)]
        period = row.period + below(3) - 1
        if row.demand != demand or row.holding == NONE or not 0 <= period < state.lines.shape[1]:
            continue
        other = colleague_project(state, row.pool // 2, period, seed)
        start = state.projects[other].first_row
        for index in range(start, start + (state.standings[NOW, other].rows if other != NONE else 0)):
            theirs = state.rows[NOW, index]
            if theirs.pool // 2 == row.pool // 2 and theirs.period == period:
                return int(theirs.demand)
    return NONE


@inner
def _release_someone(state: State, number: int) -> int:
    """Take someone off a project, the likelier the less they do on it. Gives a demand that they were on."""
    touch(state, number)
    rows, standing, first = state.rows[NOW], state.standings[NOW, number], state.projects[number].first_row
    who, demand, fewest = NONE, NONE, np.inf
    for _ in range(4 if standing.rows else 0):
        row = rows[first + below(standing.rows)]
        if row.holding != NONE and state.people[row.pool // 2].rows * row.work < fewest:
            who, demand, fewest = row.pool // 2, row.demand, state.people[row.pool // 2].rows * row.work
    for index in range(first + standing.rows - 1, first - 1, -1):
        if rows[index].holding != NONE and rows[index].pool // 2 == who:
            state.demands[rows[index].demand].unstaffed = True
            list_for_staffing(state, state.demands[rows[index].demand].task)
            post(state, rows[index], OUT)
            standing.rows -= 1
            rows[index] = rows[first + standing.rows]
    return demand


@inner
def _other_skill(state: State, number: int) -> int:
    """A skill of someone who could do a demand. A person's holdings lie next to each other."""
    demand = state.demands[number]
    holding = state.indices[demand.first_holding + below(demand.stop_holding - demand.first_holding)]
    other = min(max(holding + 2 * below(2) - 1, 0), len(state.holdings) - 1)
    return int(
        state.holdings[
            other if state.holdings[other].person == state.holdings[holding].person else holding
        ].need
    )


@inner
def unstaff(state: State, demand: int) -> None:
    """Remove a demand's rows, and at random those of its whole task, which is then timed anew."""
    if demand == NONE:
        return
    number = state.demands[demand].task
    task = state.tasks[number]
    if not state.standings[NOW, task.project].selected:
        return
    touch(state, task.project)
    if np.random.random() < state.tuning.retiming:
        task.retimed = True
        remove_rows(state, task.first_demand, task.stop_demand)
    else:
        state.demands[demand].unstaffed = True
        remove_rows(state, demand, demand + 1)
    list_for_staffing(state, number)
