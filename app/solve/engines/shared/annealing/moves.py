"""Changes to a schedule that keep its windows, links and prerequisites. Each says whether it could."""

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.engines.shared.annealing.period_flow import NO, YES
from app.solve.engines.shared.annealing.state import touch
from app.solve.engines.shared.annealing.tables import CHOSEN, EARLIER, END, KEPT, LATER, NOW, START, Portfolio


@inner
def nudge(folio: Portfolio, task: int) -> bool:
    """Move one end of a task, or the task with all of its project that comes before or after it."""
    project = folio.projects[folio.tasks[task].project]
    first = last = 2 * task + below(2)
    draw = np.random.random()
    if draw < 0.1:
        first, last = 2 * project.first_task, 2 * project.stop_task - 1
    elif draw < 0.2:
        first = 2 * project.first_task
    elif draw < 0.3:
        last = 2 * project.stop_task - 1
    event = 2 * task + START
    room = max(folio.windows[event, 1] - folio.windows[event, 0], 2)
    distance = 1 if np.random.random() < 0.55 else 1 + below(room if np.random.random() < 0.3 else 3)
    return _shift(folio, first, last, distance if below(2) else -distance) and folio.touched[KEPT, 0] > 0


@inner
def relocate(folio: Portfolio, project: int) -> bool:
    """Move a whole project to any time in its window."""
    first, end = folio.projects[project].first_task, folio.projects[project].stop_task
    earliest, latest = folio.windows[2 * first + START]
    time = earliest + below(latest - earliest + 1)
    return _shift(folio, 2 * first, 2 * end - 1, time - folio.times[NOW, first, START])


@inner
def _shift(folio: Portfolio, first: int, last: int, distance: int) -> bool:
    """Move some events as far as their windows allow, and push along whatever is in their way."""
    height = 0
    for event in range(first, last + 1):
        task, side = divmod(event, 2)
        time = min(
            max(folio.times[NOW, task, side] + distance, folio.windows[event, 0]), folio.windows[event, 1]
        )
        if time != folio.times[NOW, task, side] or folio.tasks[task].flexible:
            folio.times[NOW, task, side] = time
            touch(folio, task)
            folio.stack[height] = event
            height += 1
    return _settle(folio, height, LATER if distance > 0 else EARLIER)


@inner
def add(folio: Portfolio, project: int) -> bool:
    """Select a project and its prerequisites, at the times that they last had if the links allow."""
    _flip(folio, project, YES)
    height = 0
    for i in range(1, folio.touched[KEPT, 0] + 1):
        for event in range(2 * folio.touched[KEPT, i], 2 * folio.touched[KEPT, i] + 2):
            if not folio.times[NOW, event // 2, CHOSEN]:
                continue
            gaps, key = folio.gaps, 2 * event + EARLIER
            folio.stack[height] = event
            height += 1
            for gap in range(gaps.first[key], gaps.first[key + 1]):
                if folio.times[NOW, gaps.items[gap].other // 2, CHOSEN]:
                    folio.stack[height] = gaps.items[gap].other
                    height += 1
    return _settle(folio, height, LATER)


@inner
def drop(folio: Portfolio, project: int) -> bool:
    """Leave out a project and all that depend on it."""
    if folio.projects[project].committed:
        return False
    _flip(folio, project, NO)
    return True


@inner
def _flip(folio: Portfolio, first: int, chosen: bool) -> None:
    folio.stack[0], height = first, 1
    while height:
        height -= 1
        number = folio.stack[height]
        project = folio.projects[number]
        if folio.times[NOW, project.first_task, CHOSEN] == chosen:
            continue
        for task in range(project.first_task, project.stop_task):
            folio.times[NOW, task, CHOSEN] = chosen
            touch(folio, task)
        key = 2 * number + (EARLIER if chosen else LATER)
        for tie in range(folio.ties.first[key], folio.ties.first[key + 1]):
            folio.stack[height] = folio.ties.items[tie].other
            height += 1


@inner
def _settle(folio: Portfolio, height: int, direction: int) -> bool:
    """Restore the gaps around the stacked events, by moving others in one direction only."""
    gaps, times, sign = folio.gaps, folio.times[NOW], 1 if direction == LATER else -1
    while height:
        height -= 1
        event = folio.stack[height]
        for gap in range(gaps.first[2 * event + direction], gaps.first[2 * event + direction + 1]):
            other = gaps.items[gap].other
            time = times[event // 2, event % 2] + sign * gaps.items[gap].lag
            if times[other // 2, CHOSEN] and sign * (time - times[other // 2, other % 2]) > 0:
                if not folio.windows[other, 0] <= time <= folio.windows[other, 1] or height == len(
                    folio.stack
                ):
                    return False
                times[other // 2, other % 2] = time
                touch(folio, other // 2)
                folio.stack[height] = other
                height += 1
    _stretch(folio)
    return True


@inner
def _stretch(folio: Portfolio) -> None:
    """Give the flexible tasks of each touched project all the room that costs nothing."""
    last = -1
    for i in range(1, folio.touched[KEPT, 0] + 1):
        number = folio.tasks[folio.touched[KEPT, i]].project
        project = folio.projects[number]
        if number == last or not folio.times[NOW, project.first_task, CHOSEN]:
            continue
        last, finish = number, 0 if project.dated else folio.worth.shape[1]
        for task in range(project.first_task, project.stop_task):
            finish = max(finish, folio.times[NOW, task, END])
        for task in range(project.first_task, project.stop_task):
            if folio.tasks[task].flexible:
                _widen(folio, task, START, folio.windows[2 * task + START, 0])
                _widen(folio, task, END, min(folio.windows[2 * task + END, 1], finish))


@inner
def _widen(folio: Portfolio, task: int, side: int, time: int) -> None:
    gaps, times, sign = folio.gaps, folio.times[NOW], 1 if side == END else -1
    key = 2 * (2 * task + side) + (LATER if side == END else EARLIER)
    for gap in range(gaps.first[key], gaps.first[key + 1]):
        other = gaps.items[gap].other
        if times[other // 2, CHOSEN]:
            time = sign * min(sign * time, sign * times[other // 2, other % 2] - gaps.items[gap].lag)
    if time != times[task, side]:
        times[task, side] = time
        touch(folio, task)
