"""What is in the way of an earlier start, in sentences."""

from collections.abc import Iterator

from app.model import wording
from app.model.grouping import grouped
from app.model.tolerance import at_least
from app.model.workspace import Person, Project, Skill
from app.report.timing.clashes import Clash
from app.report.timing.reason import Part, Reason, listed
from app.report.totals import Ledger

# For one person, and for several.
_PEOPLE = {
    "away": ("is away", "are away"),
    "full": ("is fully booked", "are fully booked"),
    "most projects": ("is on as many projects as allowed", "are on as many projects as allowed"),
    "short": ("has too little time left", "have too little time left"),
}


def of_clashes(ledger: Ledger, clashes: list[Clash], *, personal: bool) -> list[Reason]:
    """The earliest first. Those that share a period and a cause share a sentence."""
    ordered = sorted(clashes, key=lambda clash: (clash.period, list(_PEOPLE).index(clash.kind)))
    alike = grouped(ordered, lambda clash: (clash.period, clash.kind, isinstance(clash.subject, Person)))
    reasons = {}
    for (period, _, of_people), group in alike.items():
        when = wording.during(ledger.workspace.calendar, period)
        if of_people and not personal:  # the cause, beside everyone's known capacity, could tell who it is
            reason = Reason(f"Not all of its people are free for it {when}.")
        else:
            reason = Reason(*(_people if of_people else _supplies)(group, when), ".")
        reasons[str(reason)] = reason
    return list(reasons.values())


def _people(group: list[Clash], when: str) -> Iterator[Part]:
    names, several = wording.listing((clash.subject.label for clash in group), 5), len(group) > 1
    yield f"{names} {_PEOPLE[group[0].kind][several]} {when}"
    yield from _competitors(group, ", between them on " if several else ", working on ")


def _supplies(group: list[Clash], when: str) -> Iterator[Part]:
    names = (f"{'outsourced ' * isinstance(each.subject, Skill)}{each.subject.label}" for each in group)
    amount = "Too little" if group[0].kind == "short" else "Nothing"
    state = "available" if group[0].kind == "away" else "left"
    yield f"{amount} of {wording.listing(names, 5)} is {state} {when}"
    yield from _competitors(group, ", after ")


def _competitors(group: list[Clash], lead: str) -> Iterator[Part]:
    if competitors := list(
        {project.id: project for clash in group for project in clash.competitors}.values()
    ):
        yield lead
        yield from listed(competitors)


def no_stand_ins(ledger: Ledger, project: Project, period: int) -> Iterator[Reason]:
    """The skills that the project begins with in `period`, and that nobody could give a period sooner."""
    workspace = ledger.workspace

    def is_taken(person: Person) -> bool:
        rows = [row for row in ledger.by_person.get(person.id, ()) if row.period == period - 1]
        most, projects = workspace.max_projects(person), {workspace.project_of[row.task].id for row in rows}
        full = at_least(sum(row.time for row in rows), ledger.bookable(person, overtime=True)[period - 2])
        return full or (most is not None and len(projects) >= most)

    first = (row for row in ledger.by_project.get(project.id, ()) if row.period == period and row.person)
    taken = [
        workspace.skill_by_id[skill].label
        for skill in dict.fromkeys(row.need for row in first)
        if all(is_taken(person) for person in workspace.people if skill in person.skills)
    ]
    if taken:
        when = wording.during(workspace.calendar, period - 1)
        skills = f"any of the skills {wording.listing(taken, 5)}" if taken[1:] else f"the skill {taken[0]}"
        yield Reason(f"Nobody with {skills} can take on another project {when}.")
