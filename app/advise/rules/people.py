"""Rules on who may do which work, and on how a person's time is divided between projects.

A waiver's words go into the names of plans, which viewers see. Only a rule in `PERSONAL` may name people.
"""

from collections.abc import Collection, Iterable

from app.advise.rules.base import ProjectRule, TaskRule, Waivable, WorkspaceRule, alike
from app.advise.variants import with_people
from app.model import wording
from app.model.workspace import UNLIMITED, Project, Task, Workspace


def people_names(workspace: Workspace, people: Iterable[str]) -> str:
    known = workspace.person_by_id
    return wording.listing(known[each].label if each in known else each for each in people)


def _who_is_excluded(workspace: Workspace, project: Project) -> str:
    """Of those who could do any of its work, the shorter list: who may, or who may not."""
    needs = {need for task in project.tasks for need in task.needs}
    able = [person.id for person in workspace.people if needs & person.skills.keys()]
    allowed = [each for each in able if each not in project.excluded]
    kept_off = [each for each in able if each in project.excluded] or project.excluded
    if 0 < len(allowed) < len(kept_off):
        return f"may be staffed only with {people_names(workspace, allowed)}"
    return f"must do without {people_names(workspace, kept_off)}"


def _named_people(workspace: Workspace, task: Task) -> str:
    return "must leave " + wording.listing(
        f"{workspace.skill_by_id[skill].label} to {people_names(workspace, people)}"
        for skill, people in task.people.items()
    )


def _named_work(workspace: Workspace, task: Task) -> str:
    return "must have " + wording.listing(
        f"{workspace.person_by_id[person].label} do at least {wording.effort(workspace, work)} "
        f"of {workspace.skill_by_id[skill].label}"
        for skill, amounts in task.named_work.items()
        for person, work in amounts.items()
    )


def _least_competence(workspace: Workspace, task: Task) -> str:
    return "may take only staff with a competence of at least " + wording.listing(
        f"{wording.percent(least)} in {workspace.skill_by_id[skill].label}"
        for skill, least in task.min_efficiency.items()
    )


class MaxProjects(Waivable):
    """Its subjects are people, whether the limit is their own or everyone's."""

    name = "max_projects"
    in_general = "people may work on only a few projects at once"

    def items(self, workspace: Workspace) -> Collection[str]:
        return workspace.person_by_id

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (person.id for person in workspace.people if workspace.max_projects(person) is not None)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        if any(person not in subjects for person in self.subjects(workspace)):
            return with_people(
                workspace, lambda p: p.replace(max_projects=UNLIMITED) if p.id in subjects else p
            )
        free = with_people(workspace, lambda p: p if p.max_projects is None else p.replace(max_projects=None))
        return free.replace(rules=workspace.rules.replace(max_projects=None))

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        def limit(person: str) -> str:
            most = workspace.max_projects(workspace.person_by_id[person])
            return (
                f"may work on at most {wording.count(most, 'project')} at once"
                if most
                else "may not be booked"
            )

        return alike(subjects, limit, lambda people: people_names(workspace, people))

    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        return f"let {people_names(workspace, subjects)} work on more projects at once"


EXCLUDED = ProjectRule(
    "excluded", _who_is_excluded, "let anyone work on {}", "some people are kept off projects"
)
NAMED_PEOPLE = TaskRule(
    "people", _named_people, "open the work on {} to others", in_general="some work is for named people only"
)
NAMED_WORK = TaskRule(
    "named_work",
    _named_work,
    "release the people who are named for {}",
    in_general="named people must do some of the work",
)
MIN_EFFICIENCY = TaskRule(
    "min_efficiency",
    _least_competence,
    "let less competent staff work on {}",
    in_general="some work asks for a least competence",
)
MAX_PROJECTS = MaxProjects()
MIN_ALLOCATION = WorkspaceRule(
    "min_allocation",
    lambda workspace: (
        "whoever works on a project must give it at least "
        f"{wording.percent(workspace.rules.min_allocation or 0)} of their time, "
        f"in each of their {workspace.calendar.period}s on it but the last"
    ),
    "let people give a project a smaller share of their time",
    "a project must get a least share of each member’s time",
)
RESERVE = WorkspaceRule(
    "reserve",
    lambda workspace: f"{wording.percent(workspace.rules.reserve)} of everyone’s time is kept in reserve",
    "use the time that is kept in reserve",
)

WHO_MAY_WORK = (EXCLUDED, NAMED_PEOPLE, NAMED_WORK, MIN_EFFICIENCY)
RULES = (*WHO_MAY_WORK, MAX_PROJECTS, MIN_ALLOCATION, RESERVE)
