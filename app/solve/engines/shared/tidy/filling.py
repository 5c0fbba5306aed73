"""A task's work booked afresh in spare time: as cheaply, in as few hands and as early as that allows."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from app.model.workspace import Task
from app.solve.core.shares import NOISE
from app.solve.engines.shared.tidy.roster import Bookings, Cell, Hand, Roster


class Piece(NamedTuple):
    """Work that any of some hands may do in any of some periods."""

    work: float
    hands: tuple[Hand, ...]
    periods: range


class Filler:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._staff: dict[str, list[Hand]] = defaultdict(list)
        for person, skill in roster.workspace.holdings:
            if not roster.workspace.person_by_id[person].external:
                self._staff[skill].append(Hand(skill, "regular", person))

    def fill(self, tasks: Sequence[Task], shift: int, *, any_hands: bool) -> dict[str, Bookings] | None:
        """New bookings for tasks that hold no time, `shift` periods earlier. None if they do not fit.

        Each hand does as much as it did, or with `any_hands`, regular work goes to whoever has the skill.
        """
        filled: dict[str, Bookings] = {task.id: {} for task in tasks}
        fits = all(
            self._book(task, piece, filled[task.id])
            for task in tasks
            for piece in self._pieces(task, shift, any_hands)
        )
        for bookings in filled.values():
            self._roster.load(bookings, -1)
        return filled if fits else None

    def _pieces(self, task: Task, shift: int, any_hands: bool) -> Iterator[Piece]:
        start, end = (round(time) - shift for time in self._roster.spans[task.id])
        work: dict[tuple[tuple[Hand, ...], range], float] = defaultdict(float)
        for (hand, period), amount in self._roster.bookings[task.id].items():
            staff = self._staff[hand.need]
            hands = tuple(staff) if any_hands and hand in staff else (hand,)
            periods = range(period - shift, period - shift + 1) if task.profile else range(start + 1, end + 1)
            work[hands, periods] += amount
        return (Piece(amount, *key) for key, amount in work.items())

    def _book(self, task: Task, piece: Piece, bookings: Bookings) -> bool:
        roster, left, need = self._roster, piece.work, piece.hands[0].need
        allowed = dict.fromkeys(piece.periods, most := roster.problem.demand(task.id, need).most)
        if most < math.inf:
            for (hand, period), work in bookings.items():
                if hand.need == need and period in allowed:
                    allowed[period] -= work
        for cell, room in self._offers(piece, {hand.person for hand, _ in bookings}):
            most = min(room, allowed[cell[1]])
            work = left if left <= most + NOISE else most
            if work > NOISE:
                bookings[cell] = bookings.get(cell, 0) + work
                roster.load({cell: work})
                allowed[cell[1]] -= work
                if (left := left - work) <= NOISE:
                    return True
        return left <= NOISE

    def _offers(self, piece: Piece, team: set[str | None]) -> list[tuple[Cell, float]]:
        """Spare work: the cheapest first, then that of the team, then of whoever can do the most."""
        roster = self._roster
        ranked: list[tuple[tuple[float, bool, float, int, int], Cell, float]] = []
        for place, hand in enumerate(piece.hands):
            rooms = {
                period: spare / roster.unit_time(hand, period)
                for period in piece.periods
                if (spare := roster.spare_time(hand, period)) > NOISE
            }
            share = min(sum(rooms.values()), piece.work)
            # Practice makes later work cheaper only if the earlier work is done, so one pace stands for all.
            pace = roster.unit_time(hand, piece.periods[0]) if rooms else 0
            ranked += [
                (
                    (pace * roster.rate(hand, period), hand.person not in team, -share, place, period),
                    (hand, period),
                    room,
                )
                for period, room in rooms.items()
                if room > NOISE
            ]
        return [(cell, room) for _, cell, room in sorted(ranked, key=lambda offer: offer[0])]
