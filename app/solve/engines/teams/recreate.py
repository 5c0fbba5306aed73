"""Putting projects and their work into the plan."""

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.engines.teams.displacing import displace
from app.solve.engines.teams.objective import energy, keeps_own_rules
from app.solve.engines.teams.rows import count_project, remove_rows
from app.solve.engines.teams.state import BASELINE, IN, KEPT, NO_DELAY, NONE, NOW, OUT, PATH, TOUCHED, State
from app.solve.engines.teams.timing import place_task, restaff_task
from app.solve.engines.teams.trial import push, touch, withdraw


@inner
def _draw_choices(state: State, project: int, follow: int) -> None:
    """Draw the choices that hold for one try. With `follow`, it keeps as near to that copy as it can."""
    totals, tuning = state.totals[0], state.tuning
    if follow == NONE and totals.has_baseline and state.statuses[BASELINE, project].selected and below(2):
        follow = BASELINE
    elif follow == NONE and state.statuses[KEPT, project].selected and np.random.random() < tuning.following:
        follow = KEPT
    totals.follow = totals.recall = follow
    totals.shift, totals.stretch = 0, np.random.random()
    totals.premium = 2 * tuning.premium * (1 - np.random.random()) if totals.displacements > 0 else 0.0
    totals.noise = tuning.noise * totals.booking_price * np.random.random()
    totals.leftover_price = 2 * tuning.leftover_price * np.random.random()
    if follow == NONE and np.random.random() < tuning.recall:
        reach = 1 + state.lines.shape[1] // 12
        totals.recall, draw = KEPT, np.random.random()
        totals.shift = (
            0
            if draw < 0.3
            else -len(state.periods)
            if draw < 0.5
            else (1 + below(reach)) * (2 * below(2) - 1)
        )


@inner
def place_project(state: State, number: int, follow: int) -> bool:
    """Time and staff a project that is out of the plan, and select it."""
    project = state.projects[number]
    for index in range(project.first_group, project.stop_group):
        if state.groups[state.indices[index]].chosen >= state.groups[state.indices[index]].most:
            return False
    touch(state, number)
    first_task = state.tasks[state.task_order[project.first_task]]
    for attempt in range(int(state.tuning.project_tries) * (3 if project.committed or follow != NONE else 1)):
        _draw_choices(state, number, follow if attempt < 2 else NONE)
        waits = np.random.random() < state.tuning.delay
        delay = first_task.earliest_start + waits * below(
            first_task.latest_start - first_task.earliest_start + 1
        )
        for place in range(project.first_task, project.stop_task):
            if not place_task(state, state.task_order[place], delay):
                break
        else:
            if keeps_own_rules(state, number):
                count_project(state, number, IN)
                return _displace(state, number)
        withdraw(state, number)
    return False


@inner
def bring_in(state: State, number: int, follow: int) -> bool:
    """Place a project after the prerequisites that it lacks. One without any links stays only if it pays."""
    path, before, placed, fits = state.lists[PATH], energy(state), 0, not state.projects[number].barred
    path[0] = 0
    push(state, PATH, number)
    state.projects[number].visited = True
    while path[0]:
        project = state.projects[path[path[0]]]
        for index in range(project.first_needed, project.stop_needed if fits else 0):
            needed = state.indices[index]
            if not (state.statuses[NOW, needed].selected or state.projects[needed].visited):
                state.projects[needed].visited = True
                push(state, PATH, needed)
                break
        else:
            fits = fits and place_project(state, path[path[0]], follow)
            project.visited, path[0], placed = False, path[0] - 1, placed + 1
    project = state.projects[number]
    has_dependents = project.first_dependent < project.stop_dependent
    if (
        fits
        and placed == 1
        and not has_dependents
        and follow == NONE
        and not state.totals[0].learning
        and not state.totals[0].premium
        and energy(state) > before
    ):
        withdraw(state, number)
        return False
    return fits


@inner
def mend_task(state: State, number: int) -> bool:
    """Staff what a selected project's task lacks. If that fails, the task is timed anew."""
    task = state.tasks[number]
    touch(state, task.project)
    _draw_choices(state, task.project, NONE)
    if task.retimed or not restaff_task(state, number):
        remove_rows(state, task.first_demand, task.stop_demand)
        for demand in range(task.first_demand, task.stop_demand):
            state.demands[demand].unstaffed = False
        task.retimed = state.spans[NOW, number].placed = False
        if not place_task(state, number, NO_DELAY):
            return False
    count_project(state, task.project, OUT)
    count_project(state, task.project, IN)
    return _displace(state, task.project)


@inner
def _displace(state: State, number: int) -> bool:
    if displace(state, number):
        return True
    withdraw(state, number)
    return False


@inner
def drop_dependents(state: State) -> None:
    """Take out every project that lacks a prerequisite."""
    place = 0
    while place < state.lists[TOUCHED, 0]:
        place += 1
        number = state.lists[TOUCHED, place]
        project, selected = state.projects[number], state.statuses[NOW, number].selected
        first, stop = (
            (project.first_needed, project.stop_needed)
            if selected
            else (project.first_dependent, project.stop_dependent)
        )
        for index in range(first, stop):
            if state.statuses[NOW, state.indices[index]].selected != selected:
                withdraw(state, number if selected else state.indices[index])
                place = 0
                break
