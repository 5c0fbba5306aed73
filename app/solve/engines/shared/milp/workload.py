"""The variables that say how much work each task gets, of each need and in each period."""

import math

from app.model.workspace import Project, Task
from app.solve.arrays import Floats
from app.solve.backends.highs.program import Program, Terms, total
from app.solve.engines.shared.milp.timing import Interval, Moment, Timing
from app.solve.problem import Demand, Problem, Rule

_MOST_CHECKPOINTS = 24  # rows on running totals are dense, so a long window gets only some


class Workload:
    """`work[task, need][period]` is the work done. `reach` is the most that staff can give, by need."""

    def __init__(self, program: Program, problem: Problem, timing: Timing, reach: Floats) -> None:
        self._program, self._problem, self._timing, self._reach = program, problem, timing, reach
        self._workspace = problem.workspace
        self.work: dict[tuple[str, str], dict[int, Terms]] = {}
        self.most: dict[tuple[str, str], float] = {}
        for project in timing.projects:
            for task in project.tasks:
                for demand in problem.demands[task.id]:
                    self._add(project, task, demand)

    def _add(self, project: Project, task: Task, demand: Demand) -> None:
        need, span = demand.need, self._timing.spans[task.id]
        if demand.profile is None:
            work = self._flexible(span, demand.work, self._timing.owner[project.id])
        else:
            work = self._profile(span.start, demand.profile)
        self.work[task.id, need], self.most[task.id, need] = work, demand.work
        if self._extra_can_help(project, demand):
            self._extra(project, task, demand)
        if demand.most < math.inf:
            for period, terms in work.items():
                rule = Rule("max_per_period", task.id, period, need)
                self._program.at_most(terms + span.covers(period, -demand.most), 0, rule)

    def _profile(self, start: Moment, profile: list[float]) -> dict[int, Terms]:
        """Heimerl's (2.17): one sum over all the starts that put work in a period."""
        work: dict[int, Terms] = {}
        for offset, amount in enumerate(profile, 1):
            for time in start.times if amount else ():
                work.setdefault(time + offset, []).extend(start.at(time, amount))
        return work

    def _flexible(self, span: Interval, amount: float, owner: int) -> dict[int, Terms]:
        program = self._program
        if not amount:
            return {}
        columns = [program.column(amount, owner=owner) for _ in span.periods]
        program.balance([*total(columns), (span.start.selected, -amount)])
        stride = math.ceil(len(columns) / _MOST_CHECKPOINTS)
        for i, period in enumerate(span.periods):
            unsure_start, unsure_end = period <= span.start.last, period > span.end.first
            if stride > 1 and (unsure_start or unsure_end):
                program.at_most([(columns[i], 1), *span.covers(period, -amount)], 0)
            if unsure_start and i % stride == 0:
                program.at_most([*total(columns[: i + 1]), (span.start.by(period - 1), -amount)], 0)
            if unsure_end and i % stride == 0:
                unfinished = [(span.end.selected, -amount), (span.end.by(period - 1), amount)]
                program.at_most(total(columns[i:]) + unfinished, 0)
        return {period: [(column, 1.0)] for period, column in zip(span.periods, columns, strict=True)}

    def _extra_can_help(self, project: Project, demand: Demand) -> bool:
        skill = self._workspace.skill_by_id.get(demand.need)
        if not (self._workspace.rules.extra_work and skill):
            return False
        rules = (
            project.min_internal_ratio,
            project.min_time_per_period,
            skill.external_lot,
            demand.expert_work,
            demand.named_work,
        )
        paced = demand.unevenness < math.inf or bool(self._problem.supply.least_line.any())
        return any(rules) or paced or bool(self._problem.curves.learns[list(demand.sources.holdings)].any())

    def _extra(self, project: Project, task: Task, demand: Demand) -> None:
        need = demand.need
        span, work = self._timing.spans[task.id], self.work[task.id, need]
        # More outsourcing than fills a lot, or the project's least time, never helps.
        bought = (self._workspace.skill_by_id[need].external_lot or 0) + (project.min_time_per_period or 0)
        if demand.unevenness < math.inf:  # and it may have to keep pace with any other period
            bought += demand.work + self._reach[self._problem.supply.need_index[need]].max()
        for period in span.periods:
            if most := self._reach[self._problem.supply.need_index[need], period - 1] + bought:
                column = self._program.column(most, owner=self._timing.owner[project.id])
                self._program.at_most([(column, 1), *span.covers(period, -most)], 0)
                work.setdefault(period, []).append((column, 1))
                self.most[task.id, need] += most
