"""Teams and dates that every new search keeps. A workspace stores them as overrides, beside its data."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, get_args

from app.advise.pins import pins_in, unpinned
from app.advise.scenarios.overrides import Overrides, apply
from app.advise.scenarios.teams_and_dates import Team, when
from app.advise.variants import with_only, with_prerequisites, with_projects
from app.model import wording
from app.model.errors import InputError
from app.model.hand_edits.teams import without_team_edits
from app.model.workspace import Project, Workspace

Aspect = Literal["team", "dates"]
ASPECTS: tuple[Aspect, ...] = get_args(Aspect)
_FIELDS: dict[Aspect, str] = {"team": "teams", "dates": "dates"}  # of `Overrides`


class Lock(NamedTuple):
    project: str
    aspect: Aspect

    def label(self, workspace: Workspace) -> str:
        """Such as "the team of Portal"."""
        project = workspace.project_by_id.get(self.project)
        return f"the {self.aspect} of {project.label if project else self.project}"


def locks_in(stored: Overrides) -> list[Lock]:
    return [Lock(project, aspect) for aspect, field in _FIELDS.items() for project in getattr(stored, field)]


def only(stored: Overrides, locks: Iterable[Lock]) -> Overrides:
    kept = set(locks)
    return Overrides(
        teams={id: team for id, team in stored.teams.items() if Lock(id, "team") in kept},
        dates={id: dates for id, dates in stored.dates.items() if Lock(id, "dates") in kept},
    )


def joined(stored: Overrides, more: Overrides) -> Overrides:
    return Overrides(teams=stored.teams | more.teams, dates=stored.dates | more.dates)


def in_force(workspace: Workspace, stored: Overrides) -> list[Lock]:
    """A lock does not bring back a proposal that is ruled out."""
    known = workspace.project_by_id
    return [
        lock for lock in locks_in(stored) if lock.project in known and known[lock.project].decision != "out"
    ]


def locked(workspace: Workspace, stored: Overrides) -> Workspace:
    """The workspace under its locks, or an `InputError` that names one that no longer fits."""
    locks = in_force(workspace, stored)
    for lock in locks:
        if cause := misfit(workspace, stored, lock):
            raise InputError(
                f"The lock on {lock.label(workspace)} does not fit: {cause}. Lift it under Plans."
            )
    return apply(workspace, only(stored, locks)) if locks else workspace


def misfit(workspace: Workspace, stored: Overrides, lock: Lock) -> str | None:
    """Why the data no longer allows a lock, as a clause."""
    if lock.aspect == "team" and (cause := _ruled_out(workspace, stored.teams[lock.project])):
        return cause
    try:
        # Only its own project is checked, as a workspace may be large and have many locks.
        apply(with_only(workspace, with_prerequisites(workspace, [lock.project])), only(stored, [lock]))
    except InputError as error:
        return error.faults[0].message
    return None


def _ruled_out(workspace: Workspace, team: Team) -> str | None:
    """An override would set such a rule aside, which a lock from before the rule must not do."""
    for each in team.on:
        task, person = workspace.task_by_id.get(each.task), workspace.person_by_id.get(each.person)
        if task and person:
            allowed = task.people.get(each.skill, [person.id])
            if person.id in workspace.project_of[task.id].excluded or person.id not in allowed:
                return f"{person.label} may no longer do that work in {workspace.task_label(task)}"
    return None


def in_words(workspace: Workspace, stored: Overrides, lock: Lock) -> str:
    """Who is on the team, or what the dates are; or else why the lock cannot be kept."""
    if lock not in in_force(workspace, stored):
        return "It has no effect while the proposal is marked “won’t do”."
    if cause := misfit(workspace, stored, lock):
        return f"It no longer fits the data, so no search can start: {cause}."
    if lock.aspect == "team":
        members = (workspace.person_by_id[person].label for person in stored.teams[lock.project].people)
        return wording.listing(members, most=12) or "None of the staff"
    return when(workspace, stored.dates[lock.project])


def untouched(locks: Iterable[Lock], before: Workspace, after: Workspace) -> list[Lock]:
    """Those that a change to the data, such as a mend, has left as they were."""

    def state(lock: Lock, workspace: Workspace) -> object:
        project = workspace.project_by_id[lock.project]
        if lock.aspect == "team":
            return project.decision, project.excluded, [task.named_work for task in project.tasks]
        return project.decision, [
            (t.earliest, t.latest_start, t.deadline, t.min_duration) for t in project.tasks
        ]

    return [lock for lock in locks if state(lock, before) == state(lock, after)]


def lifted(workspace: Workspace, own: Workspace, lock: Lock) -> Workspace:
    """Without any edit to that team, or to those dates."""
    if lock.aspect == "dates":
        return unpinned(workspace, pins_in(workspace, own), [lock.project])

    def release(project: Project) -> Project:
        return (
            without_team_edits(own.project_by_id[project.id], project)
            if project.id == lock.project
            else project
        )

    return with_projects(workspace, release)
