"""What a plan asks of each skill and resource, against what there is, and what it buys from outside."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from app.model.grouping import grouped
from app.model.measures import is_outsourced
from app.model.plan import Assignment
from app.model.workspace import Project, Resource, Skill
from app.report.totals import Ledger, PerPeriod, When

SKILL_CAPACITY = (
    "A skill’s capacity is what its people could do in the regular time that may be booked, if they did "
    "nothing else, so someone with two skills counts toward both."
)


@dataclass(frozen=True)
class Demand:
    """Work in each period.

    A skill's capacity is what the staff who have it could do in regular time, less the reserve, if they did
    nothing else. A person with three skills thus counts toward each. `spare` is what they could still do in
    the time that the plan leaves them. Both are None where the reader may not know them, as is the capacity
    of a resource with no limit.
    """

    need: Skill | Resource
    work: PerPeriod
    overtime: PerPeriod
    outsourced: PerPeriod
    capacity: PerPeriod | None = None
    spare: PerPeriod | None = None
    total: float | None = None  # a resource's limit over the whole horizon


@dataclass(frozen=True)
class Purchase:
    """What one project outsources of one skill, to suppliers and named contractors."""

    project: Project
    skill: Skill
    when: When
    work: float
    cost: float | None


def demands(ledger: Ledger, smallest_team: float) -> list[Demand]:
    workspace = ledger.workspace
    rows = ledger.by_need
    staff = workspace.staff
    holders = grouped(
        ((skill, person.id) for person in staff for skill in person.skills), lambda pair: pair[0]
    )
    bookable = {person.id: ledger.bookable(person) for person in staff}
    free = {}
    for person, most in bookable.items():
        booked = ledger.time(row for row in ledger.by_person.get(person, ()) if row.source == "regular")
        free[person] = np.maximum(most - booked, 0)

    def of_skill(skill: Skill, used: list[Assignment]) -> Demand:
        demand = asked(ledger, skill, used)
        team = {person: _efficiency(ledger, person, skill.id) for _, person in holders.get(skill.id, ())}
        if 0 < len(team) < smallest_team:
            return demand
        capacity, spare = (
            sum((time[person] * pace for person, pace in team.items()), ledger.series(0))
            for time in (bookable, free)
        )
        # Someone who learns within a period does more in it than their efficiency at its start yields.
        regular = ledger.work(
            row for row in used if row.source == "regular" and not is_outsourced(workspace, row)
        )
        return replace(demand, capacity=np.maximum(capacity, regular + spare), spare=spare)

    def of_resource(resource: Resource, used: list[Assignment]) -> Demand:
        capacity = None if resource.capacity is None else ledger.series(resource.capacity)
        return replace(asked(ledger, resource, used), capacity=capacity, total=resource.total)

    return [
        *(of_skill(skill, rows[skill.id]) for skill in workspace.skills if skill.id in rows),
        *(of_resource(each, rows[each.id]) for each in workspace.resources if each.id in rows),
    ]


def asked(ledger: Ledger, need: Skill | Resource, rows: list[Assignment]) -> Demand:
    """The work of some rows on one need, against no capacity."""
    bought = [row for row in rows if is_outsourced(ledger.workspace, row)]
    overtime = (row for row in rows if row.source == "overtime" and not is_outsourced(ledger.workspace, row))
    return Demand(need, ledger.work(rows), ledger.work(overtime), ledger.work(bought))


def _efficiency(ledger: Ledger, person: str, skill: str) -> float | PerPeriod:
    """At the start of each period."""
    holding = ledger.workspace.holdings[person, skill]
    if holding.curve is None:
        return holding.efficiency
    times, efficiencies = zip(*ledger.practice[person, skill].history, strict=True)
    levels: PerPeriod = np.interp(np.arange(ledger.workspace.periods), times, efficiencies)
    return levels


def purchases(ledger: Ledger, rows: Iterable[Assignment], *, priced: bool) -> list[Purchase]:
    """The largest first. A price beside its work gives away a rate, hence `priced`."""
    workspace = ledger.workspace
    bought = (row for row in rows if is_outsourced(workspace, row))
    orders = grouped(bought, lambda row: (workspace.project_of[row.task].id, row.need))
    found = [
        Purchase(
            workspace.project_by_id[project],
            workspace.skill_by_id[skill],
            ledger.hull(order),
            sum(row.work for row in order),
            ledger.cost(order) if priced else None,
        )
        for (project, skill), order in orders.items()
    ]
    return sorted(found, key=lambda purchase: -purchase.work)
