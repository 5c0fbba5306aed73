"""A step may book time that other projects hold. Their rows are then cut, and staffed again later in it."""

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.backends.jit.learning import OVERDRAFT
from app.solve.engines.teams.rows import count_row, time_of
from app.solve.engines.teams.state import IN, NOISE, NONE, NOW, OUT, State
from app.solve.engines.teams.trial import list_for_staffing, touch


@inner
def displace(state: State, number: int) -> bool:
    """Cut others' rows wherever a project has overbooked. False if no rows to cut were found."""
    first, totals = state.projects[number].first_row, state.totals[0]
    for index in range(first, first + (state.statuses[NOW, number].rows if totals.premium else 0)):
        row = state.rows[NOW, index]
        if not cut_to_fit(state, row.pool, row.period, number):
            return False
    return True


@inner
def cut_to_fit(state: State, pool: int, period: int, spared: int) -> bool:
    """Cut other projects' rows until a pool is within its time, and its person within their projects."""
    bought = pool >= 2 * len(state.people)
    while True:
        crowded = (
            not bought and state.lines[pool // 2, period].projects > state.people[pool // 2].most_projects
        )
        if not crowded and state.pools[pool, period].free >= -OVERDRAFT:
            return True
        other = (
            _buyer(state, pool, period, spared)
            if bought
            else other_project_of(state, pool // 2, period, spared)
        )
        if other == NONE or not _cut(state, other, pool, period, crowded):
            return False
        state.totals[0].displacements -= 1


@inner
def other_project_of(state: State, person: int, period: int, spared: int) -> int:
    """Another project that a person is on in a period."""
    projects = state.projects_of[person, period]
    turn = below(len(projects))
    for step in range(len(projects)):
        project = projects[(turn + step) % len(projects)]
        if project != NONE and project != spared:
            return int(project)
    return NONE


@inner
def _buyer(state: State, pool: int, period: int, spared: int) -> int:
    need = state.needs[pool - 2 * len(state.people)]
    size = need.stop_competitor - need.first_competitor
    turn = below(size)
    for step in range(size):
        task = state.demands[state.indices[need.first_competitor + (turn + step) % size]].task
        span, project = state.spans[NOW, task], state.tasks[task].project
        if span.placed and span.start <= period < span.end and project != spared:
            first = state.projects[project].first_row
            for index in range(first, first + state.statuses[NOW, project].rows):
                if state.rows[NOW, index].pool == pool and state.rows[NOW, index].period == period:
                    return int(project)
    return NONE


@inner
def _cut(state: State, number: int, pool: int, period: int, whole_line: bool) -> bool:
    """Take the overdraft off a project's rows in a pool, or its whole line if the rest would be too small."""
    touch(state, number)
    rows, status, cell = state.rows[NOW], state.statuses[NOW, number], state.pools[pool, period]
    first, staffed, found = state.projects[number].first_row, pool < 2 * len(state.people), False
    if staffed:
        line = state.lines[pool // 2, period]
        whole_line |= line.time + cell.free < max(line.least, 0.05 * cell.capacity)
    for index in range(first + status.rows - 1, first - 1, -1):
        row = rows[index]
        if row.period != period or (row.pool // 2 != pool // 2 if whole_line else row.pool != pool):
            continue
        kept = 0.0 if whole_line else row.work * (1 + cell.free / time_of(state, row))
        if kept >= row.work:
            break
        state.demands[row.demand].unstaffed = found = True
        list_for_staffing(state, state.demands[row.demand].task)
        count_row(state, row, OUT)
        if kept > NOISE and (staffed or not state.needs[state.demands[row.demand].need].lot):
            row.work = kept
            count_row(state, row, IN)
        else:
            status.rows -= 1
            rows[index] = rows[first + status.rows]
    return found
