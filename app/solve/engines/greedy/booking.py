"""Rows of work go into the ledger, and come out again, last first."""

from typing import Any

from app.solve.backends.jit.compiler import inner
from app.solve.backends.jit.learning import EXPONENTIAL, LEAST_PACE, pace, relearn, spend
from app.solve.engines.greedy.lines import fastest_pace, find_line
from app.solve.engines.greedy.tables import NOISE, NONE, OVERTIME, Ledger


@inner
def pace_of(ledger: Ledger, source: Any, period: int) -> float:
    if source.learner == NONE:
        return float(source.efficiency)
    return pace(ledger.learners[source.learner], ledger.practice[source.learner, period], 0.0)


@inner
def most_work(ledger: Ledger, source: Any, period: int) -> float:
    """The work that a source can still give in a period."""
    free: float = ledger.pools[source.pool, period].free
    if source.learner == NONE:
        return float(min(free * source.efficiency, source.total_left))
    learner, cell = ledger.learners[source.learner], ledger.practice[source.learner, period]
    speed = pace(learner, cell, 0.0)
    if speed <= LEAST_PACE:
        return 0.0
    if learner.curve == EXPONENTIAL:
        for _ in range(6):  # more work is faster work, so each round stays below the true limit
            speed = pace(learner, cell, free * speed)
    return free * speed


@inner
def _post(ledger: Ledger, row: Any, work: float) -> None:
    source, books = ledger.sources[row.source], ledger.books[0]
    if source.outsourced:
        ledger.allowance[row.project] -= work
    if source.learner == NONE:
        source.total_left -= work
        spend(ledger.pools[source.pool, row.period], work / source.efficiency, books)
        return
    cell = ledger.practice[source.learner, row.period]
    if source.kind == OVERTIME:
        cell.overtime = cell.overtime + work if cell.overtime + work > NOISE / 2 else 0.0
    else:
        cell.regular = cell.regular + work if cell.regular + work > NOISE / 2 else 0.0
    relearn(ledger.learners[source.learner], ledger.practice[source.learner], row.period, ledger.pools, books)


@inner
def book(ledger: Ledger, project: int, task: int, source: int, period: int, work: float, joins: bool) -> None:
    """Add a row. If the table is full, set `full`, so that the caller enlarges it and decodes again."""
    books = ledger.books[0]
    if books.rows == len(ledger.rows):
        books.full = True
        return
    row = ledger.rows[books.rows]
    row.project, row.task, row.source, row.period = project, task, source, period
    row.work, row.joins, row.opens_booking = work, joins, False
    person = ledger.sources[source].person
    if person != NONE:
        time, last, _ = find_line(ledger, person, project, period)
        row.opens_booking, row.opens_line = last == NONE, not time
        row.least_time = work / fastest_pace(ledger, ledger.sources[source], period)
        row.previous, ledger.latest_row[person] = ledger.latest_row[person], books.rows
        books.bookings += row.opens_booking
        ledger.diaries[person, period].projects_left -= row.opens_line
    books.rows += 1
    _post(ledger, row, work)


@inner
def unbook(ledger: Ledger, keep: int) -> None:
    """Take back all but the first `keep` rows."""
    books = ledger.books[0]
    while books.rows > keep:
        books.rows -= 1
        row = ledger.rows[books.rows]
        person = ledger.sources[row.source].person
        if person != NONE:
            ledger.latest_row[person] = row.previous
            books.bookings -= row.opens_booking
            ledger.diaries[person, row.period].projects_left += row.opens_line
        _post(ledger, row, -row.work)
