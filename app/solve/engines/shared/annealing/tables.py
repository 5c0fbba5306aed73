"""A portfolio and its schedule, as the annealing's compiled loops read and change them."""

from typing import NamedTuple, cast

import numpy as np

from app.solve.arrays import Floats, Ints, Lists, Table, record

# Copies of the schedule: tentative, after the last accepted move, before a compound move, and the best. All
# are array scalars, since numba would compile a function anew for each plain constant passed to it.
NOW, KEPT, CHECKPOINT, BEST = cast(list[int], list(np.arange(4)))
START, END, CHOSEN = cast(list[int], list(np.arange(3)))
LATER, EARLIER = cast(list[int], list(np.arange(2)))


# `dated`: its end affects the score. `wanted`: it is in the starting schedule. `counted`, `end` and `worth`
# are what the totals currently include for it.
PROJECT = record("first_task stop_task committed wanted dated counted end", "growth worth")
TASK = record("project first_job stop_job flexible")
JOB = record("task need", "amount most unplaced")  # one need of one task
GAP = record("other lag")
# `project_scale` is about the value of one project, and `penalty` the cost of a unit of violation, as a
# multiple of it.
TOTALS = record(
    "flipped",
    "value growth breach energy best penalty project_scale per_value per_cost per_growth per_duration "
    "least_value most_cost least_growth most_duration",
)


class Portfolio(NamedTuple):
    """The annealing's state: the selection, the schedule and the running totals.

    Event `2 × task + side` is a task's start or end. `gaps` is keyed by `2 × event + direction`, and `ties`
    likewise by project: its dependents (LATER) and its prerequisites (EARLIER).
    """

    projects: Table
    tasks: Table
    jobs: Table
    windows: Ints  # event × (first, last)
    gaps: Lists  # the events that have a time lag to or from an event, and that lag
    ties: Lists
    competitors: Lists  # by need: the tasks that use it
    worth: Floats  # project × end
    shares: Floats  # project × rule: what it adds to a rule that only looks at the selection
    rules: Floats  # rule × (least, most, sum)

    times: Ints  # copy × task × (START, END, CHOSEN)
    work: Floats  # copy × job × period, counted from the task's start if it has a profile
    touched: Ints  # copy × (count, then the tasks in which NOW may differ from it)
    listed: Ints  # copy × task: whether it is in `touched`
    stack: Ints  # scratch
    totals: Table
