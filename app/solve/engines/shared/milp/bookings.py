"""The variables that say who is on which project, and in which periods."""

import math
from collections import defaultdict
from typing import NamedTuple

from app.solve.arrays import Floats
from app.solve.backends.highs.program import Program, total
from app.solve.engines.shared.milp.staffing import Slot, Staffing
from app.solve.engines.shared.milp.timing import Timing
from app.solve.engines.shared.milp.workload import Workload
from app.solve.problem import Problem


class Seat(NamedTuple):
    """What a team rule's column stands for: that a person works on any of these (task, skill) pairs, in
    `period` if there is one. For an `expert`, that they do most of the one pair."""

    person: int
    jobs: list[tuple[str, str]]
    expert: bool = False
    period: int | None = None


class Line(NamedTuple):
    """`column` is 1 if any of the slots, which are one person's on one project in one period, has work."""

    column: int
    slots: list[Slot]


class Bookings:
    """`booked` and `lines` are by the project's id and the person's number, and then by period.

    Each has columns only where a price or a rule asks for them.
    """

    def __init__(
        self,
        program: Program,
        problem: Problem,
        timing: Timing,
        workload: Workload,
        staffing: Staffing,
        reach: Floats,
    ) -> None:
        self._program, self._timing, self._workload, self._reach = program, timing, workload, reach
        self._skills = list(problem.supply.need_index), problem.supply.held_skill
        self.seats: dict[int, Seat] = {}
        self.booked: dict[tuple[str, int], int] = {}
        self.lines: dict[tuple[str, int], dict[int, Line]] = defaultdict(dict)
        slots: dict[tuple[str, int], list[Slot]] = defaultdict(list)
        for slot in staffing.slots if staffing.by_booking else ():
            slots[problem.workspace.project_of[slot.task or ""].id, slot.person].append(slot)
        supply = problem.supply
        for (project, person), own in slots.items():
            if timing.booked:
                self.booked[project, person] = self.seat(project, own)
            if supply.most_projects[person] < math.inf or supply.least_line[person].any():
                by_period: dict[int, list[Slot]] = defaultdict(list)
                for slot in own:
                    by_period[slot.period].append(slot)
                for period, some in sorted(by_period.items()):
                    line = self.lines[project, person][period] = Line(self.seat(project, some, period), some)
                    if timing.booked:
                        program.implies(line.column, self.booked[project, person])

    def seat(self, project: str, slots: list[Slot], period: int | None = None) -> int:
        """A new column that is 1 if any of one person's slots has work."""
        column, (names, held) = self._program.binary(self._timing.owner[project]), self._skills
        by_job: dict[tuple[str, str], list[Slot]] = defaultdict(list)
        for slot in slots:
            by_job[slot.task or "", names[held[slot.holding]]].append(slot)
        for job, own in by_job.items():
            self._program.at_most([*total(slot.work for slot in own), (column, -self.most(job, own))], 0)
        self.seats[column] = Seat(slots[0].person, list(by_job), period=period)
        return column

    def most(self, job: tuple[str, str], slots: list[Slot]) -> float:
        """The most work that some slots of one task and skill can have."""
        return min(
            self._workload.most[job], sum(self._reach[slot.holding, slot.period - 1] for slot in slots)
        )
