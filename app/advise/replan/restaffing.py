"""How people's work differs between two plans.

A line is one period of one person on one project.
"""

import math
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from pydantic import Field

from app.model import wording
from app.model.base import Record
from app.model.plan import Plan
from app.model.workspace import Workspace


class Line(NamedTuple):
    person: str
    project: str
    begins: date  # of the period, so that plans on shifted calendars compare


class Restaffing(Record):
    """Counts and no names, so anyone may see it. All but `people` are of the projects in both plans."""

    people: int = Field(description="Those who gain or lose a period on any project.")
    joined: int = Field(description="Places on teams that are new.")
    left: int = Field(description="Places on teams that are gone.")
    lines: int = Field(description="The first plan's periods of a person on a project.")
    lines_kept: int = Field(description="Those of them that the second plan has too.")


class TeamChange(NamedTuple):
    """The people of one project whose periods on it differ."""

    joined: list[str]
    left: list[str]
    rescheduled: list[str]


def lines_of(workspace: Workspace, plan: Plan) -> set[Line]:
    periods = {
        (row.person, workspace.project_of[row.task].id, period)
        for row in plan.assignments
        if row.person is not None and row.task in workspace.project_of
        for period in periods_between(*row.interval)
    }
    return {Line(person, project, workspace.calendar.begins(period)) for person, project, period in periods}


def periods_between(start: float, end: float) -> range:
    """The periods that hold any of this time."""
    return range(math.floor(start + 1e-6) + 1, math.ceil(end - 1e-6) + 1)


def restaffing(before: set[Line], after: set[Line], staying: Collection[str]) -> Restaffing:
    teams = [change for project, change in team_changes(before, after).items() if project in staying]
    old = {line for line in before if line.project in staying}
    return Restaffing(
        people=len({line.person for line in before ^ after}),
        joined=sum(len(team.joined) for team in teams),
        left=sum(len(team.left) for team in teams),
        lines=len(old),
        lines_kept=len(old & after),
    )


def team_changes(before: set[Line], after: set[Line]) -> dict[str, TeamChange]:
    """By project, for those in which anything differs."""
    was, now = ({(line.project, line.person) for line in lines} for lines in (before, after))
    found = defaultdict[str, TeamChange](lambda: TeamChange([], [], []))
    for place in sorted({(line.project, line.person) for line in before ^ after}):
        change = found[place[0]]
        kind = change.joined if place not in was else change.left if place not in now else change.rescheduled
        kind.append(place[1])
    return dict(found)


def in_words(found: Restaffing, period: str) -> str:
    """Such as "3 people have other projects or months. The projects in both plans keep 96% of …\""""
    if not found.people:
        return f"Everyone keeps their projects and {period}s."
    who = f"{wording.count(found.people, 'person has', 'people have')} other projects or {period}s."
    if not found.lines:
        return who
    # Rounded down, so that 100% means all.
    kept = f"{100 * found.lines_kept // found.lines}%" if found.lines_kept < found.lines else "all"
    places = [
        f"{verb} {wording.count(count, 'team member')}"
        for verb, count in (("gain", found.joined), ("lose", found.left))
        if count
    ]
    effects = wording.listing([*places, f"keep {kept} of their people’s booked {period}s"])
    return f"{who} The projects in both plans {effects}."
