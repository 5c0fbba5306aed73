"""Decode genes into a schedule and its measures, using the true learning curves.

Genes are one array: the order of the jobs, then each job's holding, then whether each project is chosen.
People take their jobs in that order, which settles every length; each event then comes as early as it can.
"""

import math
from typing import NamedTuple

import numpy as np

from app.solve.arrays import Floats, Ints
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.backends.jit.selection import excess, selection_excess
from app.solve.backends.jit.worth import worth_at
from app.solve.engines.dedicated.tables import NOBODY, Tables

# An outcome starts with the measures, in the order of `MEASURES`. `SOFT_DURATION` is the 8-norm of people's
# finishing times: it guides the search on plateaus where the duration itself does not change.
VALUE, COST, GROWTH, DURATION, BOOKINGS, SOFT_DURATION, EXCESS = range(7)
_NOISE = 1e-9


class Schedule(NamedTuple):
    outcome: Floats
    events: Floats
    starts: Floats  # by job
    times: Floats  # by job
    practice: Floats  # by holding
    efficiency: Floats  # by holding
    free: Floats  # by person
    roles: Ints  # by person
    booked_on: Ints  # by person: the last project on which they were counted
    levels: Floats  # by skill

    @classmethod
    def blank(cls, tables: Tables) -> "Schedule":
        jobs, holdings = len(tables.jobs), len(tables.holdings)
        sizes = (EXCESS + 1, len(tables.events), jobs, jobs, holdings, holdings, tables.people)
        outcome, events, starts, times, practice, efficiency, free = (np.zeros(size) for size in sizes)
        roles, levels = np.full(tables.people, NOBODY), np.zeros(len(tables.targets))
        return cls(outcome, events, starts, times, practice, efficiency, free, roles, roles.copy(), levels)


@compiled
def evaluate(tables: Tables, genes: Ints, schedule: Schedule) -> None:
    """Fill the schedule. Its `EXCESS` is above 0 if it breaks a rule."""
    fill_schedule(tables, genes, schedule)


@inner
def fill_schedule(tables: Tables, genes: Ints, schedule: Schedule) -> None:
    count, outcome = len(tables.jobs), schedule.outcome
    order, staff, chosen = genes[:count], genes[count : 2 * count], genes[2 * count :]
    for index in range(len(outcome)):
        outcome[index] = 0
    _learn(tables, order, staff, chosen, schedule)
    for event in range(len(tables.events)):
        schedule.events[event] = tables.events[event].earliest
    moved = 0.0
    for _ in range(tables.passes):
        moved = _forward_pass(tables, order, staff, chosen, schedule)
        moved = moved + _align_projects(tables, chosen, schedule.events) if tables.passes > 1 else 0.0
        if moved == 0:
            break
    outcome[EXCESS] += min(moved, 1.0) + selection_excess(tables.selection, chosen)
    _add_measures(tables, staff, chosen, schedule)
    _check_teams(tables, staff, chosen, schedule)


@inner
def _learn(tables: Tables, order: Ints, staff: Ints, chosen: Ints, schedule: Schedule) -> None:
    """Each job's time, the growth, and how far the targets are missed."""
    holdings, practice, efficiency = tables.holdings, schedule.practice, schedule.efficiency
    for held in range(len(holdings)):
        practice[held], efficiency[held] = 0.0, holdings[held].efficiency
    for index in order:
        job, held = tables.jobs[index], staff[index]
        if held == NOBODY or not chosen[job.project]:
            continue
        holding = holdings[held]
        schedule.times[index] = job.work / efficiency[held]
        if holding.exponent > 0 and efficiency[held] < 1:
            practice[held] += schedule.times[index] / holding.capacity
            if practice[held] > 1:
                reached = min(holding.efficiency * practice[held] ** holding.exponent, 1.0)
                schedule.outcome[GROWTH] += holding.weight * (reached - efficiency[held])
                efficiency[held] = reached
    has_targets = False
    for skill in range(len(tables.targets)):
        schedule.levels[skill] = 0
        has_targets |= tables.targets[skill] > 0
    if has_targets:
        for held in range(len(holdings)):
            schedule.levels[holdings[held].skill] += 0 if holdings[held].external else efficiency[held]
        for skill in range(len(tables.targets)):
            schedule.outcome[EXCESS] += excess(-schedule.levels[skill], -tables.targets[skill])


@inner
def _forward_pass(tables: Tables, order: Ints, staff: Ints, chosen: Ints, schedule: Schedule) -> float:
    """One forward pass: delay each event until its arcs and its work allow it. Returns the total delay."""
    events, free = schedule.events, schedule.free
    for person in range(len(free)):
        free[person] = 0
    moved = 0.0
    for index in order:
        job = tables.jobs[index]
        if not chosen[job.project]:
            continue
        task, project = 2 * job.task, 2 * (len(tables.tasks) + job.project)
        time = 0.0
        for stage in range(4):
            event = (project, task, task + 1, project + 1)[stage]
            if stage == 2 and staff[index] != NOBODY:
                holding = tables.holdings[staff[index]]
                schedule.starts[index] = max(time, free[holding.person])
                time = schedule.starts[index] + schedule.times[index] / holding.capacity
                free[holding.person] = time
            for each in range(tables.events[event].first_arc, tables.events[event].stop_arc):
                arc = tables.arcs[each]
                if chosen[arc.project]:
                    time = max(time, events[arc.source] + arc.lag)
            if time > events[event] + _NOISE:
                moved += time - events[event]
                events[event] = time
            time = max(time, events[event])
    return moved


@inner
def _align_projects(tables: Tables, chosen: Ints, events: Floats) -> float:
    """Align each project's start with its first task's start, and its last task's end with its own end."""
    moved = 0.0
    for index in range(len(tables.projects)):
        if not chosen[index]:
            continue
        project, event = tables.projects[index], 2 * (len(tables.tasks) + index)
        first, last, best = math.inf, 0, -math.inf
        for task in range(project.first_task, project.stop_task):
            first, end = min(first, events[2 * task]), 2 * task + 1
            fitness = events[end] - (1e9 if tables.events[end].latest < events[event + 1] - _NOISE else 0)
            if fitness > best:
                last, best = end, fitness
        for late, time in ((event, first), (last, events[event + 1])):
            if time > events[late] + _NOISE:
                moved += time - events[late]
                events[late] = time
    return moved


@inner
def _add_measures(tables: Tables, staff: Ints, chosen: Ints, schedule: Schedule) -> None:
    """Value, cost, duration and bookings, and the windows, budgets and internal ratios."""
    outcome, events, booked_on = schedule.outcome, schedule.events, schedule.booked_on
    for person in range(len(booked_on)):
        booked_on[person] = -1
    for index in range(len(tables.projects)):
        if not chosen[index]:
            continue
        project, end = tables.projects[index], events[2 * (len(tables.tasks) + index) + 1]
        cost, inside, outside = project.fixed_cost, 0.0, 0.0
        for job in range(project.first_job, project.stop_job):
            if staff[job] != NOBODY:
                holding, work = tables.holdings[staff[job]], tables.jobs[job].work
                cost += holding.rate * schedule.times[job]
                outcome[BOOKINGS] += booked_on[holding.person] != index
                booked_on[holding.person] = index
                inside, outside = (inside, outside + work) if holding.external else (inside + work, outside)
        for event in range(2 * project.first_task, 2 * project.stop_task):
            if events[event] > tables.events[event].latest:
                outcome[EXCESS] += excess(events[event], tables.events[event].latest)
        outcome[VALUE] += worth_at(tables.worth, index, end)
        outcome[COST] += cost
        outcome[DURATION] = max(outcome[DURATION], end)
        outcome[EXCESS] += excess(cost, project.budget) + excess(-inside, -project.ratio * outside)
    outcome[EXCESS] += excess(outcome[COST], tables.budget)
    for finish in schedule.free:
        outcome[SOFT_DURATION] += finish**8
    outcome[SOFT_DURATION] = math.sqrt(math.sqrt(math.sqrt(outcome[SOFT_DURATION])))


@inner
def _check_teams(tables: Tables, staff: Ints, chosen: Ints, schedule: Schedule) -> None:
    roles, holdings, breaches = schedule.roles, tables.holdings, 0.0
    for task in tables.tasks:
        if task.max_people < task.stop_job - task.first_job and chosen[tables.jobs[task.first_job].project]:
            size = 0
            for job in range(task.first_job, task.stop_job):
                new = staff[job] != NOBODY
                for other in range(task.first_job, job):
                    new &= holdings[staff[other]].person != holdings[staff[job]].person
                size += new
            breaches += max(size - task.max_people, 0)
    for index in range(len(tables.projects) if tables.one_role else 0):
        jobs = range(
            tables.projects[index].first_job, tables.projects[index].stop_job if chosen[index] else 0
        )
        for job in jobs:
            if staff[job] != NOBODY:
                roles[holdings[staff[job]].person] = staff[job]
        for job in jobs:
            breaches += staff[job] != NOBODY and roles[holdings[staff[job]].person] != staff[job]
    schedule.outcome[EXCESS] += 0.1 * breaches  # as bad as passing a limit by a tenth
