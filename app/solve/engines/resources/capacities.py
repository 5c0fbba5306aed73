"""Resources' capacities in each period."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from ortools.sat.python.cp_model import IntVar

from app.model.workspace import Task
from app.solve.backends.cpsat.sums import at_most, common_scale, down
from app.solve.backends.cpsat.variables import Variables
from app.solve.engines.resources.structure import capacity_of, users
from app.solve.problem import Demand

_FINEST = 1e10  # the steps into which a capacity is cut where its figures have no common scale


Uses = list[tuple[Task, Demand]]


def capacities(variables: Variables) -> None:
    for need, every in users(variables.problem).items():
        if uses := [(task, demand) for task, demand in every if task.id in variables.spans]:
            state = _intervals if uses[0][1].profile else _running_totals
            state(variables, uses, capacity_of(variables.problem, need))


def workloads(variables: Variables, last_end: IntVar) -> None:
    """A redundant constraint: no plan ends before its resources can supply all the work."""
    for need, uses in users(variables.problem).items():
        work = [(demand.work, variables.done(task)) for task, demand in uses]
        at_most(variables.model, [*work, (-max(capacity_of(variables.problem, need)), last_end)], 0)


def levels(amounts: Sequence[float]) -> list[tuple[int, int, float]]:
    """The offset, length and amount of each run of equal amounts above 0."""
    runs = [(len(list(run)), amount) for amount, run in groupby(amounts)]
    offsets = accumulate((length for length, _ in runs), initial=0)
    return [(at, length, amount) for at, (length, amount) in zip(offsets, runs, strict=False) if amount]


def _running_totals(variables: Variables, uses: Uses, capacity: list[float]) -> None:
    """Flexible work fits if, between any two times, what must be done within them does (Horn's condition)."""
    supplied = [0.0, *accumulate(capacity)]
    spans = [(demand.work, *variables.spans[task.id]) for task, demand in uses]
    for release in sorted({start.earliest for _, start, _ in spans}):
        variables.model.check_time()
        later = [(work, end) for work, start, end in spans if start.earliest >= release]
        demand = sum(work for work, _ in later)
        for time in range(release + 1, len(supplied)):
            if (supply := supplied[time] - supplied[release]) >= demand:
                break
            at_most(
                variables.model, [(work, end.by(time)) for work, end in later if end.earliest <= time], supply
            )


def _intervals(variables: Variables, uses: Uses, capacity: list[float]) -> None:
    model, peak = variables.model, max(capacity)
    runs = [
        (variables.spans[task.id][0], *run) for task, demand in uses for run in levels(demand.profile or ())
    ]
    finest = _FINEST / max(peak, 1)
    scale = common_scale([*capacity, *(amount for *_, amount in runs)], finest) or finest
    top = down(peak * scale)
    intervals = [
        model.new_optional_fixed_size_interval_var(start.time + offset, length, start.chosen, "")
        for start, offset, length, _ in runs
    ]
    demands = [min(down(amount * scale), top + 1) for *_, amount in runs]
    for offset, length, missing in levels([top - down(amount * scale) for amount in capacity]):
        intervals.append(model.new_fixed_size_interval_var(offset, length, ""))
        demands.append(int(missing))
    model.add_cumulative(intervals, demands, top)
