"""Make plans easier to follow: small stable teams, few tiny assignments, no needless gaps or late starts.

A solver has no reason to prefer one of two plans that score the same. Tidying does, and never makes any
measure worse. It applies to shared staffing: dedicated plans have one person per package as it is.
"""

from app.model.measures import bookings
from app.model.plan import Assignment, Plan, Span
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines.shared.tidy.rebooking import Rebooking
from app.solve.engines.shared.tidy.roster import Roster
from app.solve.problem import Problem

__all__ = ["tidied", "tidy", "warm_up"]


def tidy(search: Search, stop: Stop) -> None:
    """Put tidy plans in place of the search's own."""
    plans = search.plans
    for done, plan in enumerate(plans):
        if stop.expired:
            return
        # Half of a plan's time is kept for checking it, which takes long only where time is short too.
        turn = stop.within(0.5 * stop.remaining / (len(plans) - done))
        search.offer(tidied(search.problem, plan, turn, keeping=search.baseline), ties=True)


def tidied(problem: Problem, plan: Plan, stop: Stop, *, keeping: Plan | None = None) -> Plan:
    """`keeping` is an earlier plan. A task that still has its dates from there does not move."""
    roster = Roster(problem, plan)
    settled = (
        {span.task for span in keeping.tasks if plan.span_of.get(span.task) == span} if keeping else set()
    )
    Rebooking(roster, settled).run(stop.within(stop.remaining / 2))
    if any(row.person for row in plan.assignments):
        from app.solve.engines.shared.tidy.swapping import (
            swap_work,  # a plan without staff need not wait for numba
        )

        swap_work(roster, stop)
    tidier, workspace = roster.plan(), problem.workspace
    return tidier if len(bookings(workspace, tidier)) <= len(bookings(workspace, plan)) else plan


def warm_up() -> None:
    people = [{"id": "E", "skills": {"S": 1}}]
    workspace = warmup_workspace({"work": {"S": 1}}, skills=[{"id": "S"}], people=people)
    row = Assignment(task="A", need="S", source="regular", person="E", period=1, work=1, time=1)
    tidied(
        Problem(workspace),
        Plan(selected=["A"], tasks=[Span(task="A", start=0, end=1)], assignments=[row]),
        Stop(),
    )
