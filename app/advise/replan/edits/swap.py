"""Exchanging two people's work, as far as their skills and their time allow."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from app.advise.replan.edits.draft import Draft
from app.advise.replan.edits.staff import barrier, can_be_replaced, is_named_by_user, regular_time
from app.advise.scenarios.teams_and_dates import NamedWork, Team
from app.model import wording
from app.model.errors import InputError
from app.model.grouping import grouped
from app.model.plan import Assignment
from app.model.tolerance import at_least
from app.model.workspace import Person, Task


class Handover(NamedTuple):
    """One person's work in one skill of one task, and how much of it the other takes."""

    task: Task
    skill: str
    giver: Person
    taker: Person
    work: float
    taken: float
    obstacle: str | None  # why that is not all of it, as a clause


def projects_of(draft: Draft, pair: tuple[Person, Person]) -> list[str]:
    """The projects on which either works."""
    return [id for id in draft.plan.selected if any(draft.rows(id, person.id) for person in pair)]


def handovers(draft: Draft, pair: tuple[Person, Person], projects: Collection[str]) -> list[Handover]:
    """Each takes the other's work in its own periods. Their other projects are expected to make room."""
    if pair[0].id == pair[1].id:
        raise InputError("Choose two different people to swap.")
    return [each for giver, taker in (pair, pair[::-1]) for each in _passing(draft, giver, taker, projects)]


def _passing(draft: Draft, giver: Person, taker: Person, projects: Collection[str]) -> Iterator[Handover]:
    workspace, free = draft.workspace, regular_time(draft.workspace, taker.id)
    for (task_id, skill), rows in _packages(draft, taker, projects).items():
        if _obstacle(draft, taker, giver, workspace.task_by_id[task_id], skill):
            for row in rows:  # which the taker keeps
                if row.period:
                    free[row.period] = max(free[row.period] - row.time, 0)
    for (task_id, skill), rows in _packages(draft, giver, projects).items():
        task, work = workspace.task_by_id[task_id], sum(row.work for row in rows)
        if obstacle := _obstacle(draft, giver, taker, task, skill):
            yield Handover(task, skill, giver, taker, work, 0, obstacle)
            continue
        efficiency = workspace.holdings[taker.id, skill].efficiency
        taken = sum(_take(row, free, efficiency) for row in rows)
        if at_least(taken, work):
            yield Handover(task, skill, giver, taker, work, work, None)
        else:
            obstacle = f"{taker.label} has no time for {'more' if taken else 'it'} then"
            yield Handover(task, skill, giver, taker, work, taken, obstacle)


def _packages(
    draft: Draft, person: Person, projects: Collection[str]
) -> dict[tuple[str, str], list[Assignment]]:
    rows = (row for project in projects for row in draft.rows(project, person.id))
    return grouped(rows, lambda row: (row.task, row.need))


def _obstacle(draft: Draft, giver: Person, taker: Person, task: Task, skill: str) -> str | None:
    if is_named_by_user(draft, giver.id, task, skill):
        return f"the proposal names {giver.label} for it"
    return barrier(draft, taker, task, skill)


def _take(row: Assignment, free: dict[int, float], efficiency: float) -> float:
    if row.period is None:
        return row.work  # with dedicated staffing, a package goes whole and takes the time that it needs
    time = min(row.work / efficiency, free[row.period])
    free[row.period] -= time
    return time * efficiency if time > 1e-9 else 0


def swapped(draft: Draft, person: str, other: str, projects: Collection[str] | None) -> dict[str, Team]:
    """By project. Without `projects`, on all of theirs."""
    pair = draft.person(person), draft.person(other)
    chosen = dict.fromkeys(projects_of(draft, pair) if projects is None else projects)
    found = handovers(draft, pair, [draft.project(id).id for id in chosen])
    names = f"{pair[0].label} and {pair[1].label}"
    if not found:
        raise InputError(
            f"{names} have no work to exchange {'in this plan' if projects is None else 'there'}."
        )
    by_project = grouped(found, lambda each: draft.workspace.project_of[each.task.id].id)
    teams = {
        draft.unlocked(project, "team").id: _team(draft, its)
        for project, its in by_project.items()
        if any(each.taken for each in its)
    }
    if not teams:
        causes = wording.listing(dict.fromkeys(each.obstacle or "" for each in found), most=4)
        raise InputError(f"{names} cannot do any of each other’s work: {causes}.")
    return teams


def keeps(draft: Draft, handover: Handover) -> float:
    """What stays with the giver. The rest of what is partly taken goes to others, if there are any."""
    task, skill, giver, taker, work, taken, _ = handover
    if not taken:
        return work
    return 0 if can_be_replaced(draft, task, skill, giver.id, taker.id) else work - taken


def _team(draft: Draft, found: list[Handover]) -> Team:
    work = defaultdict[tuple[str, str, str], float](float)
    for each in found:
        work[each.giver.id, each.task.id, each.skill] += keeps(draft, each)
        if each.taken:
            work[each.taker.id, each.task.id, each.skill] += each.taken
    staying = {person for (person, _, _), amount in work.items() if amount}
    on = [
        NamedWork(person=p, task=t, skill=s, work=amount)
        for (p, t, s), amount in work.items()
        if p in staying
    ]
    return Team(on=on, off=list(dict.fromkeys(person for person, _, _ in work if person not in staying)))
