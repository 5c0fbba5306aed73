"""What it is worth that a plan is like an earlier one: its projects, people, lines and dates."""

from typing import NamedTuple

from app.model.plan import Plan
from app.solve.problem import Problem


class Parts(NamedTuple):
    """A figure for each way of being alike. A date is a task's start and end together."""

    project: float
    booking: float
    line: float
    date: float


# What keeping all of each is worth, as a share of what the baseline's projects are worth.
_SHARES = Parts(project=0.01, booking=0.02, line=0.04, date=0.01)


class Likeness:
    """`typical_worth` is about what one project adds to the score."""

    def __init__(self, problem: Problem, baseline: Plan, typical_worth: float) -> None:
        self.baseline, self._project_of = baseline, problem.workspace.project_of
        self._traits = self._traits_of(baseline)
        projects, bookings, lines, times = map(len, self._traits)
        counts = (projects, bookings, lines, times / 2)
        self.prices = Parts(
            *(share * typical_worth * projects / max(n, 1) for share, n in zip(_SHARES, counts, strict=True))
        )

    def of(self, plan: Plan) -> float:
        kept = (len(ours & theirs) for ours, theirs in zip(self._traits_of(plan), self._traits, strict=True))
        prices = self.prices._replace(date=self.prices.date / 2)
        return sum(price * count for price, count in zip(prices, kept, strict=True))

    def _traits_of(self, plan: Plan) -> tuple[set[object], ...]:
        lines = {
            (row.person, self._project_of[row.task].id, row.period)
            for row in plan.assignments
            if row.person and row.task in self._project_of
        }
        times = {
            (span.task, side, time) for span in plan.tasks for side, time in enumerate((span.start, span.end))
        }
        return set(plan.selected), {line[:2] for line in lines}, set(lines), set(times)
