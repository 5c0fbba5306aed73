"""People's places on the teams of projects."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from app.model.grouping import grouped
from app.model.plan import Assignment
from app.model.tolerance import at_least
from app.model.workspace import Skill
from app.report.totals import Ledger, PerPeriod


class RowGroup:
    """Some rows of a plan, with their span and their time."""

    def __init__(self, ledger: Ledger, rows: list[Assignment]) -> None:
        self._ledger, self.rows = ledger, rows
        self.when = ledger.hull(rows)
        self.time = sum(row.time for row in rows)

    @cached_property
    def time_per_period(self) -> PerPeriod:
        return self._ledger.time(self.rows)

    @property
    def overtime_per_period(self) -> PerPeriod:
        return self._ledger.time(row for row in self.rows if row.source == "overtime")

    @property
    def parts(self) -> list[Self]:
        """Each row by itself, in order of time."""
        return [type(self)(self._ledger, [row]) for row in sorted(self.rows, key=lambda row: row.interval)]

    @cached_property
    def stretches(self) -> list[Self]:
        """The parts that run without a break."""
        return [type(self)(self._ledger, run) for run in unbroken(self.rows)]


class Booking(RowGroup):
    """All of one person's work on one project, or a part of it."""

    def __init__(self, ledger: Ledger, rows: list[Assignment]) -> None:
        super().__init__(ledger, rows)
        assert rows[0].person is not None
        self.person = ledger.workspace.person_by_id[rows[0].person]
        self.project = ledger.workspace.project_of[rows[0].task]

    @property
    def skills(self) -> list[Skill]:
        """The one that takes most time first."""
        rows = grouped(self.rows, lambda row: row.need)
        ranked = sorted(rows, key=lambda skill: -sum(row.time for row in rows[skill]))
        return [self._ledger.workspace.skill_by_id[skill] for skill in ranked]

    @property
    def capacity(self) -> PerPeriod:
        return self._ledger.capacity(self.person)


def bookings(ledger: Ledger, rows: Iterable[Assignment]) -> list[Booking]:
    project_of = ledger.workspace.project_of
    staffed = (row for row in rows if row.person is not None)
    pairs = grouped(staffed, lambda row: (row.person, project_of[row.task].id))
    return [Booking(ledger, own) for own in pairs.values()]


def unbroken(rows: Iterable[Assignment]) -> list[list[Assignment]]:
    """One person's rows in order of time, split wherever there is a gap."""
    runs: list[list[Assignment]] = []
    for row in sorted(rows, key=lambda row: row.interval):
        if not runs or not at_least(runs[-1][-1].interval[1], row.interval[0]):
            runs.append([])
        runs[-1].append(row)
    return runs
