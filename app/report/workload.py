"""How people's work is divided between projects: the sizes of teams, projects at once, and switches."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_high

from app.model import wording
from app.model.grouping import grouped
from app.model.workspace import Person
from app.report.bookings import Booking, bookings
from app.report.portfolio import ChosenProject
from app.report.totals import Ledger


class Workload:
    """One person's projects over the whole plan.

    A switch is taking up a project that they were not on when they last had work. So their first projects
    are no switch, and nor is going on with the same ones after a holiday.
    """

    def __init__(self, ledger: Ledger, person: Person) -> None:
        rows, project_of = ledger.by_person.get(person.id, []), ledger.workspace.project_of
        by_time = grouped(rows, lambda row: row.interval)
        projects = [{project_of[row.task].id for row in by_time[each]} for each in sorted(by_time)]
        self.person = person
        self.bookings: list[Booking] = sorted(bookings(ledger, rows), key=lambda each: each.when.start)
        self.at_once = max(map(len, projects), default=0)
        self.switches = sum(len(now - before) for before, now in pairwise(projects))


@dataclass(frozen=True)
class Typical:
    """The median of a count as `text`, and its range as `note`."""

    label: str
    text: str
    note: str


def team_size(projects: Sequence[ChosenProject]) -> list[Typical]:
    """Of the projects that have any staff."""
    if not (sizes := [each.team_size for each in projects if each.team_size]):
        return []
    text = wording.count(median_high(sizes), "person", "people")
    return [Typical("Team of a project", text, _spread(sizes))]


def per_person(workloads: Sequence[Workload], *, dedicated: bool) -> list[Typical]:
    """Of the people who have any work. Dedicated staff do one thing at a time."""
    if not (busy := [each for each in workloads if each.bookings]):
        return []
    counts = {
        "Projects per person": [len(each.bookings) for each in busy],
        "Most projects at once": [] if dedicated else [each.at_once for each in busy],
        "Switches per person": [each.switches for each in busy],
    }
    return [
        Typical(label, wording.number(median_high(found)), _spread(found))
        for label, found in counts.items()
        if found
    ]


def _spread(counts: list[int]) -> str:
    if min(counts) == max(counts):
        return "the same for all" if counts[1:] else ""
    return f"median; from {wording.number(min(counts))} to {wording.number(max(counts))}"
