"""Moves that keep a schedule's windows, links and prerequisites. Each returns whether it succeeded."""

import numpy as np

from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.engines.shared.annealing.period_flow import NO, YES
from app.solve.engines.shared.annealing.state import touch
from app.solve.engines.shared.annealing.tables import CHOSEN, EARLIER, END, KEPT, LATER, NOW, START, Portfolio


@inner
def nudge(portfolio: Portfolio, task: int) -> bool:
    """Move one end of a task, or the task with all of its project that comes before or after it."""
    project = portfolio.projects[portfolio.tasks[task].project]
    first = last = 2 * task + below(2)
    draw = np.random.random()
    if draw < 0.1:
        first, last = 2 * project.first_task, 2 * project.stop_task - 1
    elif draw < 0.2:
        first = 2 * project.first_task
    elif draw < 0.3:
        last = 2 * project.stop_task - 1
    event = 2 * task + START
    room = max(portfolio.windows[event, 1] - portfolio.windows[event, 0], 2)
    distance = 1 if np.random.random() < 0.55 else 1 + below(room if np.random.random() < 0.3 else 3)
    return (
        _shift(portfolio, first, last, distance if below(2) else -distance) and portfolio.touched[KEPT, 0] > 0
    )


@inner
def relocate(portfolio: Portfolio, project: int) -> bool:
    """Move a whole project to any time in its window."""
    first, end = portfolio.projects[project].first_task, portfolio.projects[project].stop_task
    earliest, latest = portfolio.windows[2 * first + START]
    time = earliest + below(latest - earliest + 1)
    return _shift(portfolio, 2 * first, 2 * end - 1, time - portfolio.times[NOW, first, START])


@inner
def _shift(portfolio: Portfolio, first: int, last: int, distance: int) -> bool:
    """Move some events as far as their windows allow, and push along whatever is in their way."""
    height = 0
    for event in range(first, last + 1):
        task, side = divmod(event, 2)
        time = min(
            max(portfolio.times[NOW, task, side] + distance, portfolio.windows[event, 0]),
            portfolio.windows[event, 1],
        )
        if time != portfolio.times[NOW, task, side] or portfolio.tasks[task].flexible:
            portfolio.times[NOW, task, side] = time
            touch(portfolio, task)
            portfolio.stack[height] = event
            height += 1
    return _restore_lags(portfolio, height, LATER if distance > 0 else EARLIER)


@inner
def add(portfolio: Portfolio, project: int) -> bool:
    """Select a project and its prerequisites, at the times that they last had if the links allow."""
    _flip(portfolio, project, YES)
    height = 0
    for i in range(1, portfolio.touched[KEPT, 0] + 1):
        for event in range(2 * portfolio.touched[KEPT, i], 2 * portfolio.touched[KEPT, i] + 2):
            if not portfolio.times[NOW, event // 2, CHOSEN]:
                continue
            gaps, key = portfolio.gaps, 2 * event + EARLIER
            portfolio.stack[height] = event
            height += 1
            for gap in range(gaps.first[key], gaps.first[key + 1]):
                if portfolio.times[NOW, gaps.items[gap].other // 2, CHOSEN]:
                    portfolio.stack[height] = gaps.items[gap].other
                    height += 1
    return _restore_lags(portfolio, height, LATER)


@inner
def drop(portfolio: Portfolio, project: int) -> bool:
    """Leave out a project and all that depend on it."""
    if portfolio.projects[project].committed:
        return False
    _flip(portfolio, project, NO)
    return True


@inner
def _flip(portfolio: Portfolio, first: int, chosen: bool) -> None:
    portfolio.stack[0], height = first, 1
    while height:
        height -= 1
        number = portfolio.stack[height]
        project = portfolio.projects[number]
        if portfolio.times[NOW, project.first_task, CHOSEN] == chosen:
            continue
        for task in range(project.first_task, project.stop_task):
            portfolio.times[NOW, task, CHOSEN] = chosen
            touch(portfolio, task)
        key = 2 * number + (EARLIER if chosen else LATER)
        for tie in range(portfolio.ties.first[key], portfolio.ties.first[key + 1]):
            portfolio.stack[height] = portfolio.ties.items[tie].other
            height += 1


@inner
def _restore_lags(portfolio: Portfolio, height: int, direction: int) -> bool:
    """Restore the time lags around the stacked events, by moving other events in one direction only."""
    gaps, times, sign = portfolio.gaps, portfolio.times[NOW], 1 if direction == LATER else -1
    while height:
        height -= 1
        event = portfolio.stack[height]
        for gap in range(gaps.first[2 * event + direction], gaps.first[2 * event + direction + 1]):
            other = gaps.items[gap].other
            time = times[event // 2, event % 2] + sign * gaps.items[gap].lag
            if times[other // 2, CHOSEN] and sign * (time - times[other // 2, other % 2]) > 0:
                if not portfolio.windows[other, 0] <= time <= portfolio.windows[other, 1] or height == len(
                    portfolio.stack
                ):
                    return False
                times[other // 2, other % 2] = time
                touch(portfolio, other // 2)
                portfolio.stack[height] = other
                height += 1
    _stretch(portfolio)
    return True


@inner
def _stretch(portfolio: Portfolio) -> None:
    """Widen the flexible tasks of each touched project as far as that costs nothing."""
    last = -1
    for i in range(1, portfolio.touched[KEPT, 0] + 1):
        number = portfolio.tasks[portfolio.touched[KEPT, i]].project
        project = portfolio.projects[number]
        if number == last or not portfolio.times[NOW, project.first_task, CHOSEN]:
            continue
        last, finish = number, 0 if project.dated else portfolio.worth.shape[1]
        for task in range(project.first_task, project.stop_task):
            finish = max(finish, portfolio.times[NOW, task, END])
        for task in range(project.first_task, project.stop_task):
            if portfolio.tasks[task].flexible:
                _widen(portfolio, task, START, portfolio.windows[2 * task + START, 0])
                _widen(portfolio, task, END, min(portfolio.windows[2 * task + END, 1], finish))


@inner
def _widen(portfolio: Portfolio, task: int, side: int, time: int) -> None:
    gaps, times, sign = portfolio.gaps, portfolio.times[NOW], 1 if side == END else -1
    key = 2 * (2 * task + side) + (LATER if side == END else EARLIER)
    for gap in range(gaps.first[key], gaps.first[key + 1]):
        other = gaps.items[gap].other
        if times[other // 2, CHOSEN]:
            time = sign * min(sign * time, sign * times[other // 2, other % 2] - gaps.items[gap].lag)
    if time != times[task, side]:
        times[task, side] = time
        touch(portfolio, task)
