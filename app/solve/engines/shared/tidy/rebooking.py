"""Tasks and whole projects moved into spare time, where that is earlier or takes fewer people."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from app.model.workspace import Project, Task
from app.solve.core.shares import NOISE
from app.solve.core.spans import gaps_in, holds
from app.solve.core.stop import Stop
from app.solve.engines.shared.tidy.filling import Filler
from app.solve.engines.shared.tidy.roster import Bookings, Cell, Provider, Roster
from app.solve.problem import Gap

Move = tuple[int, dict[str, Bookings]]  # how many periods earlier, and the new bookings by task
_TRIES = 3  # moves replayed on the learning curves, for one group in one pass
_ROUNDING = 1e-12


class Rebooking:
    """`settled` tasks keep their dates."""

    def __init__(self, roster: Roster, settled: set[str]) -> None:
        self._roster, self._workspace, self._settled = roster, roster.workspace, settled
        self._filler = Filler(roster)
        self._gaps: dict[str, list[Gap]] = defaultdict(list)
        for gap in gaps_in(roster.problem, roster.original):
            for task in {*gap.earlier.tasks, *gap.later.tasks}:
                self._gaps[task].append(gap)
        self._with_longest_lag = {
            each.after.tasks[0] for each in roster.problem.timing.links if each.most < math.inf
        }
        self._projects = [roster.workspace.project_by_id[each] for each in roster.original.selected]
        # Practice changes the time, and so the cost, of other projects' work.
        self._paces_bind = any(map(roster.depends_on_pace, self._projects))

    def run(self, stop: Stop) -> None:
        groups = [group for project in self._projects for group in self._groups(project)]
        moved = True
        while moved:
            moved = False
            for group in sorted(groups, key=lambda tasks: min(self._roster.spans[task.id] for task in tasks)):
                if stop.expired:
                    return
                moved |= self._rebook(group)

    def _groups(self, project: Project) -> Iterator[Sequence[Task]]:
        """Each task alone, and all together where links could hold back every one of them."""
        skills, bookings = self._workspace.skill_by_id, self._roster.bookings
        providers = (provider for task in project.tasks for provider, _ in bookings[task.id])
        in_lots = any(
            provider.source == "external" and skills[provider.need].external_lot for provider in providers
        )
        if in_lots or project.min_time_per_period:
            return
        if len(project.tasks) > 1 and any(task.id in self._with_longest_lag for task in project.tasks):
            yield project.tasks
        yield from ([task] for task in project.tasks)

    def _rebook(self, tasks: Sequence[Task]) -> bool:
        roster = self._roster
        old = {task.id: roster.bookings[task.id] for task in tasks}
        held = _merged(old)
        roster.load(held, -1)
        moves = [*islice(self._tidier_moves(tasks, old), _TRIES)]
        roster.load(held)
        for shift, new in moves:
            if self._exchange(held, _merged(new)):
                roster.bookings |= new
                self._shift(tasks, shift)
                self._trim(tasks)
                return True
        return False

    def _tidier_moves(self, tasks: Sequence[Task], old: dict[str, Bookings]) -> Iterator[Move]:
        """Earliest first. The tasks must hold no time meanwhile."""
        roster = self._roster
        project = self._workspace.project_of[tasks[0].id]
        cost, untidiness = roster.cost(_merged(old)), self._untidiness(old, 0)
        by_name = self._workspace.rules.one_role_per_project or any(
            task.expert_work or task.max_people is not None for task in tasks
        )
        staffed = any(provider.person for bookings in old.values() for provider, _ in bookings)
        settled = any(task.id in self._settled for task in tasks)
        given = roster.problem.timing.given
        furthest = (
            0 if settled else round(min(roster.spans[t.id][0] - given[t.id].earliest_start for t in tasks))
        )
        for shift in range(furthest, -1, -1):
            if not self._may_shift(project, tasks, shift):
                continue
            for any_provider in (True, False) if staffed and not by_name else (False,):
                new = self._filler.fill(tasks, shift, any_provider=any_provider)
                if (
                    new is not None
                    and self._untidiness(new, shift) < untidiness
                    and roster.cost(_merged(new)) <= cost * (1 + _ROUNDING)
                    and not (settled and any(_hull(new[task]) != _hull(old[task]) for task in old))
                ):
                    yield shift, new

    def _may_shift(self, project: Project, tasks: Sequence[Task], shift: int) -> bool:
        before = self._worth(project)
        self._shift(tasks, shift)
        allowed = self._links_hold(tasks) and self._worth(project) >= before
        self._shift(tasks, -shift)
        return allowed

    def _trim(self, tasks: Sequence[Task]) -> None:
        """End flexible tasks with their work, so that those after them can follow."""
        for task in tasks:
            if task.length is None and (bookings := self._roster.bookings[task.id]):
                project, span = self._workspace.project_of[task.id], self._roster.spans[task.id]
                end, before = span[1], self._worth(project)
                span[1] = max(_hull(bookings)[1], span[0] + self._roster.problem.timing.least_length[task.id])
                if not self._links_hold([task]) or self._worth(project) < before:
                    span[1] = end

    def _shift(self, tasks: Sequence[Task], shift: int) -> None:
        for task in tasks:
            span = self._roster.spans[task.id]
            span[:] = span[0] - shift, span[1] - shift

    def _links_hold(self, tasks: Sequence[Task]) -> bool:
        return all(holds(gap, self._roster.spans) for task in tasks for gap in self._gaps[task.id])

    def _worth(self, project: Project) -> float:
        problem, end = self._roster.problem, max(self._roster.spans[task.id][1] for task in project.tasks)
        return problem.worth.at(problem.project_index[project.id], end)

    def _untidiness(self, bookings: dict[str, Bookings], shift: int) -> float:
        """A period of delay weighs as much as an assignment; a team member or an idle period, twice that."""
        figure = 0.0
        for task, booked in bookings.items():
            first, last = _hull(booked) if booked else (time - shift for time in self._roster.spans[task])
            staff = [provider.person for provider, _ in booked if provider.person]
            idle = last - first - len({period for _, period in booked}) if booked else 0
            figure += first + last + len(staff) + 2 * (len(set(staff)) + idle)
        return figure

    def _exchange(self, old: Bookings, new: Bookings) -> bool:
        """Book the new work in place of the old, unless the change in practice does harm."""
        roster = self._roster
        learners = {provider for provider, _ in [*old, *new] if roster.learns(provider)}
        if learners and self._paces_bind:
            return False
        bought = roster.cost({cell: work for cell, work in new.items() if cell[0] not in learners})
        sold = roster.cost({cell: work for cell, work in old.items() if cell[0] not in learners})
        cost, finals, _ = self._learning_outcome(learners)
        roster.exchange(old, new)
        new_cost, new_finals, fits = self._learning_outcome(learners)
        keeps = all(new_finals[skill] >= final - _ROUNDING for skill, final in finals.items())
        if fits and keeps and new_cost + bought <= (cost + sold) * (1 + _ROUNDING):
            return True
        roster.exchange(new, old)
        return False

    def _learning_outcome(self, learners: set[Provider]) -> tuple[float, dict[str, float], bool]:
        """The cost of all their work, the final efficiency in the skills that count, and whether it fits."""
        roster = self._roster
        practice: dict[Cell, float] = {}
        finals: dict[str, float] = defaultdict(float)
        for person, skill in sorted({(provider.person or "", provider.need) for provider in learners}):
            practice |= roster.practice(person, skill)
            counts = self._workspace.skill_by_id[skill]
            if (counts.weight or counts.target) and not self._workspace.person_by_id[person].external:
                finals[skill] += roster.progress[person, skill].final
        return (
            roster.cost(practice),
            finals,
            all(roster.spare_time(*cell) >= -10 * NOISE for cell in practice),
        )


def _merged(bookings: dict[str, Bookings]) -> Bookings:
    merged: Bookings = defaultdict(float)
    for booked in bookings.values():
        for cell, work in booked.items():
            merged[cell] += work
    return merged


def _hull(bookings: Bookings) -> tuple[float, float]:
    periods = [period for _, period in bookings]
    return min(periods, default=1) - 1, max(periods, default=0)
