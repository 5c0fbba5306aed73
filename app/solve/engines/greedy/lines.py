"""The rules on a person's lines: the most projects at once, and the least time on each.

A *line* is one period of one person on one project. Every line but a booking's last must be *full*, that is,
take the person's least time. So a short line ends its booking, unless it is filled up.
"""

import math
from typing import Any

from app.solve.backends.jit.compiler import inlined, inner
from app.solve.engines.greedy.tables import NONE, SLACK, Ledger


@inlined
def fastest_pace(ledger: Ledger, source: Any, period: int) -> float:
    """Work is turned into a line's time at this pace, so that no later practice can make a line short."""
    return float(source.efficiency if source.learner == NONE else ledger.fastest[source.learner, period])


@inner
def find_line(ledger: Ledger, person: int, project: int, period: int) -> tuple[float, int, float]:
    """A person's time on a project in a period, the period of their last line on it, and that line's time.

    The project must be in the bundle that is being placed. With no booking, the last line is `NONE`.
    """
    time, last, last_time = 0.0, NONE, 0.0
    index = ledger.latest_row[person]
    while index >= ledger.books[0].bundle_row:
        row = ledger.rows[index]
        if row.project == project:
            if row.period > last:
                last, last_time = row.period, 0.0
            time += row.least_time * (row.period == period)
            last_time += row.least_time * (row.period == last)
        index = row.previous
    return time, last, last_time


@inner
def least_work(ledger: Ledger, source: Any, project: int, period: int, may_end: bool) -> float:
    """The least work that a source may add in a period: infinite if none. `may_end` allows a short line."""
    if source.person == NONE:
        return 0.0
    diary = ledger.diaries[source.person, period]
    if diary.projects_left > 0 and not ledger.books[0].min_allocation:
        return 0.0
    time, last, last_time = find_line(ledger, source.person, project, period)
    if not time and diary.projects_left <= 0:
        return math.inf
    if NONE < last < period and last_time < ledger.diaries[source.person, last].least_time - SLACK:
        return math.inf
    if may_end and period >= last:
        return 0.0
    return float(max(diary.least_time - time, 0.0) * fastest_pace(ledger, source, period))
