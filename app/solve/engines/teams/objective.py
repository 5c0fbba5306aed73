"""What a plan on trial is worth, and whether it keeps the rules that staffing alone does not ensure."""

import math

from app.solve.backends.jit.compiler import inner
from app.solve.backends.jit.learning import EXPONENTIAL, efficiency, pace, relearn
from app.solve.engines.teams.rows import charge, focus, time_of
from app.solve.engines.teams.staffing import outsourced
from app.solve.engines.teams.state import NONE, NOW, State

_SLACK = 1e-7  # well within the checker's tolerance


@inner
def breach(state: State) -> float:
    """How far the rules on the whole plan are broken. One unit is about as bad as losing a project."""
    totals = state.totals[0]
    total = totals.group_breach + 3 * totals.missing
    for limit in state.limits:
        if limit.spent > limit.most + _SLACK * max(abs(limit.most), 1.0):
            total += 0.1 + (limit.spent - limit.most) / limit.scale
    for need in state.needs[: len(state.needs) if totals.targets else 0]:
        if need.level < need.target - _SLACK:
            total += 0.1 + need.target - need.level
    total += _beyond(-totals.value, -totals.least_value) + _beyond(-totals.growth, -totals.least_growth)
    total += _beyond(float(totals.bookings), totals.most_bookings)
    return float(total + max(_duration(state) - totals.most_duration, 0.0))


@inner
def _beyond(figure: float, limit: float) -> float:
    share = (figure - limit) / max(abs(limit), 1.0) if figure > limit else 0.0
    return 0.1 + 10 * share if share > _SLACK else 0.0


@inner
def _duration(state: State) -> int:
    totals = state.totals[0]
    end = len(state.periods) - 1 if totals.duration_weight or totals.most_duration < math.inf else 0
    while end and not state.periods[end].ends:
        end -= 1
    return end


@inner
def objective(state: State) -> float:
    """The score, plus what likeness to the baseline is worth."""
    totals = state.totals[0]
    score = (
        totals.value_weight * totals.value
        - totals.cost_weight * totals.cost
        + totals.growth_weight * totals.growth
    )
    return float(
        score
        - totals.booking_weight * totals.bookings
        - totals.duration_weight * _duration(state)
        + totals.likeness
    )


@inner
def energy(state: State) -> float:
    return float(state.totals[0].penalty * breach(state) - objective(state))


@inner
def keeps_own_rules(state: State, number: int) -> bool:
    """Whether a staffed project keeps the least size of a line, its budget, internal ratio and least time."""
    project = state.projects[number]
    if not project.has_own_rules:
        return True
    focus(state, number)
    start, end, cost = len(state.periods), 0, 0.0
    for task in range(project.first_task, project.stop_task):
        start, end = min(start, state.spans[NOW, task].start), max(end, state.spans[NOW, task].end)
    for period in range(start, end):
        state.periods[period].taken = 0.0
    for index in range(project.first_row, project.first_row + state.statuses[NOW, number].rows):
        row = state.rows[NOW, index]
        cost += time_of(state, row) * state.pools[row.pool, row.period].rate
        state.periods[row.period].taken += time_of(state, row) * state.demands[row.demand].skilled
        if row.holding != NONE:
            lines = state.lines[state.holdings[row.holding].person]
            for later in range(
                row.period + 1, end if lines[row.period].time < lines[row.period].least - _SLACK else 0
            ):
                if lines[later].rows:
                    return False
    for period in range(start, end):
        if state.periods[period].taken < project.min_time - _SLACK:
            return False
    if project.ratio and outsourced(state) > project.allowance + _SLACK / (1 + project.ratio):
        return False
    return bool(cost <= project.budget + _SLACK * max(project.budget, 1.0))


@inner
def follow_learning(state: State) -> None:
    """Replay the curves of all whose work has changed. Their times, costs and growth change with that."""
    totals = state.totals[0]
    focus(state, NONE)
    for number, holding in enumerate(state.holdings):
        if not holding.stale:
            continue
        learner, practice = state.learners[holding.learner], state.practice[holding.learner]
        need, before, holding.stale = state.needs[holding.need], learner.final, False
        relearn(learner, practice, NOW, state.pools, totals)
        need.level += (learner.final - before) * (not holding.contracted)
        for period, cell in enumerate(practice):
            state.unit_time[number, period] = 1 / pace(learner, cell, 0.0)
        step = (
            1.0
            if learner.curve == EXPONENTIAL
            else learner.rate * state.unit_time[number, len(practice) // 2]
        )
        score = practice[len(practice) - 1].score
        slope = (
            efficiency(learner, score + step * holding.usual_work) - efficiency(learner, score)
        ) / holding.usual_work
        wanted = totals.penalty * (need.level < need.target and not holding.contracted)
        holding.gain = slope * (totals.growth_weight * learner.weight + wanted)
        totals.effort += 2 * len(practice)


@inner
def recount_spend(state: State) -> None:
    """Practice changes the cost of work that was booked before."""
    for limit in state.limits:
        limit.spent = 0.0
    for number, project in enumerate(state.projects[: len(state.projects) if len(state.limits) else 0]):
        for index in range(project.first_row, project.first_row + state.statuses[NOW, number].rows):
            row = state.rows[NOW, index]
            charge(state, number, row.period, time_of(state, row) * state.pools[row.pool, row.period].rate)
