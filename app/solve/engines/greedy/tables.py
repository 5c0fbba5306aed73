"""The tables that the compiled decoder reads and writes.

Times count from 0, so period `t` lies between the times `t` and `t + 1`.
"""

from enum import IntEnum
from typing import NamedTuple

from app.solve.arrays import Flags, Floats, Ints, Table, record

NOISE = 1e-9
SLACK = 100 * NOISE  # well within the checker's tolerance
NONE = -1


class Style(IntEnum):
    """How flexible work is spread over periods, and which sources are used first."""

    STEADY = 0  # the best person through the whole window, then the next best
    PROMPT = 1  # period by period, with overtime and outsourcing only for what is left over
    EVEN = 2  # the same amount in each of the fewest periods
    COMPACT = 3  # as STEADY, but people already on the task come first
    RUSHED = 4  # period by period from every source, own staff first
    # The styles for small teams choose people one by one, with a price on each booking.
    BALANCED = 5  # the span and the team that add most to the score
    SOONEST = 6  # the earliest end that fits
    FEWEST = 7  # the fewest bookings, whatever they cost


REGULAR, OVERTIME, EXTERNAL, RESOURCE = range(4)


# One way to get a need done: a holder's regular time or overtime, outsourcing, or the resource itself.
# `shadow_price` is what a unit of its time could earn elsewhere. A `trainee` counts toward a skill's target.
SOURCE = record(
    "kind need holding person pool learner",
    "efficiency lot total_left price speed shadow_price",
    "outsourced premium trainee askable",
)
# Time that sources draw on, by period. A person's overtime is the pool after their regular one.
POOL = record(real="free rate")
DIARY = record(real="projects_left least_time")  # by person and period: the limits on their lines
# `previous` is the same person's row before it. The flags mark their first row on the task, on the project,
# and on the project in that period.
ROW = record("project task source period previous", "work least_time", "joins opens_booking opens_line")
# `bundle_row` is the first row of the bundle that is being placed.
BOOKS = record("rows overdrawn bookings bundle_row", "cost growth", "full min_allocation")


class Ledger(NamedTuple):
    """The supply side: available time, and the rows of work booked against it."""

    sources: Table
    ranking: Ints  # the sources of each need, best first
    pools: Table
    learners: Table
    practice: Table
    fastest: Floats  # learner × period: the highest pace that any practice could give
    diaries: Table
    latest_row: Ints  # by person
    allowance: Floats  # what each project may still outsource
    rows: Table
    books: Table  # one record


# `start_from` and `end_from` begin as the earliest times, and rise as tasks are postponed for links.
# `tail` is about how long its project goes on after it. A `paced` task has a limit on unevenness.
TASK = record(
    "project first_demand stop_demand first_gap stop_gap length least_length max_people "
    "earliest_start latest_start earliest_end latest_end start_from end_from start end first_row tail",
    flags="paced",
)
# `most` is for one period. `target` is what the skill's trainees must reach together.
DEMAND = record(
    "first_source stop_source first_admitted profile first_named stop_named",
    "amount most most_total unevenness expert lot target",
    "staffed reranked",
)
NAMED_WORK = record("person", "work")
# A time lag: the first start or last end (`side` 0 or 1) of one range of tasks comes at least `lag` after
# that of another.
GAP = record("first_earlier stop_earlier earlier_side first_later stop_later later_side lag")
PROJECT = record(
    "bundle first_task stop_task first_group stop_group first_row stop_row",
    "budget ratio min_time allowance",
    "selected",
)
# Projects that need each other, and so are placed together. Most bundles are one project.
BUNDLE = record(
    "first_task stop_task first_member stop_member first_needed stop_needed first_style stop_style",
    flags="barred placed",
)
GROUP = record("chosen most")
PERIOD = record(real="room time")  # scratch space
# `top_price` is a price for a booking that outweighs all else. `pacing` explains `leeway` and `spare`.
RULES = record(
    "placed steps",
    "budget value duration value_weight cost_weight growth_weight duration_weight bookings_weight "
    "top_price leeway spare",
    "extra_work one_role recheck_all",
)
# One entry of the last decoded sequence, and the running totals before it.
STEP = record("bundle delay style must_pay rows placed bookings", "value duration cost growth", "fits")


class Instance(NamedTuple):
    """The demand side: tasks, projects and rules, and where each has been placed."""

    tasks: Table
    demands: Table
    named_work: Table
    profiles: Floats
    gaps: Table
    projects: Table
    bundles: Table
    lists: Ints  # the members, prerequisites and styles of bundles, and the groups of projects
    task_order: Ints
    groups: Table
    admitted: Flags  # from a demand's `first_admitted`: whether each source of its need may do it
    worth: Floats  # project × end
    periods: Table
    on_offer: Floats  # scratch space: a task's demands × period
    rules: Table  # one record, which also holds the running totals
