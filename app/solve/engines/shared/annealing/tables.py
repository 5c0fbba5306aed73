"""A portfolio and its schedule, as the annealing's compiled loops read and change them."""

from typing import NamedTuple, cast

import numpy as np

from app.solve.arrays import Floats, Ints, Lists, Table, record

# Copies of the schedule: on trial, after the last accepted move, before a chain of moves, and the best.
# All are array scalars, since numba would compile a function anew for each plain constant passed to it.
NOW, KEPT, ANCHOR, BEST = cast(list[int], list(np.arange(4)))
START, END, CHOSEN = cast(list[int], list(np.arange(3)))
LATER, EARLIER = cast(list[int], list(np.arange(2)))


# `dated`: its end counts. `wanted`: it is in the schedule to start from.
# `counted`, `end` and `worth` are what the totals now hold for it.
PROJECT = record("first_task stop_task committed wanted dated counted end", "growth worth")
TASK = record("project first_job stop_job flexible")
JOB = record("task need", "amount most unplaced")  # one need of one task
GAP = record("other lag")
# `stake` is about what a project is worth, and `hardness` the stakes that breaking a rule by that much costs.
TOTALS = record(
    "flipped",
    "value growth breach energy best hardness stake per_value per_cost per_growth per_duration "
    "least_value most_cost least_growth most_duration",
)


class Portfolio(NamedTuple):
    """Event `2 × task + side` is a task's start or end. Lists hold `2 × event + direction`, or the same for
    a project: its dependents (LATER) and its prerequisites (EARLIER)."""

    projects: Table
    tasks: Table
    jobs: Table
    windows: Ints  # event × (first, last)
    gaps: Lists  # the events that must keep their distance from an event, and that distance
    ties: Lists
    rivals: Lists  # by need: the tasks that use it
    worth: Floats  # project × end
    shares: Floats  # project × rule: what it adds to a rule that only looks at the selection
    rules: Floats  # rule × (least, most, sum)

    times: Ints  # copy × task × (START, END, CHOSEN)
    work: Floats  # copy × job × period, counted from the task's start if it has a profile
    touched: Ints  # copy × (count, then the tasks in which NOW may differ from it)
    listed: Ints  # copy × task: whether it is in `touched`
    stack: Ints  # scratch
    totals: Table
