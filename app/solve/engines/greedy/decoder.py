"""The decoder's Python interface: decode a priority order to its measures, or to a whole plan."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple, get_args

import numpy as np

from app.model.plan import Assignment, Measures, Plan, Source, Span
from app.solve.arrays import Flags, Floats, Ints
from app.solve.engines.greedy import sequence, tables
from app.solve.engines.greedy.demand_tables import build_instance
from app.solve.engines.greedy.merits import at_mean_rates, at_shadow_prices
from app.solve.engines.greedy.supply_tables import open_ledger
from app.solve.engines.greedy.tables import NONE, OVERTIME, Style
from app.solve.engines.greedy.targets import shortfall, targets_of_trainees
from app.solve.engines.greedy.task_order import TaskOrder
from app.solve.problem import Problem

_SOURCES: tuple[Source, ...] = get_args(Source)


@dataclass(frozen=True)
class Encoding:
    """The decoder's input. Projects and tasks are numbered in workspace order."""

    order: Ints  # the projects to try, by priority, each at most once
    delays: Ints | None = None  # by project: periods to wait past its earliest start
    styles: Ints | None = None  # by project: a `Style` to try first, or -1
    must_pay: Flags | None = None  # by project: leave it out if it lowers the score
    task_keys: Floats | None = None  # by task: within a project, lower keys go first


class Outcome(NamedTuple):
    selected: Flags
    refused: int  # projects of the order that were left out
    unmet: int  # committed projects and group minimums not met; any makes the plan infeasible
    shortfall: float  # efficiency that skill targets lack; any makes the plan infeasible too
    value: float
    cost: float
    growth: float
    duration: float
    bookings: int
    score: float

    @property
    def measures(self) -> Measures:
        return Measures(**{name: getattr(self, name) for name in Measures.model_fields})

    @property
    def violation(self) -> float:
        """How far the plan is from feasible. An unmet commitment outweighs any shortfall."""
        return self.unmet + self.shortfall / (1 + self.shortfall)


def _suits_small_teams(problem: Problem) -> bool:
    workspace, supply = problem.workspace, problem.supply
    limited = np.isfinite(supply.most_projects).any() or supply.least_line.any()
    paced = any(workspace.unevenness(task) is not None for task in problem.tasks)
    return bool(
        workspace.goal.bookings or limited or paced or any(skill.target for skill in workspace.skills)
    )


class Decoder:
    """Builds plans for a workspace with shared staffing. One thread at a time.

    It keeps its last plan, so an input that shares a prefix with the last one costs only its remainder.
    With `small_teams` it chooses spans and people by what they add to the score. That is the default where a
    workspace goes beyond the paper's: with a price on bookings, limits on lines or pace, or skill targets.
    """

    def __init__(self, problem: Problem, *, small_teams: bool | None = None) -> None:
        self.problem, self.workspace, selection = problem, problem.workspace, problem.selection
        self.small_teams = small_teams = _suits_small_teams(problem) if small_teams is None else small_teams
        self.style_count = len(Style) if small_teams else int(Style.BALANCED)  # those that are worth trying
        self.merits, time_prices = (at_shadow_prices if small_teams else at_mean_rates)(problem)
        self.ledger = open_ledger(problem, time_prices)
        self.instance = build_instance(problem, self.ledger, small_teams=small_teams)
        self._targets = targets_of_trainees(problem)
        self.task_order = TaskOrder(problem, self.instance)
        self.bundle_of: Ints = self.instance.projects["bundle"].copy()
        self.committed, self.barred = selection.committed, selection.barred
        self._least = np.array([group.least for group in selection.groups], dtype=np.int64)
        self._steps = np.zeros(len(problem.projects), tables.STEP)
        self._stacks = np.zeros((2, len(selection.bundles)), dtype=np.int64)
        self._task_keys: Floats | None = None
        self.instance.task_order[:] = self.task_order.by(self.task_order.due_first)

    def decode(self, encoding: Encoding) -> Outcome:
        """Place each project in turn, after the prerequisites that it lacks; leave out what does not fit."""
        refused = self._run(encoding, strict=False)
        selected = self.instance.projects["selected"].copy()
        unmet = int(np.count_nonzero(self.committed > selected))
        if len(self._least):
            unmet += int(np.maximum(self._least - self.instance.groups["chosen"], 0).sum())
        rules, books, goal = self.instance.rules[0], self.ledger.books[0], self.workspace.goal
        value, duration = float(rules["value"]), float(rules["duration"])
        cost, growth, bookings = float(books["cost"]), float(books["growth"]), int(books["bookings"])
        score = goal.value * value - goal.cost * cost + goal.growth * growth - goal.duration * duration
        score -= goal.bookings * bookings
        missing = shortfall(self.ledger, self._targets)
        return Outcome(selected, refused, unmet, missing, value, cost, growth, duration, bookings, score)

    def fits(self, encoding: Encoding) -> bool:
        """Whether every project of the order finds a place. It gives up at the first that does not."""
        return not self._run(encoding, strict=True)

    def plan(self, encoding: Encoding) -> Plan:
        """Decode to a whole plan. It is feasible if the outcome's `violation` is 0."""
        outcome, workspace = self.decode(encoding), self.workspace
        times = self.instance.tasks[["project", "start", "end"]].tolist()
        return Plan(
            measures=outcome.measures,
            selected=[workspace.projects[index].id for index in np.flatnonzero(outcome.selected)],
            tasks=[
                Span(task=name, start=start, end=end)
                for name, (project, start, end) in zip(workspace.task_by_id, times, strict=True)
                if outcome.selected[project]
            ],
            assignments=self._assignments(),
        )

    def fix_source_order(self, keys: Floats) -> None:
        """Ignore prices from now on: use regular time, overtime, then outsourcing, and people by key."""
        self._decode_entries(np.empty((0, 4), dtype=np.int64), strict=False)
        sources = self.ledger.sources
        key_of = np.append(keys, 0)[sources["person"]]  # a source that is no person gets the last
        self.ledger.ranking[:] = np.lexsort((key_of, sources["kind"], sources["need"]))
        self.instance.demands["reranked"] = False

    def _run(self, encoding: Encoding, strict: bool) -> int:
        order = encoding.order
        entries = np.empty((len(order), 4), dtype=np.int64)
        entries[:, 0] = self.bundle_of[order]
        entries[:, 1] = 0 if encoding.delays is None else encoding.delays[order]
        entries[:, 2] = NONE if encoding.styles is None else encoding.styles[order]
        entries[:, 3] = 0 if encoding.must_pay is None else encoding.must_pay[order]
        if encoding.task_keys is not self._task_keys:
            self._task_keys = keys = encoding.task_keys
            self._decode_entries(entries[:0], strict)
            self.instance.task_order[:] = self.task_order.by(
                self.task_order.due_first if keys is None else keys
            )
        refused = self._decode_entries(entries, strict)
        while self.ledger.books[0]["full"]:
            self._decode_entries(entries[:0], strict)
            self.ledger.books["full"] = False
            self.ledger = self.ledger._replace(rows=np.zeros(4 * len(self.ledger.rows), tables.ROW))
            refused = self._decode_entries(entries, strict)
        return refused

    def _decode_entries(self, entries: Ints, strict: bool) -> int:
        return sequence.decode(self.instance, self.ledger, entries, self._steps, self._stacks, strict)

    def _assignments(self) -> list[Assignment]:
        ledger, workspace = self.ledger, self.workspace
        booked: dict[tuple[int, int, int], float] = defaultdict(float)
        rows = ledger.rows[: ledger.books[0]["rows"]]
        for task, period, source, work in rows[["task", "period", "source", "work"]].tolist():
            booked[task, period, source] += work
        tasks, needs = list(workspace.task_by_id), list(workspace.need_by_id)
        sources = ledger.sources[["kind", "need", "person", "learner", "efficiency"]].tolist()
        assignments = []
        for (task, period, source), work in sorted(booked.items()):
            kind, need, person, learner, pace = sources[source]
            if learner != NONE:
                cell, part = ledger.practice[learner, period], "overtime" if kind == OVERTIME else "regular"
                pace = cell[part] / cell[f"{part}_time"]
            assignments.append(
                Assignment(
                    task=tasks[task],
                    need=needs[need],
                    source=_SOURCES[kind],
                    person=None if person == NONE else workspace.people[person].id,
                    period=period + 1,
                    work=work,
                    time=work / pace,
                )
            )
        return assignments
