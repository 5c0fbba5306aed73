"""Putting someone on a project, taking them off, and closing its team."""

from typing import NamedTuple

from app.advise.replan.edits.draft import Draft
from app.advise.replan.edits.staff import (
    barrier,
    can_be_replaced,
    is_named_by_user,
    regular_time,
    work_by_package,
)
from app.advise.replan.restaffing import periods_between
from app.advise.scenarios.teams_and_dates import NamedWork, Team
from app.model import wording
from app.model.errors import InputError
from app.model.tolerance import at_most
from app.model.workspace import Person, Project, Task

# Of a newcomer's time while the task runs. With more, their other projects would have to give way.
_NEWCOMERS_SHARE = 0.5
# Of their work, which the members of a locked team keep. The rest leaves room for new dates and estimates.
KEPT_SHARE = 0.5


class _Opening(NamedTuple):
    """Work that a person could take in one skill of one task."""

    task: Task
    skill: str
    efficiency: float
    periods: range
    unnamed: float  # the work that is not given to someone else by name
    usual: float  # an equal share with those who do it now, as far as the person has time


def joining(draft: Draft, project_id: str, person_id: str, work: float | None) -> Team:
    """Without an amount of `work`, the person takes an equal share of the work that suits them best."""
    project, person = draft.unlocked(project_id, "team"), draft.person(person_id)
    if work is None and draft.rows(project.id, person.id):
        raise InputError(
            f"{person.label} is already on {project.label}. Give an amount of work to set theirs."
        )
    time = regular_time(draft.workspace, person.id)
    openings = sorted(_openings(draft, project, person, time), key=lambda each: -each.usual * each.efficiency)
    best = openings[0]
    if not any(each.unnamed for each in openings):
        raise InputError(
            f"All the work that {person.label} could do on {project.label} is given to others by name."
        )
    if not best.usual:
        when = wording.periods(draft.workspace.calendar, {t for each in openings for t in each.periods})
        raise InputError(f"{person.label} has no working time in {when}. Move {project.label} first.")
    if work is None:
        return Team(on=[NamedWork(person=person.id, task=best.task.id, skill=best.skill, work=best.usual)])
    if draft.workspace.rules.one_role_per_project:
        openings = [each for each in openings if each.skill == best.skill]
    parts, left = [], work
    for each in openings:
        taken = min(left, each.unnamed, each.efficiency * sum(time[t] for t in each.periods))
        if taken > 0:
            parts.append(NamedWork(person=person.id, task=each.task.id, skill=each.skill, work=taken))
            left -= taken
            _book(time, each.periods, taken / each.efficiency)
    if not at_most(left, 0):
        most = wording.effort(draft.workspace, work - left)
        raise InputError(
            f"At its present dates, {project.label} has {most} of work that {person.label} could do."
        )
    return Team(on=parts)


def _openings(draft: Draft, project: Project, person: Person, time: dict[int, float]) -> list[_Opening]:
    workspace = draft.workspace
    needed = [
        (t, need)
        for t in project.tasks
        for need, work in t.needs.items()
        if work and need in workspace.skill_by_id
    ]
    if not needed:
        raise InputError(f"{project.label} has no work for people.")
    held = {
        (task.id, skill): barrier(draft, person, task, skill)
        for task, skill in needed
        if skill in person.skills
    }
    if not held:
        skills = wording.listing(dict.fromkeys(workspace.skill_by_id[skill].label for _, skill in needed))
        raise InputError(f"{person.label} has none of the skills that {project.label} needs: {skills}.")
    if all(held.values()):
        causes = wording.listing(dict.fromkeys(filter(None, held.values())), most=3)
        raise InputError(f"{person.label} cannot join {project.label}: {causes}.")

    def opening(task: Task, skill: str) -> _Opening:
        periods = periods_between(*draft.plan.hull([task.id]))
        efficiency = workspace.holdings[person.id, skill].efficiency
        others = {row.person for row in draft.rows(project.id) if (row.task, row.need) == (task.id, skill)}
        named = sum(work for id, work in task.named_work.get(skill, {}).items() if id != person.id)
        unnamed = 0 if at_most(task.needs[skill], named) else task.needs[skill] - named
        share = task.needs[skill] / len(others | {person.id})
        able = _NEWCOMERS_SHARE * efficiency * sum(time[t] for t in periods)
        return _Opening(
            task, skill, efficiency, periods, unnamed, min(float(f"{min(share, able):.2g}"), unnamed)
        )

    return [opening(workspace.task_by_id[task], skill) for (task, skill), cause in held.items() if not cause]


def _book(time: dict[int, float], periods: range, amount: float) -> None:
    """Evenly over what is free in these periods."""
    left = 1 - amount / sum(time[t] for t in periods)
    time.update({t: time[t] * max(left, 0) for t in periods})


def leaving(draft: Draft, project_id: str, person_id: str) -> Team:
    project, person = draft.unlocked(project_id, "team"), draft.person(person_id)
    if not (rows := draft.rows(project.id, person.id)):
        raise InputError(f"{person.label} is not on {project.label}.")
    for _, task_id, skill in work_by_package(rows):
        task = draft.workspace.task_by_id[task_id]
        work = f"{draft.workspace.skill_by_id[skill].label} work of {draft.workspace.task_label(task)}"
        if is_named_by_user(draft, person.id, task, skill):
            raise InputError(f"The proposal names {person.label} for the {work}. Change that first.")
        if not can_be_replaced(draft, task, skill, person.id):
            raise InputError(f"Only {person.label} may do the {work}, and it cannot be outsourced.")
    return Team(off=[person.id])


def closed_team(draft: Draft, project_id: str) -> Team:
    """The plan's own team, so the plan keeps it."""
    tasks, parts = draft.workspace.task_by_id, []
    for (person, task, skill), work in work_by_package(draft.rows(draft.project(project_id).id)).items():
        least = max(KEPT_SHARE * work, tasks[task].named_work.get(skill, {}).get(person, 0))
        parts.append(NamedWork(person=person, task=task, skill=skill, work=least))
    return Team(on=parts, closed=True)
