"""The tables that the compiled search for teams reads and changes.

Times count from 0, so period `t` lies between the times `t` and `t + 1`. A *row* is work that one source does
on one demand in one period. A *line* is all of one person's rows on one project in one period, and a
*booking* is a person on a project. A *demand* is one task's work of one need, and a *holding* is one person's
skill.

A *pool* is a source of time: person `p` has pool `2p` for regular time and `2p + 1` for overtime, and need
`n` is bought from pool `2 * people + n`. Fields `first_x` and `stop_x` are a half-open range.
"""

from typing import NamedTuple, cast

import numpy as np

from app.solve.arrays import Floats, Ints, Table, record
from app.solve.engines.teams.tuning import Tuning

NOISE = 1e-9
# These are array scalars, since numba would compile a function anew for each plain constant passed to it.
# Copies of the plan: on trial, last accepted, the best, one handed in to start from, and one to stay near.
NOW, KEPT, BEST, GIVEN, BASELINE, NONE = cast(list[int], list(np.array([0, 1, 2, 3, 4, -1], dtype=np.int64)))
COPIES = 5
NO_DELAY = cast(int, np.int64(0))
IN, OUT = cast(list[int], list(np.array([1, -1], dtype=np.int64)))
# Lists of projects and tasks, each a row of `State.lists`, whose first entry is its length.
TOUCHED, UNSAVED, PROJECTS_TO_PLACE, TASKS_TO_STAFF, PATH, CANDIDATES = cast(list[int], list(np.arange(6)))

# `allowance` is the most work that it may outsource, `dated` says that its end bears on the score, and
# `unsaved` that it has changed since the best copy was written.
PROJECT = record(
    "first_task stop_task first_demand stop_demand first_row stop_row first_needed stop_needed "
    "first_dependent stop_dependent first_group stop_group first_share stop_share",
    "budget ratio min_time allowance worth_per_load load",
    "committed barred dated has_own_rules touched unsaved visited",
)
# `usual_length` is how long the task takes with one person for each skill. With `free_pace` its work may be
# spread over any span. `retimed` and `queued` mark it for this step.
TASK = record(
    "project first_demand stop_demand first_gap stop_gap length least_length max_people "
    "earliest_start latest_start earliest_end latest_end",
    "usual_length",
    "free_pace retimed queued",
)
# `load` is the price of all its work, and `usual_pace` what one of its people does in a period.
DEMAND = record(
    "task need first_holding stop_holding first_named stop_named profile",
    "work most unevenness expert_work load usual_pace",
    "skilled for_sale unstaffed",
)
NAMED = record("holding", "work")
# A task's start or end (`side`) comes at least `lag` after (`sign` 1) or before (-1) the `other` task's.
GAP = record("side other other_side sign lag")
# `gain` is what a unit of work adds to the score through the holder's growth.
# For the demand being staffed, `spare` is the work that the holder has time for, `free` the part of it that
# the demand has room for, and `reachable` the same if others' work may be displaced. `estimate` ranks
# candidates, and includes `bias`.
HOLDING = record(
    "person need learner",
    "gain usual_work spare free reachable versatility bias estimate",
    "contracted stale",
)
# `pending` is the work of this need that the project in focus has yet to staff.
NEED = record("first_competitor stop_competitor", "price lot total_left target level pending")
GROUP = record("first_member stop_member least chosen", "most")
# A limit on a weighted sum of the projects' costs in some periods. No plan may pass a `hard` one even for
# a moment, and `pending` is what an offer under consideration would add.
LIMIT = record("first_period stop_period", "most spent pending scale", "hard")
SHARE = record("limit", "weight")
# Time by period: each person's regular time, then their overtime, and after all people what can be bought.
# `price` is the rate as the goal weighs it, plus the shadow price of the time.
POOL = record(real="capacity free rate price")
# `rows`, `role` and `in_baseline` describe the project in focus (see `rows`), as do a line's `rows`, `time`
# and `in_baseline`. `seat` equals the totals' `stamp` while the person is on the task being staffed.
PERSON = record("first_holding stop_holding rows role seat", "most_projects", "overtime in_baseline")
LINE = record("projects rows", "least time", "in_baseline")
# Scratch space for the demand that is being staffed, and the count of projects that end at each time.
PERIOD = record("ends", "lacking room available reachable taken least")

ROW = record("demand holding pool period", "work")
SPAN = record("start end", flags="placed")  # a task that has never been placed starts at NONE
STATUS = record("rows end", "likeness", "selected")

# The plan's totals, the weights that make them an energy to minimise, and the random choices of this step:
# `follow` is the copy whose rows are reused, `recall` the copy whose dates are, `shift` moves those dates,
# `stretch` (0 to 1) picks a new task's length, and `premium` is the surcharge on displaced time, or 0 to
# forbid it. `likeness` also holds the tie-break for early dates.
TOTALS = record(
    "focus displacements missing bookings overdrawn stamp follow recall shift effort",
    "value cost growth group_breach likeness energy best best_score "
    "value_weight cost_weight growth_weight duration_weight booking_weight tie_break lateness "
    "least_value least_growth most_duration most_bookings "
    "project_likeness booking_likeness line_likeness date_likeness "
    "typical_worth penalty booking_price stretch noise leftover_price premium",
    "one_role least_lines learning targets later_pays has_baseline",
)


class State(NamedTuple):
    projects: Table
    tasks: Table
    demands: Table
    named: Table
    gaps: Table
    holdings: Table
    needs: Table
    groups: Table
    limits: Table
    shares: Table
    indices: Ints  # what the other tables' ranges of holdings, competitors, members and projects point into
    task_order: Ints  # each project's tasks, with none before one that it follows
    profiles: Floats
    worth: Floats  # project × end

    people: Table
    lines: Table  # person × period
    projects_of: Ints  # person × period: a few of the projects that have a line there, or NONE
    pools: Table  # pool × period
    unit_time: Floats  # holding × period
    learners: Table
    practice: Table  # learner × period
    periods: Table

    rows: Table  # copy × row
    spans: Table  # copy × task
    statuses: Table  # copy × project
    lists: Ints
    totals: Table  # one record
    tuning: Tuning
