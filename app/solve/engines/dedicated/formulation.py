"""The CP-SAT model of dedicated staffing at fixed efficiencies: an interval for each possible assignment."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from app.model.plan import Plan
from app.solve.backends.cpsat import rules
from app.solve.backends.cpsat.moments import Moment, Solution
from app.solve.backends.cpsat.objective import Objective
from app.solve.backends.cpsat.sums import Terms, common_scale, down
from app.solve.backends.cpsat.variables import Hints, Variables
from app.solve.core.search import Search
from app.solve.engines.dedicated import packages, teams
from app.solve.engines.dedicated.packages import Package, Worker
from app.solve.problem import Problem

# Times with no coarser common tick are rounded down to this one. Rounding down every time of a true plan
# keeps every rule, so bounds stay valid. A tick is far below the checker's tolerance, so plans stay valid
# too.
_FINEST_TICKS = 10**7

Efficiency = Callable[[Worker, float], float]  # of a holder, on a package of so much work


class Option(NamedTuple):
    """One person who may do a package, which would then take `time` and last `ticks`."""

    package: Package
    worker: Worker
    taken: IntVar
    start: Moment
    time: float
    ticks: int


class Formulation:
    def __init__(
        self,
        search: Search,
        efficiency: Efficiency = lambda worker, _: worker.holding.efficiency,
        growth: float = 0,
    ) -> None:
        self._problem = problem = search.problem
        self._efficiency = efficiency
        self._packages = packages.packages_by_task(problem)
        self._pulled, self._pushed = problem.timing.pulled_earlier, problem.timing.pushed_later
        self.variables = variables = Variables(search, problem.timing.windows, self._ticks())
        self._options: list[Option] = []
        for task in variables.tasks:
            if not packages.can_be_staffed(problem, task, self._packages[task.id]):
                variables.model.add(variables.done(task) == 0)
            for package in self._packages[task.id]:
                self._options += self._assign(package)
        costs = self._costs()
        rules.selection(variables)
        rules.totals(variables)
        rules.budgets(variables, costs)
        rules.links(variables)
        choices = [(each.package, each.worker.holding, each.taken) for each in self._options]
        teams.add_rules(variables, choices)
        bookings = partial(teams.bookings, variables, choices)
        self.objective = Objective(variables, costs, search.limits, growth, bookings)
        self._one_at_a_time()

    def hints(self, plan: Plan) -> Hints:
        rows = {(row.task, row.need): row for row in plan.assignments}
        for option in self._options:
            row = rows.get((option.package.task.id, option.package.skill))
            yield option.taken, row is not None and row.person == option.worker.holding.person
            yield from option.start.hints(
                None if row is None else down(row.interval[0] * self.variables.ticks)
            )
        yield from self.variables.hints(plan)
        yield from self.objective.hints(plan)

    def read(self, solution: Solution) -> Plan:
        plan, ticks = self.variables.read(solution), self.variables.ticks
        rows = [
            packages.staff_row(package, worker, start.read(solution) / ticks, time)
            for package, worker, taken, start, time, _ in self._options
            if solution.value(taken)
        ]
        return plan.replace(assignments=rows + packages.resource_rows(self._problem.workspace, plan.tasks))

    def _time(self, package: Package, worker: Worker) -> float:
        return package.work / self._efficiency(worker, package.work)

    def _length(self, package: Package, worker: Worker) -> float:
        """In periods. Any length beyond the horizon means the same."""
        length = self._time(package, worker) / worker.capacity
        return min(length, self._problem.periods + 1)

    def _ticks(self) -> int:
        every = (package for each in self._packages.values() for package in each)
        lengths = [self._length(package, worker) for package in every for worker in package.candidates]
        return common_scale([*lengths, *_given_times(self._problem)], _FINEST_TICKS) or _FINEST_TICKS

    def _assign(self, package: Package) -> list[Option]:
        variables, model, name = self.variables, self.variables.model, package.task.id
        model.check_time()
        begin, end = variables.spans[name]
        # The one package of a task fills its span, unless the task must last longer than that.
        alone = len(self._packages[name]) == 1 and not self._problem.timing.least_length[name]
        start = begin
        if not alone or (name, False) in self._pulled:
            start = Moment(model, begin.chosen, begin.earliest, end.latest)
            model.add(start.time >= begin.time).only_enforce_if(begin.chosen)
        options = [
            Option(package, worker, model.new_bool_var(""), start, self._time(package, worker), ticks)
            for worker in package.candidates
            if (ticks := down(self._length(package, worker) * variables.ticks)) <= end.latest - begin.earliest
        ]
        model.add_exactly_one([~begin.chosen, *(option.taken for option in options)])
        shortest = min((option.ticks for option in options), default=0)
        finish = start.time + shortest + _sum([(each.ticks - shortest, each.taken) for each in options])
        # A rounded length may be one tick shorter than the difference of a true plan's rounded times.
        exact = variables.ticks != _FINEST_TICKS
        tight = exact and alone and (name, True) not in self._pushed and not self._problem.worth.later_pays
        model.add(end.time == finish if tight else end.time >= finish).only_enforce_if(begin.chosen)
        return options

    def _costs(self) -> dict[str, Terms]:
        costs = rules.resource_costs(self.variables)
        for option in self._options:
            project = self._problem.workspace.project_of[option.package.task.id]
            costs[project.id].append((option.worker.rate * option.time, option.taken))
        return costs

    def _one_at_a_time(self) -> None:
        model, by_person = self.variables.model, defaultdict(list)
        for option in self._options:
            by_person[option.worker.holding.person].append(option)
        for options in by_person.values():
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(each.start.time, each.ticks, each.taken, "")
                for each in options
            )
            # Redundant, but it tightens the linear relaxation.
            latest = max(self.variables.spans[each.package.task.id][1].latest for each in options)
            last_end = self.objective.last_end
            model.add(
                _sum([(each.ticks, each.taken) for each in options])
                <= (latest if last_end is None else last_end)
            )


def _sum(terms: list[tuple[int, IntVar]]) -> LinearExpr:
    return LinearExpr.weighted_sum([variable for _, variable in terms], [factor for factor, _ in terms])


def _given_times(problem: Problem) -> list[float]:
    lags = [gap.lag for link in problem.timing.links for gap in link.gaps]
    return [*lags, *problem.timing.least_length.values()]
