"""Rebook a task's work in spare time: as cheaply, with as few people and as early as possible."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from app.model.workspace import Task
from app.solve.core.shares import NOISE
from app.solve.engines.shared.tidy.roster import Bookings, Cell, Provider, Roster


class Piece(NamedTuple):
    """Work that any of some providers may do in any of some periods."""

    work: float
    providers: tuple[Provider, ...]
    periods: range


class Filler:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._staff: dict[str, list[Provider]] = defaultdict(list)
        for person, skill in roster.workspace.holdings:
            if not roster.workspace.person_by_id[person].external:
                self._staff[skill].append(Provider(skill, "regular", person))

    def fill(self, tasks: Sequence[Task], shift: int, *, any_provider: bool) -> dict[str, Bookings] | None:
        """New bookings for tasks that hold no time, `shift` periods earlier. None if they do not fit.

        Each provider does as much as before or, with `any_provider`, regular work goes to anyone with the
        skill.
        """
        filled: dict[str, Bookings] = {task.id: {} for task in tasks}
        fits = all(
            self._book(task, piece, filled[task.id])
            for task in tasks
            for piece in self._pieces(task, shift, any_provider)
        )
        for bookings in filled.values():
            self._roster.load(bookings, -1)
        return filled if fits else None

    def _pieces(self, task: Task, shift: int, any_provider: bool) -> Iterator[Piece]:
        start, end = (round(time) - shift for time in self._roster.spans[task.id])
        work: dict[tuple[tuple[Provider, ...], range], float] = defaultdict(float)
        for (provider, period), amount in self._roster.bookings[task.id].items():
            staff = self._staff[provider.need]
            providers = tuple(staff) if any_provider and provider in staff else (provider,)
            periods = range(period - shift, period - shift + 1) if task.profile else range(start + 1, end + 1)
            work[providers, periods] += amount
        return (Piece(amount, *key) for key, amount in work.items())

    def _book(self, task: Task, piece: Piece, bookings: Bookings) -> bool:
        roster, left, need = self._roster, piece.work, piece.providers[0].need
        allowed = dict.fromkeys(piece.periods, most := roster.problem.demand(task.id, need).most)
        if most < math.inf:
            for (provider, period), work in bookings.items():
                if provider.need == need and period in allowed:
                    allowed[period] -= work
        for cell, room in self._spare_capacity(piece, {provider.person for provider, _ in bookings}):
            most = min(room, allowed[cell[1]])
            work = left if left <= most + NOISE else most
            if work > NOISE:
                bookings[cell] = bookings.get(cell, 0) + work
                roster.load({cell: work})
                allowed[cell[1]] -= work
                if (left := left - work) <= NOISE:
                    return True
        return left <= NOISE

    def _spare_capacity(self, piece: Piece, team: set[str | None]) -> list[tuple[Cell, float]]:
        """Spare capacity: the cheapest first, then the current team's, then that of whoever can do most."""
        roster = self._roster
        ranked: list[tuple[tuple[float, bool, float, int, int], Cell, float]] = []
        for place, provider in enumerate(piece.providers):
            rooms = {
                period: spare / roster.unit_time(provider, period)
                for period in piece.periods
                if (spare := roster.spare_time(provider, period)) > NOISE
            }
            share = min(sum(rooms.values()), piece.work)
            # Practice makes later work cheaper only if the earlier work is done, so use the first period's
            # pace.
            pace = roster.unit_time(provider, piece.periods[0]) if rooms else 0
            ranked += [
                (
                    (
                        pace * roster.rate(provider, period),
                        provider.person not in team,
                        -share,
                        place,
                        period,
                    ),
                    (provider, period),
                    room,
                )
                for period, room in rooms.items()
                if room > NOISE
            ]
        return [(cell, room) for _, cell, room in sorted(ranked, key=lambda offer: offer[0])]
