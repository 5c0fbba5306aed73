"""A plan in mutable form: each task's span and bookings, and the capacity that they leave free."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from app.model.plan import Assignment, Plan, Source, Span
from app.model.workspace import Project
from app.solve.core.shares import NOISE
from app.solve.problem import Problem

STAFF_SOURCES: tuple[Source, ...] = ("regular", "overtime")


class Provider(NamedTuple):
    """One source of one need: a person's regular time or overtime, a supplier, or a resource."""

    need: str
    source: Source
    person: str | None


Cell = tuple[Provider, int]  # in a period
Bookings = dict[Cell, float]  # the work done


class Progress(NamedTuple):
    """A competence's pace in each period and final efficiency, under the work booked on it."""

    unit_times: list[float]  # by period, from 1
    final: float


class Roster:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.workspace, self.original = problem, problem.workspace, plan
        self._terms = cache(self._time_and_rate)
        self.spans = {span.task: [span.start, span.end] for span in plan.tasks}
        self.bookings: dict[str, Bookings] = {task: {} for task in self.spans}
        self._load: Bookings = defaultdict(float)
        for row in plan.assignments:
            cell, booked = (
                (Provider(row.need, row.source, row.person), row.period or 1),
                self.bookings[row.task],
            )
            booked[cell] = booked.get(cell, 0) + row.work
            self._load[cell] += row.work
        self.progress = {holding: self._followed(*holding) for holding in problem.workspace.holdings}

    def plan(self) -> Plan:
        rows = [
            Assignment.model_construct(
                task=task,
                **provider._asdict(),
                period=period,
                work=work,
                time=work * self.unit_time(provider, period),
            )
            for task, booked in self.bookings.items()
            for (provider, period), work in sorted(booked.items(), key=lambda booking: booking[0][1])
        ]
        spans = [Span(task=task, start=start, end=end) for task, (start, end) in self.spans.items()]
        return Plan(selected=self.original.selected, tasks=spans, assignments=rows)

    def load(self, bookings: Mapping[Cell, float], sign: int = 1) -> None:
        """Add work to the load, or with a sign of −1 remove it, without replaying learning."""
        for cell, work in bookings.items():
            self._load[cell] += sign * work

    def exchange(self, old: Bookings, new: Bookings) -> None:
        """Take on new work in place of old, and follow the learning curves again."""
        self.load(old, -1)
        self.load(new)
        for provider in {provider for provider, _ in [*old, *new]}:
            if provider.person and self.learns(provider):
                self.progress[provider.person, provider.need] = self._followed(provider.person, provider.need)

    def depends_on_pace(self, project: Project) -> bool:
        """Whether a rule of the project looks at the time or the cost of its own work."""
        budget = self.problem.spending.by_project[self.problem.project_index[project.id]]
        return bool(budget < math.inf or project.min_time_per_period)

    def learns(self, provider: Provider) -> bool:
        return (
            provider.person is not None
            and self.workspace.holdings[provider.person, provider.need].curve is not None
        )

    def unit_time(self, provider: Provider, period: int) -> float:
        return self.progress[provider.person, provider.need].unit_times[period] if provider.person else 1.0

    def rate(self, provider: Provider, period: int) -> float:
        return self._terms(provider)[1][period - 1]

    def cost(self, bookings: Mapping[Cell, float]) -> float:
        return sum(work * self.unit_time(*cell) * self.rate(*cell) for cell, work in bookings.items())

    def spare_time(self, provider: Provider, period: int) -> float:
        limit = self._terms(provider)[0][period - 1]
        if not provider.person:
            return limit - self._load.get((provider, period), 0)
        return limit - sum(
            work * self.progress[provider.person, skill].unit_times[period]
            for skill in self.workspace.person_by_id[provider.person].skills
            if (work := self._load.get((Provider(skill, provider.source, provider.person), period), 0))
            > NOISE
        )

    def practice(self, person: str, skill: str) -> Bookings:
        """All the work booked on one competence."""
        providers = [Provider(skill, source, person) for source in STAFF_SOURCES]
        cells = (
            (provider, period) for provider in providers for period in range(1, self.workspace.periods + 1)
        )
        return {cell: work for cell in cells if (work := self._load.get(cell, 0)) > NOISE}

    def _time_and_rate(self, provider: Provider) -> tuple[list[float], list[float]]:
        supply = self.problem.supply
        if not provider.person:
            row, tables = supply.need_index[provider.need], (supply.bought_capacity, supply.bought_rate)
        elif provider.source == "overtime":
            row, tables = supply.person_index[provider.person], (supply.overtime, supply.overtime_rate)
        else:
            row, tables = supply.person_index[provider.person], (supply.capacity, supply.rate)
        return tables[0][row].tolist(), tables[1][row].tolist()

    def _followed(self, person: str, skill: str) -> Progress:
        holding, periods = self.workspace.holdings[person, skill], self.workspace.periods
        if holding.curve is None:
            return Progress([1 / holding.efficiency] * (periods + 1), holding.efficiency)
        work = [0.0] * (periods + 1)
        for (_, period), amount in self.practice(person, skill).items():
            work[period] += amount
        score, unit_times = holding.score, [math.inf]
        for period in range(1, periods + 1):
            some = work[period] or NOISE  # an idle period has the pace that its first work would have
            time, after = holding.practise(score, period, some)
            unit_times.append(time / some)
            score = after if work[period] else holding.practise(score, period, 0)[1]
        return Progress(unit_times, holding.efficiency_at(score))
