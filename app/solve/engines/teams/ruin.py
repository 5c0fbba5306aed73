"""Taking a part of the plan apart: a few projects, and some work that competes with them."""

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.engines.teams.displacing import other_project_of
from app.solve.engines.teams.rows import count_row, remove_rows
from app.solve.engines.teams.state import KEPT, NONE, NOW, OUT, PROJECTS_TO_PLACE, State
from app.solve.engines.teams.trial import list_for_staffing, push, touch, withdraw

_DRAWS = 12  # to find something at random, before giving up


@inner
def ruin(state: State) -> None:
    """Fill the lists of projects to place and tasks to staff."""
    tuning = state.tuning
    chance = (
        tuning.urgent_displacing
        if state.totals[0].missing or state.totals[0].has_baseline
        else tuning.displacing
    )
    state.totals[0].displacements = _count(tuning.displacements) if np.random.random() < chance else 0
    anchor = left_out(state) if state.totals[0].missing or np.random.random() < tuning.newcomer else NONE
    whole = anchor != NONE or np.random.random() < tuning.whole_project
    anchor = _selected(state) if anchor == NONE else anchor
    anchor = left_out(state) if anchor == NONE else anchor
    if anchor == NONE:
        return
    if state.totals[0].displacements and not state.statuses[NOW, anchor].selected:
        state.totals[0].displacements += (
            state.projects[anchor].stop_demand - state.projects[anchor].first_demand
        )
    if whole or not state.statuses[NOW, anchor].selected:
        _take_out(state, anchor)
        _make_room_in_groups(state, anchor)
        for _ in range(_count(tuning.competing_projects)):
            competitor = _competitor(state, _some_demand(state, anchor), anchor)
            if competitor != NONE:
                _take_out(state, state.tasks[state.demands[competitor].task].project)
    demand = _some_demand(state, anchor)
    if not whole and np.random.random() < tuning.releasing:
        demand = _release_someone(state, anchor)
    elif not whole:
        unstaff(state, demand)
    for _ in range(0 if state.totals[0].displacements else _count(tuning.competing_demands)):
        if whole or np.random.random() < 0.2:
            demand = _some_demand(state, anchor)
        competitor = _shared_with(state, demand, anchor) if np.random.random() < tuning.sharing else NONE
        unstaff(state, _competitor(state, demand, anchor) if competitor == NONE else competitor)


@inner
def _count(mean: float) -> int:
    """A random whole number with this mean."""
    return int(np.random.random() * 2 * mean + 0.5)


@inner
def left_out(state: State) -> int:
    """A project that could be selected and is not: one that must be, or the best of a few drawn at random."""
    best, drawn, missing = NONE, 0, state.totals[0].missing > 0 and below(4) > 0
    wanted = 1 + below(int(2 * state.tuning.tournament))
    turn = below(len(state.projects))
    for step in range(len(state.projects) if missing else _DRAWS * wanted):
        number = (turn + step) % len(state.projects) if missing else below(len(state.projects))
        project = state.projects[number]
        if project.barred or project.touched or state.statuses[NOW, number].selected:
            continue
        if missing and project.committed:
            return number
        if best == NONE or project.worth_per_load > state.projects[best].worth_per_load:
            best = number
        drawn = drawn + 1
        if drawn == wanted and not missing:
            break
    return best


@inner
def _selected(state: State) -> int:
    for _ in range(4 * _DRAWS):
        number = below(len(state.projects))
        if state.statuses[NOW, number].selected:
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
            if group.chosen >= group.most and state.statuses[NOW, member].selected:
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
def _competitor(state: State, demand: int, anchor: int) -> int:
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
    for _ in range(_DRAWS if need.first_competitor < need.stop_competitor else 0):
        competitor = state.indices[
            need.first_competitor + below(need.stop_competitor - need.first_competitor)
        ]
        span = state.spans[NOW, state.demands[competitor].task]
        if span.placed and state.tasks[state.demands[competitor].task].project != anchor:
            found = competitor
            if own.start == NONE or (span.start < own.end and own.start < span.end):
                break
    return found


@inner
def _shared_with(state: State, demand: int, anchor: int) -> int:
    """A demand of another project that takes time of someone who was on this demand, then or nearly then."""
    first, count = state.projects[anchor].first_row, state.statuses[KEPT, anchor].rows
    for _ in range(2 * _DRAWS if count else 0):
        row = state.rows[KEPT, first + below(count)]
        period = row.period + below(3) - 1
        if row.demand != demand or row.holding == NONE or not 0 <= period < state.lines.shape[1]:
            continue
        other = other_project_of(state, row.pool // 2, period, anchor)
        start = state.projects[other].first_row
        for index in range(start, start + (state.statuses[NOW, other].rows if other != NONE else 0)):
            theirs = state.rows[NOW, index]
            if theirs.pool // 2 == row.pool // 2 and theirs.period == period:
                return int(theirs.demand)
    return NONE


@inner
def _release_someone(state: State, number: int) -> int:
    """Take someone off a project, the likelier the less they do on it. Gives a demand that they were on."""
    touch(state, number)
    rows, status, first = state.rows[NOW], state.statuses[NOW, number], state.projects[number].first_row
    who, demand, fewest = NONE, NONE, np.inf
    for _ in range(4 if status.rows else 0):
        row = rows[first + below(status.rows)]
        if row.holding != NONE and state.people[row.pool // 2].rows * row.work < fewest:
            who, demand, fewest = row.pool // 2, row.demand, state.people[row.pool // 2].rows * row.work
    for index in range(first + status.rows - 1, first - 1, -1):
        if rows[index].holding != NONE and rows[index].pool // 2 == who:
            state.demands[rows[index].demand].unstaffed = True
            list_for_staffing(state, state.demands[rows[index].demand].task)
            count_row(state, rows[index], OUT)
            status.rows -= 1
            rows[index] = rows[first + status.rows]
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
    if not state.statuses[NOW, task.project].selected:
        return
    touch(state, task.project)
    if np.random.random() < state.tuning.retiming:
        task.retimed = True
        remove_rows(state, task.first_demand, task.stop_demand)
    else:
        state.demands[demand].unstaffed = True
        remove_rows(state, demand, demand + 1)
    list_for_staffing(state, number)
