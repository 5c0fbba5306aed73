"""The program for a workspace with shared staffing: built once, and instantiated for any `Pace`."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from app.model.plan import MEASURES, SIGN, Plan
from app.solve.arrays import Floats, Ints
from app.solve.backends.highs.matrix import Entries, Matrix
from app.solve.backends.highs.program import ONE
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.objective import measures
from app.solve.engines.shared.milp.pace import Pace
from app.solve.engines.shared.milp.rules import RULES
from app.solve.engines.shared.milp.scope import Scope
from app.solve.engines.shared.milp.variables import Variables
from app.solve.problem import Problem, Rule


class Model:
    """`rules` gives the rows of each named rule. A measure's row is named `Rule("limit", measure)`."""

    def __init__(self, problem: Problem, scope: Scope | None = None, stop: Stop | None = None) -> None:
        self.problem, self.scope = problem, scope or Scope()
        self.workspace = workspace = problem.workspace
        self.variables = variables = Variables(problem, self.scope, stop)
        self.curves, self.timing = problem.curves, variables.timing
        program = variables.program
        for rule in RULES:
            rule(variables)
        for name, terms in measures(variables).items():
            limit = self.scope.limits.get(name, -SIGN[name] * np.inf)
            (program.at_least if SIGN[name] > 0 else program.at_most)(terms, limit, Rule("limit", name))
        self.rules = dict(program.rules)
        self.outline = program.matrix()

        slots = np.array([slot[:5] for slot in variables.staffing.slots], dtype=np.int64).reshape(-1, 5)
        self.work_columns, self.time_columns = slots[:, 0], slots[:, 1]
        self.cells = slots[:, 2] * workspace.periods + slots[:, 4] - 1  # places in a holding × period table
        self.final_columns = np.array(variables.staffing.finals, dtype=np.int64)
        self._placeholders = np.zeros(len(self.outline.lower), dtype=bool)
        self._placeholders[self.time_columns] = self._placeholders[self.final_columns] = True
        paced = self._placeholders[self.outline.entries.column]
        self._plain, self._paced = self.outline.entries.where(~paced), self.outline.entries.where(paced)
        self.paced_rows = np.unique(self._paced.row)
        self.weights = np.zeros(len(self.outline.least))  # of each row in the score
        for name in MEASURES:
            self.weights[self.rules[Rule("limit", name)]] = SIGN[name] * getattr(workspace.goal, name)

    @property
    def learns(self) -> bool:
        return bool(self.curves.learns.any())

    def matrix(self, pace: Pace | None = None, more_time: Entries | None = None) -> Matrix:
        """The program that maximises the score: by default, as if nobody had practised.

        `more_time` adds terms to the time columns, whose numbers are its rows.
        """
        pace = pace or Pace.unpractised(self.curves)
        unit_time, gain = pace.unit_time.ravel()[self.cells], pace.gain.ravel()[self.cells]
        able = np.isfinite(unit_time)
        finals = self.final_columns
        meanings = Entries.joined(
            Entries(self.time_columns, self.work_columns, unit_time).where(able),
            Entries(finals[self.cells // self.workspace.periods], self.work_columns, gain).where(gain != 0),
            Entries(finals, np.full_like(finals, ONE), pace.final),
            *([more_time] if more_time else []),
        )
        entries = Entries.joined(self._plain, self._paced.times(meanings))
        upper = np.where(self._placeholders, 0, self.outline.upper)
        upper[self.work_columns[~able]] = 0
        objective = np.bincount(entries.column, entries.factor * self.weights[entries.row], len(upper))
        return replace(self.outline, entries=entries, upper=upper, objective=objective.astype(float))

    def optimistic(self) -> Matrix:
        """The program at `Pace.optimistic`, whose bound or infeasibility holds for every true plan."""
        if not self.learns:
            return self.matrix()
        matrix = self.matrix(Pace.optimistic(self.curves, self.problem.supply))
        steady = self.rows(
            rule for rule in self.rules if rule.kind in ("min_time_per_period", "min_allocation")
        )
        return self._at_slowest(matrix, steady) if len(steady) else matrix

    def _at_slowest(self, matrix: Matrix, rows: Ints) -> Matrix:
        """Use the slowest pace in rows on a least time: at the fastest they would cut off true plans."""
        pace = Pace.unpractised(self.curves)
        fast, slow = matrix.entries, self.matrix(pace).entries
        entries = Entries.joined(fast.where(~np.isin(fast.row, rows)), slow.where(np.isin(slow.row, rows)))
        endless = self.time_columns[np.isinf(pace.unit_time.ravel()[self.cells])]
        unbound = np.intersect1d(rows, self._paced.row[np.isin(self._paced.column, endless)])
        return replace(matrix, entries=entries).without(unbound)

    def rows(self, rules: Iterable[Rule]) -> Ints:
        return np.array([row for rule in rules for row in self.rules[rule]], dtype=np.int64)

    def by_rule(self, figures: Floats) -> dict[Rule, float]:
        """Figures by row, such as duals or breaches, summed for each rule that has any."""
        listed = figures.tolist()
        sums = ((rule, sum(listed[row] for row in rows)) for rule, rows in self.rules.items())
        return {rule: figure for rule, figure in sums if abs(figure) > 1e-7}

    def work(self, values: Floats) -> Floats:
        """A solution's work by holding and period."""
        table = self.curves.forgetting
        done = np.bincount(self.cells, np.maximum(values[self.work_columns], 0), table.size)
        return done.astype(float).reshape(table.shape)

    def decisions(self, plan: Plan) -> Floats:
        """The columns that a plan's selection and spans fix, as nearly as the current windows allow.

        All other columns are NaN, so `matrix.fixed(~np.isnan(values), values)` leaves only the staffing.
        """
        starts = {span.task: (span.start, span.end) for span in plan.tasks}
        return self.timing.values(len(self.outline.lower), set(plan.selected), starts)

    def teams(self, plan: Plan) -> Floats:
        """The columns of team rules, for the tasks that a plan has. All other columns are NaN."""
        done: dict[tuple[str, str, int | None], Counter[int]] = defaultdict(Counter)
        for row in plan.assignments:
            if (person := self.problem.supply.person_index.get(row.person or "")) is not None:
                for period in (row.period, None):
                    done[row.task, row.need, period][person] += row.work  # type: ignore[assignment]
        values = np.full(len(self.outline.lower), np.nan)
        for column, (person, jobs, expert, period) in self.variables.seats.items():
            if jobs[0][0] in plan.span_of:
                teams = (done[*job, period].most_common(1 if expert else None) for job in jobs)
                values[column] = any(member == person for team in teams for member, _ in team)
        return values
