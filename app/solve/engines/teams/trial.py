"""Changes on trial: which projects they touch, and keeping or undoing them."""

from app.solve.backends.jit.compiler import inlined, inner
from app.solve.engines.teams.rows import count_project, count_row, focus, remove_rows
from app.solve.engines.teams.state import BEST, IN, KEPT, NOW, OUT, TASKS_TO_STAFF, TOUCHED, UNSAVED, State


@inlined
def push(state: State, which: int, item: int) -> None:
    state.lists[which, 0] += 1
    state.lists[which, state.lists[which, 0]] = item


@inner
def touch(state: State, project: int) -> None:
    """Bring a project into focus, to be changed."""
    if not state.projects[project].touched:
        state.projects[project].touched = True
        push(state, TOUCHED, project)
    focus(state, project)


@inlined
def list_for_staffing(state: State, task: int) -> None:
    if not state.tasks[task].queued:
        state.tasks[task].queued = True
        push(state, TASKS_TO_STAFF, task)


@inner
def withdraw(state: State, number: int) -> None:
    """Take a project out of the plan, or what there is of it."""
    project = state.projects[number]
    touch(state, number)
    remove_rows(state, project.first_demand, project.stop_demand)
    if state.statuses[NOW, number].selected:
        count_project(state, number, OUT)
    for task in range(project.first_task, project.stop_task):
        state.spans[NOW, task].placed = state.tasks[task].retimed = False
    for demand in range(project.first_demand, project.stop_demand):
        state.demands[demand].unstaffed = False


@inner
def reinstate(state: State, number: int, copy: int) -> None:
    """Put a project that is out of the plan back as a copy has it."""
    first = state.projects[number].first_row
    focus(state, number)
    _copy(state, number, copy, NOW)
    for index in range(first, first + state.statuses[NOW, number].rows):
        count_row(state, state.rows[NOW, index], IN)
    if state.statuses[NOW, number].selected:
        count_project(state, number, IN)


@inner
def keep(state: State) -> None:
    for place in range(1, state.lists[TOUCHED, 0] + 1):
        number = state.lists[TOUCHED, place]
        project = state.projects[number]
        _copy(state, number, NOW, KEPT)
        if not project.unsaved:
            push(state, UNSAVED, number)
        project.touched, project.unsaved = False, True
    state.lists[TOUCHED, 0] = 0


@inner
def undo(state: State) -> None:
    for place in range(1, state.lists[TOUCHED, 0] + 1):
        number = state.lists[TOUCHED, place]
        withdraw(state, number)
        reinstate(state, number, KEPT)
        state.projects[number].touched = False
    state.lists[TOUCHED, 0] = 0


@inner
def save_as_best(state: State) -> None:
    for place in range(1, state.lists[UNSAVED, 0] + 1):
        _copy(state, state.lists[UNSAVED, place], KEPT, BEST)
        state.projects[state.lists[UNSAVED, place]].unsaved = False
    state.lists[UNSAVED, 0] = 0


@inner
def _copy(state: State, number: int, source: int, target: int) -> None:
    project = state.projects[number]
    state.statuses[target, number] = state.statuses[source, number]
    for index in range(project.first_row, project.first_row + state.statuses[source, number].rows):
        state.rows[target, index] = state.rows[source, index]
    for task in range(project.first_task, project.stop_task):
        state.spans[target, task] = state.spans[source, task]
