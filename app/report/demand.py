"""What a plan asks of each skill and resource, against what there is, and what it buys from outside."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from app.model.measures import is_outsourced
from app.model.plan import Assignment
from app.model.workspace import Project, Resource, Skill
from app.report.totals import Ledger, PerPeriod, When, grouped


@dataclass(frozen=True)
class Demand:
    """Work in each period.

    A skill's capacity is what its holders could do in regular time, given their other work in the plan. A
    person with three skills is thus not counted three times over, and demand meets capacity exactly where
    everyone who has the skill is booked. It is None for no limit, or where the reader may not know it.
    """

    need: Skill | Resource
    work: PerPeriod
    overtime: PerPeriod
    outsourced: PerPeriod
    capacity: PerPeriod | None = None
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
    rows = grouped(ledger.plan.assignments, lambda row: row.need)
    staff = [person for person in workspace.people if not person.external]
    holders = grouped(
        ((skill, person.id) for person in staff for skill in person.skills), lambda pair: pair[0]
    )
    free = {}
    for person in staff:
        booked = ledger.time(row for row in ledger.by_person.get(person.id, ()) if row.source == "regular")
        free[person.id] = np.maximum(ledger.series(person.capacity) - booked, 0)

    def of_skill(skill: Skill, used: list[Assignment]) -> Demand:
        own = [row for row in used if not is_outsourced(workspace, row)]
        work, inside = ledger.work(used), ledger.work(own)
        overtime = ledger.work(row for row in own if row.source == "overtime")
        team = [person for _, person in holders.get(skill.id, ())]
        capacity = inside - overtime + sum(free[each] * _efficiency(ledger, each, skill.id) for each in team)
        outsourced = ledger.work(row for row in used if is_outsourced(workspace, row))
        return Demand(skill, work, overtime, outsourced, None if 0 < len(team) < smallest_team else capacity)

    def of_resource(resource: Resource, used: list[Assignment]) -> Demand:
        capacity = None if resource.capacity is None else ledger.series(resource.capacity)
        return Demand(
            resource, ledger.work(used), ledger.series(0), ledger.series(0), capacity, resource.total
        )

    return [
        *(of_skill(skill, rows[skill.id]) for skill in workspace.skills if skill.id in rows),
        *(of_resource(each, rows[each.id]) for each in workspace.resources if each.id in rows),
    ]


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
