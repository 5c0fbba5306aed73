"""The overrides that set a project's team, or its tasks' dates, and the model's fields that they become."""

from collections.abc import Iterator, Mapping

from pydantic import Field

from app.model import wording
from app.model.base import Amount, Count, Id, Period, Record
from app.model.hand_edits.dates import with_periods
from app.model.hand_edits.teams import named_people
from app.model.workspace import Project, Task, Workspace


class NamedWork(Record):
    person: Id
    task: Id
    skill: Id
    work: Amount = Field(
        description="The least that the person does. At 0 they do none, unless the skill can be outsourced."
    )


class Team(Record):
    on: list[NamedWork] = []
    off: list[Id] = Field(default=[], description="People who may not work on the project.")
    closed: bool = Field(default=False, description="Whether only people with named work may work on it.")

    @property
    def people(self) -> list[str]:
        """All whom it names."""
        return list(dict.fromkeys([*(each.person for each in self.on), *self.off]))


class Dates(Record):
    """A task's first and last period. A milestone at the end of period 3 has `first` 4 and `last` 3."""

    first: Period
    last: Count


def with_team(workspace: Workspace, project: Project, team: Team) -> Project:
    """A project with a team must be done."""
    joining = {each.person for each in team.on if each.work}
    project = project.replace(tasks=[_staffed(workspace, task, team) for task in project.tasks])
    excluded = [*(person for person in project.excluded if person not in joining), *team.off]
    if team.closed:
        members = named_people(project)
        excluded += (person.id for person in workspace.people if person.id not in members)
    return project.replace(excluded=list(dict.fromkeys(excluded)), decision="in")


def _staffed(workspace: Workspace, task: Task, team: Team) -> Task:
    named = {skill: dict(amounts) for skill, amounts in task.named_work.items()}
    people = dict(task.people)
    for amounts in named.values():
        amounts.update(dict.fromkeys(amounts.keys() & team.off, 0))
    for each in (each for each in team.on if each.task == task.id):
        named.setdefault(each.skill, {})[each.person] = each.work
        # The field `people` would rule out outsourcing too.
        if not each.work and workspace.skill_by_id[each.skill].external_rate is None:
            allowed = people.get(each.skill) or workspace.holders(each.skill)
            people[each.skill] = [id for id in allowed if id != each.person]
        elif each.work and each.skill in people and each.person not in people[each.skill]:
            people[each.skill] = [*people[each.skill], each.person]
    named = {skill: {id: work for id, work in amounts.items() if work} for skill, amounts in named.items()}
    fields = {"named_work": {skill: amounts for skill, amounts in named.items() if amounts}, "people": people}
    return task.replace(**{name: value for name, value in fields.items() if value != getattr(task, name)})


def with_dates(workspace: Workspace, project: Project, dates: Mapping[str, Dates]) -> Project:
    """A project with fixed dates must be done."""
    tasks = [
        with_periods(task, held.first, held.last, dedicated=workspace.dedicated)
        if (held := dates.get(task.id))
        else task
        for task in project.tasks
    ]
    return project.replace(tasks=tasks, decision="in")


def team_misfits(workspace: Workspace, project: Project, team: Team) -> Iterator[str]:
    yield from (f"there is no person {id}" for id in team.people if id not in workspace.person_by_id)
    tasks = {task.id: task for task in project.tasks}
    for each in team.on:
        person, skill = workspace.person_by_id.get(each.person), workspace.skill_by_id.get(each.skill)
        if (task := tasks.get(each.task)) is None:
            yield f"{project.label} has no task {each.task}"
        elif skill is None or skill.id not in task.needs:
            yield f"{workspace.task_label(task)} has no work in {skill.label if skill else each.skill}"
        elif person and each.work and person.id in team.off:
            yield f"{person.label} is both on and off {project.label}"


def date_misfits(workspace: Workspace, project: Project, dates: Mapping[str, Dates]) -> Iterator[str]:
    """Fixed dates lie within the task's own."""
    calendar, tasks = workspace.calendar, {task.id: task for task in project.tasks}
    for id, held in dates.items():
        if (task := tasks.get(id)) is None:
            yield f"{project.label} has no task {id}"
            continue
        name, length = workspace.task_label(task), held.last - held.first + 1
        if length < (task.length != 0):
            yield f"{name} would end before it starts"
        elif held.first < task.earliest:
            yield f"{name} cannot start before {wording.period(calendar, task.earliest)}"
        elif task.latest_start is not None and held.first > task.latest_start:
            yield f"{name} must start by {wording.period(calendar, task.latest_start)}"
        elif held.last > (deadline := workspace.deadline(task)):
            why = "its deadline" if deadline == task.deadline else "the end of the horizon"
            yield f"{name} must end by {wording.day(calendar.last_day(deadline))}, {why}"
        elif task.length not in (None, length) and not workspace.dedicated:
            yield f"{name} lasts {wording.count(task.length or 0, calendar.period)}"
        elif length < (task.min_duration or 0):
            yield f"{name} lasts at least {wording.count(task.min_duration or 0, calendar.period)}"


def describe_team(workspace: Workspace, project: str, team: Team) -> str:
    def names(people: list[str]) -> str:
        known = workspace.person_by_id
        return wording.listing(known[id].label if id in known else id for id in dict.fromkeys(people))

    on, less = ([each.person for each in team.on if bool(each.work) == kind] for kind in (True, False))
    parts = {"has only" if team.closed else "has": on, "gives less to": less, "is without": team.off}
    said = "; ".join(f"{verb} {names(people)}" for verb, people in parts.items() if people)
    return f"{project} {said or ('has no staff' if team.closed else 'must be done')}"


def describe_dates(workspace: Workspace, project: str, dates: Mapping[str, Dates]) -> str:
    return f"{project} has fixed dates in {when(workspace, dates)}" if dates else f"{project} must be done"


def when(workspace: Workspace, dates: Mapping[str, Dates]) -> str:
    """From the first of their periods to the last."""
    periods = [each.first for each in dates.values() if each.first <= each.last]
    periods += (max(each.last, 1) for each in dates.values())
    return wording.periods(
        workspace.calendar,
        range(min(periods, default=1), min(max(periods, default=0), workspace.periods) + 1),
    )
