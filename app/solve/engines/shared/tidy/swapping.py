"""Work swapped between people of one skill, until each task has a small and steady team.

Everybody keeps their own work in each skill and period, so time, cost and learning stay exactly as they were.
Only the tasks that it is for change.
"""

from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from app.model.plan import Source
from app.model.workspace import Task
from app.solve.arrays import Floats
from app.solve.core.shares import NOISE, Share, take
from app.solve.core.stop import Stop
from app.solve.engines.shared.tidy.roster import STAFF_SOURCES, Provider, Roster
from app.solve.engines.shared.tidy.sweeps import WorkTable, fragmentation_of, sweep

# Each sweep accepts swaps that add at most this much fragmentation, so that it can escape local optima.
_THRESHOLDS = (0.0, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.0, 0.0, 0.0)


class Booking(NamedTuple):
    task: str
    source: Source
    cell: tuple[int, str]  # a period and a person
    work: float


def swap_work(roster: Roster, stop: Stop) -> None:
    workspace = roster.workspace
    pools: dict[tuple[str, bool], list[Booking]] = defaultdict(list)
    for name, bookings in roster.bookings.items():
        task, project = workspace.task_by_id[name], workspace.project_of[name]
        if roster.depends_on_pace(project):
            continue
        for (provider, period), work in bookings.items():
            if provider.person and not task.expert_work.get(provider.need):
                hired = workspace.person_by_id[provider.person].external
                pools[provider.need, hired].append(
                    Booking(name, provider.source, (period, provider.person), work)
                )
    for done, ((skill, _), pool) in enumerate(pools.items()):
        if not stop.expired:
            _Pool(roster, skill, pool).swap(stop.within(2 * stop.remaining / (len(pools) - done)))


class _Pool:
    def __init__(self, roster: Roster, skill: str, bookings: list[Booking]) -> None:
        self._roster, self._skill, self._bookings = roster, skill, bookings
        self._tasks = list(dict.fromkeys(booking.task for booking in bookings))
        self._cells = sorted({booking.cell for booking in bookings})

    def swap(self, stop: Stop) -> None:
        table = self._table()
        best, least = table.work.copy(), fragmentation_of(table)
        for threshold in _THRESHOLDS:
            sweep(table, threshold)
            if (figure := fragmentation_of(table)) < least:
                best, least = table.work.copy(), figure
            if stop.expired:
                break
        self._book(best)

    def _table(self) -> WorkTable:
        roster, workspace, supply = self._roster, self._roster.workspace, self._roster.problem.supply
        row_of = {task: row for row, task in enumerate(self._tasks)}
        column_of = {cell: column for column, cell in enumerate(self._cells)}
        people, person = np.unique([name for _, name in self._cells], return_inverse=True)
        period = np.array([when for when, _ in self._cells], dtype=np.int64)
        work, by_person, by_period = (
            np.zeros((len(row_of), size)) for size in (len(column_of), len(people), workspace.periods + 1)
        )
        for booking in self._bookings:
            row, column = row_of[booking.task], column_of[booking.cell]
            work[row, column] += booking.work
            by_person[row, person[column]] += booking.work
            by_period[row, period[column]] += booking.work
        tasks = [workspace.task_by_id[task] for task in self._tasks]
        limit = np.array([self._limits(task, by_period[row]) for row, task in enumerate(tasks)])
        closed = [workspace.rules.one_role_per_project or task.max_people is not None for task in tasks]
        full = [
            (supply.capacity[supply.person_index[name], when - 1] or 1)
            / roster.progress[name, self._skill].unit_times[when]
            for when, name in self._cells
        ]
        return WorkTable(work, by_person, by_period, limit, np.array(closed), person, period, np.array(full))

    def _limits(self, task: Task, pooled: Floats) -> Floats:
        if task.profile:
            return np.zeros_like(pooled)
        limits = pooled + self._roster.problem.demand(task.id, self._skill).most
        for (provider, period), work in self._roster.bookings[task.id].items():
            if provider.need == self._skill:
                limits[period] -= work
        return np.where(pooled > 0, limits, 0)

    def _book(self, work: Floats) -> None:
        """Write the swapped work back. It makes no difference which of a cell's tasks gets the overtime."""
        shares: dict[tuple[int, str], dict[Source, float]] = defaultdict(lambda: defaultdict(float))
        for task, source, (period, person), amount in self._bookings:
            del self._roster.bookings[task][Provider(self._skill, source, person), period]
            shares[period, person][source] += amount
        for column, (period, person) in enumerate(self._cells):
            given = shares[period, person]
            queue = deque(Share(source, person, 1, given[source]) for source in STAFF_SOURCES)
            for row in np.flatnonzero(work[:, column] > NOISE):
                for share in take(queue, float(work[row, column])):
                    provider = Provider(self._skill, share.source, person)
                    self._roster.bookings[self._tasks[row]][provider, period] = share.work
