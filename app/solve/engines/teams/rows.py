"""Rows go into the plan and come out again, and the plan's totals follow.

One project at a time is *in focus*: `people` and `lines` then say who is on it, and when. Only that project's
rows may be added or removed.
"""

from typing import Any

from app.solve.backends.jit.compiler import inlined, inner
from app.solve.backends.jit.learning import spend
from app.solve.engines.teams.state import BASELINE, IN, NOISE, NONE, NOW, OUT, State


@inlined
def time_of(state: State, row: Any) -> float:
    return float(row.work if row.holding == NONE else row.work * state.unit_time[row.holding, row.period])


@inner
def focus(state: State, project: int) -> None:
    totals = state.totals[0]
    if totals.focus == project:
        return
    for entering in range(2):
        number = project if entering else totals.focus
        if number == NONE:
            continue
        first = state.projects[number].first_row
        for index in range(first, first + state.statuses[NOW, number].rows):
            row = state.rows[NOW, index]
            if row.holding != NONE:
                holding = state.holdings[row.holding]
                person, line = state.people[holding.person], state.lines[holding.person, row.period]
                person.rows, person.role = entering * (person.rows + 1), holding.need
                line.rows, line.time = (
                    entering * (line.rows + 1),
                    entering * (line.time + time_of(state, row)),
                )
        for index in range(
            first, first + (state.statuses[BASELINE, number].rows if totals.has_baseline else 0)
        ):
            row = state.rows[BASELINE, index]
            if row.holding != NONE:
                who = state.holdings[row.holding].person
                state.people[who].in_baseline = state.lines[who, row.period].in_baseline = entering > 0
    totals.focus = project


@inner
def count_row(state: State, row: Any, sign: int) -> None:
    """Count a row of the project in focus `IN` or `OUT`."""
    totals, pool, time = state.totals[0], state.pools[row.pool, row.period], sign * time_of(state, row)
    spend(pool, time, totals)
    charge(state, totals.focus, row.period, time * pool.rate)
    totals.effort += 1
    if row.holding == NONE:
        state.needs[state.demands[row.demand].need].total_left -= time
        return
    holding = state.holdings[row.holding]
    person, line = state.people[holding.person], state.lines[holding.person, row.period]
    if line.rows == (sign < 0):
        line.projects += sign
        projects = state.projects_of[holding.person, row.period]
        for place in range(len(projects)):
            if projects[place] == (NONE if sign > 0 else totals.focus):
                projects[place] = totals.focus if sign > 0 else NONE
                break
        totals.likeness += sign * line.in_baseline * totals.line_likeness
    if person.rows == (sign < 0):
        totals.bookings += sign
        totals.likeness += sign * person.in_baseline * totals.booking_likeness
    line.rows, person.rows, person.role = line.rows + sign, person.rows + sign, holding.need
    line.time = line.time + time if line.rows else 0.0
    if holding.learner != NONE:
        cell, holding.stale = state.practice[holding.learner, row.period], True
        if row.pool % 2:
            cell.overtime, cell.overtime_time = (
                _cleaned(cell.overtime + sign * row.work),
                cell.overtime_time + time,
            )
        else:
            cell.regular, cell.regular_time = (
                _cleaned(cell.regular + sign * row.work),
                cell.regular_time + time,
            )


@inlined
def _cleaned(work: float) -> float:
    """Without the rounding error that adding and removing leaves."""
    return work if work > NOISE / 2 else 0.0


@inlined
def charge(state: State, project: int, period: int, cost: float) -> None:
    for index in range(state.projects[project].first_share, state.projects[project].stop_share):
        limit = state.limits[state.shares[index].limit]
        if limit.first_period <= period < limit.stop_period:
            limit.spent += state.shares[index].weight * cost


@inner
def add_row(state: State, demand: int, holding: int, pool: int, period: int, work: float) -> bool:
    """False if the project has no room for another row."""
    project, status = state.projects[state.totals[0].focus], state.statuses[NOW, state.totals[0].focus]
    if project.first_row + status.rows == project.stop_row:
        return False
    row = state.rows[NOW, project.first_row + status.rows]
    row.demand, row.holding, row.pool, row.period, row.work = demand, holding, pool, period, work
    status.rows += 1
    count_row(state, row, IN)
    return True


@inner
def remove_rows(state: State, first_demand: int, stop_demand: int) -> None:
    """Remove the rows of some demands of the project in focus."""
    rows, status = state.rows[NOW], state.statuses[NOW, state.totals[0].focus]
    first = place = state.projects[state.totals[0].focus].first_row
    for index in range(first, first + status.rows):
        if first_demand <= rows[index].demand < stop_demand:
            count_row(state, rows[index], OUT)
        else:
            rows[place] = rows[index]
            place += 1
    status.rows = place - first


@inner
def count_project(state: State, number: int, sign: int) -> None:
    """Count a project's selection and dates `IN` or `OUT` of the totals."""
    totals, project, status = state.totals[0], state.projects[number], state.statuses[NOW, number]
    if sign > 0:
        status.end = 0
        for task in range(project.first_task, project.stop_task):
            status.end = max(status.end, state.spans[NOW, task].end)
        status.likeness = _likeness(state, number) if totals.has_baseline else -totals.lateness * status.end
    status.selected = sign > 0
    totals.value += sign * state.worth[number, status.end]
    totals.likeness += sign * status.likeness
    totals.missing -= sign * project.committed
    state.periods[status.end].ends += sign
    for index in range(project.first_group, project.stop_group):
        group = state.groups[state.indices[index]]
        totals.group_breach -= max(group.least - group.chosen, group.chosen - group.most, 0)
        group.chosen += sign
        totals.group_breach += max(group.least - group.chosen, group.chosen - group.most, 0)


@inner
def _likeness(state: State, number: int) -> float:
    """What it is worth that the project is in the baseline too, with the dates that it has there."""
    totals, project = state.totals[0], state.projects[number]
    if not state.statuses[BASELINE, number].selected:
        return 0.0
    likeness: float = totals.project_likeness
    for task in range(project.first_task, project.stop_task):
        now, then = state.spans[NOW, task], state.spans[BASELINE, task]
        likeness += totals.date_likeness * ((now.start == then.start) + (now.end == then.end)) / 2
    return likeness
