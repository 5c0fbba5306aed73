"""Small random changes to genes."""

import numpy as np

from app.solve.arrays import Ints
from app.solve.backends.jit.annealing import below
from app.solve.backends.jit.compiler import inner
from app.solve.backends.jit.selection import toggle
from app.solve.engines.dedicated.tables import NOBODY, Tables


@inner
def change(tables: Tables, genes: Ints) -> None:
    count = len(tables.jobs)
    order, staff, chosen = genes[:count], genes[count : 2 * count], genes[2 * count :]
    place = below(count)
    for _ in range(8):  # changing an unchosen job does nothing
        if not chosen[tables.jobs[order[place]].project]:
            place = below(count)
    job, draw = order[place], np.random.random()
    if len(tables.selection.open) and np.random.random() < 0.15:
        project = toggle(tables.selection, chosen)
        if draw < 0.6:
            toggle(tables.selection, chosen)
        for each in range(tables.projects[project].first_job, tables.projects[project].stop_job):
            if np.random.random() < 0.3:
                reassign(tables, staff, each)
    elif draw < 0.3:
        reassign(tables, staff, job)
    elif draw < 0.65:
        _swap_jobs(tables, order, staff, place)
    elif draw < 0.95 or len(tables.projects) == 1:
        if draw < 0.75:
            reassign(tables, staff, job)
        shift(tables, order, place, below(count))
    else:
        _shift_project(tables, order, tables.jobs[job].project, below(count))


@inner
def crossover(tables: Tables, genes: Ints, donor: Ints) -> None:
    """Copy a donor's staffing for a segment of the job order, in all skills or in one."""
    count = len(tables.jobs)
    first, last, only = below(count), below(count), tables.jobs[below(count)].first if below(2) else NOBODY
    if below(2):
        first = (count - 1) * below(2)
    for place in range(min(first, last), max(first, last) + 1):
        job = donor[place]
        if only == NOBODY or tables.jobs[job].first == only:
            genes[count + job] = donor[count + job]


@inner
def reassign(tables: Tables, staff: Ints, index: int) -> None:
    """Give a job to another holder of its skill."""
    job = tables.jobs[index]
    if job.choices > 1:
        held = tables.candidates[job.first + below(job.choices - 1)]
        staff[index] = tables.candidates[job.first + job.choices - 1] if held == staff[index] else held


@inner
def hand_over(tables: Tables, genes: Ints) -> None:
    """Give all of one person's jobs in a project to one other, as far as that one may do them.

    Moving single jobs saves a booking only with the last of them.
    """
    count, holdings = len(tables.jobs), tables.holdings
    staff, job = genes[count : 2 * count], below(count)
    if staff[job] == NOBODY:
        return
    project, giver = tables.projects[tables.jobs[job].project], holdings[staff[job]].person
    colleague = staff[project.first_job + below(project.stop_job - project.first_job)]
    if colleague == NOBODY or holdings[colleague].person == giver or below(3) == 0:
        colleague = tables.candidates[tables.jobs[job].first + below(tables.jobs[job].choices)]
    for each in range(project.first_job, project.stop_job):
        if staff[each] != NOBODY and holdings[staff[each]].person == giver:
            first = tables.jobs[each].first
            for held in tables.candidates[first : first + tables.jobs[each].choices]:
                if holdings[held].person == holdings[colleague].person:
                    staff[each] = held


@inner
def _swap_jobs(tables: Tables, order: Ints, staff: Ints, place: int) -> None:
    """Give a job to someone else, who gives one of their own jobs back or to a third person."""
    holdings, job = tables.holdings, order[place]
    if staff[job] == NOBODY:
        return
    giver = holdings[staff[job]].person
    reassign(tables, staff, job)
    taker, count = holdings[staff[job]].person, len(order)
    begin, step = place if below(2) else below(count), 2 * below(2) - 1
    for distance in range(1, count):
        other_place = (begin + step * distance) % count
        other = order[other_place]
        if other != job and staff[other] != NOBODY and holdings[staff[other]].person == taker:
            reassign(tables, staff, other)
            first = tables.jobs[other].first
            for held in tables.candidates[first : first + tables.jobs[other].choices]:
                if holdings[held].person == giver:
                    staff[other] = held
            if below(2):
                passed = shift(tables, order, place, other_place) == other_place
                shift(tables, order, other_place + passed * (1 if other_place < place else -1), place)
            return


@inner
def shift(tables: Tables, order: Ints, place: int, goal: int) -> int:
    """Move a job toward another place in the order, as far as the links let it. Gives where it ends up."""
    step, tasks = 1 if goal > place else -1, len(tables.tasks)
    while place != goal:
        left = min(place, place + step)
        sooner, later = tables.jobs[order[left]], tables.jobs[order[left + 1]]
        for start, end in ((later.task, sooner.task), (tasks + later.project, tasks + sooner.project)):
            for each in range(tables.events[2 * start].first_arc, tables.events[2 * start].stop_arc):
                if tables.arcs[each].in_order and tables.arcs[each].source == 2 * end + 1:
                    return place
        order[left], order[left + 1] = order[left + 1], order[left]
        place += step
    return place


@inner
def _shift_project(tables: Tables, order: Ints, project: int, goal: int) -> None:
    """Gather a project's jobs around one place."""
    behind = ahead = goal
    for place in range(goal, len(order)):
        if tables.jobs[order[place]].project == project:
            shift(tables, order, place, behind)
            behind += 1
    for place in range(goal - 1, -1, -1):
        if tables.jobs[order[place]].project == project:
            ahead -= 1
            shift(tables, order, place, ahead)
