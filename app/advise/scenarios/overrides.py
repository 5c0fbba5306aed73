"""A scenario is a small set of overrides on a workspace, not a copy of it."""

import math
from collections.abc import Container, Iterator
from typing import Annotated, Literal

from pydantic import Discriminator, Tag

from app.advise.rules import WAIVABLE
from app.advise.scenarios.teams_and_dates import (
    Dates,
    Team,
    date_misfits,
    describe_dates,
    describe_team,
    team_misfits,
    with_dates,
    with_team,
)
from app.advise.variants import scaled, with_budget, with_people, with_projects
from app.model import wording
from app.model.base import Amount, Count, Id, Period, Positive, Record, Share, expand
from app.model.errors import Fault, InputError
from app.model.parsing import parse_workspace
from app.model.plan import Measure
from app.model.workspace import Decision, Person, Project, Workspace

_DECISIONS = {"in": "must be done", "out": "won't be done", "open": "is optional"}


class Absence(Record):
    """A person is away from the `first` period to the `last`, or to the end."""

    person: Id
    first: Period = 1
    last: Period | None = None


def _number_or_word(value: object) -> str:
    return "<word>" if isinstance(value, str) else "<number>"


_NoLimit = Annotated[Literal["none"], Tag("<word>")]


class TeamRules(Record):
    """In place of the workspace's rules of the same names. A person's or a task's own limit still applies."""

    max_projects: (
        Annotated[Annotated[Count, Tag("<number>")] | _NoLimit, Discriminator(_number_or_word)] | None
    ) = None
    min_allocation: Share | None = None
    unevenness: (
        Annotated[Annotated[Amount, Tag("<number>")] | _NoLimit, Discriminator(_number_or_word)] | None
    ) = None
    reserve: Share | None = None

    @property
    def changes(self) -> dict[str, float | None]:
        """The new value of each rule that is given."""
        return {name: None if value == "none" else value for name, value in self if value is not None}


class Overrides(Record):
    budget: Amount | None = None
    goal: dict[Measure, Amount] = {}
    rules: TeamRules = TeamRules()
    # by project
    decisions: dict[Id, Decision] = {}
    values: dict[Id, Amount] = {}
    starts: dict[Id, Period] = {}
    deadlines: dict[Id, Period] = {}
    project_budgets: dict[Id, Amount] = {}
    teams: dict[Id, Team] = {}
    dates: dict[Id, dict[Id, Dates]] = {}  # project → task → its periods
    # people and resources
    absences: list[Absence] = []
    hires: list[Person] = []
    competences: dict[Id, dict[Id, Positive]] = {}  # person → skill → efficiency
    resources: dict[Id, Amount] = {}  # a factor on the resource's capacity and total
    targets: dict[Id, Amount] = {}  # by skill
    waivers: dict[Id, list[Id]] = {}  # by the name of a rule: the items for which it is set aside


def apply(workspace: Workspace, overrides: Overrides) -> Workspace:
    """The workspace under the overrides, or an `InputError` if they no longer fit it."""
    workspace = workspace.replace(people=[*workspace.people, *overrides.hires])
    if faults := [*_misfits(workspace, overrides), *_misfit_edits(workspace, overrides)]:
        raise InputError(faults)
    if overrides.budget is not None:
        workspace = with_budget(workspace, overrides.budget)
    if overrides.goal:
        workspace = workspace.replace(goal=workspace.goal.replace(**overrides.goal))
    if changes := overrides.rules.changes:
        workspace = workspace.replace(rules=workspace.rules.replace(**changes))
    for rule, subjects in overrides.waivers.items():
        workspace = WAIVABLE[rule].waive(workspace, set(subjects))
    resources = [
        each.replace(capacity=scaled(each.capacity, factor), total=scaled(each.total, factor))
        if (factor := overrides.resources.get(each.id)) is not None
        else each
        for each in workspace.resources
    ]
    skills = [
        each.replace(target=overrides.targets[each.id]) if each.id in overrides.targets else each
        for each in workspace.skills
    ]
    changed = with_projects(
        workspace.replace(resources=resources, skills=skills), lambda p: _project(workspace, p, overrides)
    )
    return parse_workspace(with_people(changed, lambda p: _person(workspace, p, overrides)).to_data())


def describe(workspace: Workspace, overrides: Overrides) -> list[str]:
    """Each override in words. None shows a person's pay or competence."""

    def name(project: str) -> str:
        return workspace.project_by_id[project].label if project in workspace.project_by_id else project

    def who(person: str) -> str:
        return workspace.person_by_id[person].label if person in workspace.person_by_id else person

    def what(need: str) -> str:
        return workspace.need_by_id[need].label if need in workspace.need_by_id else need

    def when(first: int, last: int) -> str:
        return (
            wording.periods(workspace.calendar, range(first, min(last, workspace.periods) + 1))
            or "a later period"
        )

    def money(figure: float) -> str:
        return wording.money(figure, workspace.currency)

    def weight(measure: str, figure: float) -> str:
        if measure == "bookings":
            return f"A place on a team counts for {money(figure)}"
        return f"{wording.MEASURE_NAMES[measure]} weighs {wording.number(figure)}"

    def team_rule(rule: str, figure: float | None) -> str:
        shown = "lifted" if figure is None else wording.team_rule(rule, figure)
        return f"{wording.TEAM_RULE_NAMES[rule]} is {shown}"

    given = overrides
    waivers = (WAIVABLE[rule].waiver(workspace, subjects) for rule, subjects in given.waivers.items())
    return [
        *([] if given.budget is None else [f"The budget is {money(given.budget)}"]),
        *(weight(each, figure) for each, figure in given.goal.items()),
        *(team_rule(each, figure) for each, figure in given.rules.changes.items()),
        *(f"{name(each)} {_DECISIONS[decision]}" for each, decision in given.decisions.items()),
        *(f"{name(each)} is worth {money(value)}" for each, value in given.values.items()),
        *(f"{name(each)} starts in {when(period, period)}" for each, period in given.starts.items()),
        *(f"{name(each)} is due in {when(period, period)}" for each, period in given.deadlines.items()),
        *(f"{name(each)} has a budget of {money(n)}" for each, n in given.project_budgets.items()),
        *(describe_team(workspace, name(each), team) for each, team in given.teams.items()),
        *(describe_dates(workspace, name(each), dates) for each, dates in given.dates.items()),
        *(f"{who(a.person)} is away {when(a.first, a.last or workspace.periods)}" for a in given.absences),
        *(f"{hire.label} joins" for hire in given.hires),
        *(
            f"{who(p)} is trained in {wording.listing(map(what, own))}"
            for p, own in given.competences.items()
        ),
        *(f"{what(each)} is at {wording.percent(factor)}" for each, factor in given.resources.items()),
        *(
            f"{what(each)} has {f'a target of {wording.number(n)}' if n else 'no target'}"
            for each, n in given.targets.items()
        ),
        *(waiver[0].upper() + waiver[1:] for waiver in waivers),
    ]


def _misfits(workspace: Workspace, overrides: Overrides) -> Iterator[Fault]:
    named: list[tuple[str, str, Container[str]]] = [
        *(
            (field, "proposal", workspace.project_by_id)
            for field in ("decisions", "values", "starts", "deadlines", "project_budgets", "teams", "dates")
        ),
        ("competences", "person", workspace.person_by_id),
        ("resources", "resource", workspace.resource_by_id),
        ("targets", "skill", workspace.skill_by_id),
    ]
    for field, noun, known in named:
        for name in getattr(overrides, field):
            if name not in known:
                yield Fault(f"there is no {noun} {name}", f"scenario, {field}", (field, name))
    for rule, subjects in overrides.waivers.items():
        at = "scenario, waivers", ("waivers", rule)
        if rule not in WAIVABLE:
            yield Fault(f"there is no rule {rule}; choose from {', '.join(WAIVABLE)}", *at)
        else:
            unknown = (each for each in subjects if each not in WAIVABLE[rule].items(workspace))
            yield from (Fault(f"there is no {each} that the rule {rule} could bind", *at) for each in unknown)
    for i, absence in enumerate(overrides.absences):
        if absence.person not in workspace.person_by_id:
            yield Fault(
                f"there is no person {absence.person}", "scenario, absences", ("absences", i, "person")
            )
        if absence.last is not None and absence.last < absence.first:
            yield Fault("the absence ends before it begins", "scenario, absences", ("absences", i, "last"))
        elif workspace.dedicated and (absence.first > 1 or (absence.last or math.inf) < workspace.periods):
            message = "with dedicated staffing, a person can only be away throughout"
            yield Fault(message, "scenario, absences", ("absences", i, "first"))
    for name, period in overrides.starts.items():
        if project := workspace.project_by_id.get(name):
            first = min(task.earliest for task in project.tasks)
            last = min(workspace.deadline(task) for task in project.tasks)
            if not first <= period <= last:
                window = wording.periods(workspace.calendar, range(first, last + 1)) or "no period"
                message = f"{project.label} can start in {window}, going by its dates alone"
                yield Fault(message, "scenario, starts", ("starts", name))


def _misfit_edits(workspace: Workspace, overrides: Overrides) -> Iterator[Fault]:
    for project in workspace.projects:
        if team := overrides.teams.get(project.id):
            at = "scenario, teams", ("teams", project.id)
            yield from (Fault(message, *at) for message in team_misfits(workspace, project, team))
        if dates := overrides.dates.get(project.id):
            at = "scenario, dates", ("dates", project.id)
            if project.id in overrides.starts:
                yield Fault(f"{project.label} has both a pinned start and fixed dates", *at)
            if project.id in overrides.deadlines:
                project = _due(workspace, project, overrides.deadlines[project.id])
            yield from (Fault(message, *at) for message in date_misfits(workspace, project, dates))


def _project(workspace: Workspace, project: Project, overrides: Overrides) -> Project:
    if project.id in overrides.values:
        project = project.replace(value=overrides.values[project.id])
    if project.id in overrides.project_budgets:
        project = project.replace(budget=overrides.project_budgets[project.id])
    if project.id in overrides.deadlines:
        project = _due(workspace, project, overrides.deadlines[project.id])
    if project.id in overrides.starts:
        project = _pinned(project, overrides.starts[project.id])
    if project.id in overrides.dates:
        project = with_dates(workspace, project, overrides.dates[project.id])
    if project.id in overrides.teams:
        project = with_team(workspace, project, overrides.teams[project.id])
    if project.id in overrides.decisions:
        project = project.replace(decision=overrides.decisions[project.id])
    return project


def _due(workspace: Workspace, project: Project, deadline: int) -> Project:
    """The project's last deadline moves either way; earlier ones only ever come forward."""
    # A task that another waits for ends sooner than that one, even if it has no deadline of its own.
    awaited = {link.task for task in project.tasks for link in task.after if link.from_finish}
    final = max(workspace.deadline(task) for task in project.tasks if task.id not in awaited)
    tasks = [
        task.replace(deadline=deadline) if workspace.deadline(task) >= min(final, deadline) else task
        for task in project.tasks
    ]
    return project.replace(tasks=tasks)


def _pinned(project: Project, start: int) -> Project:
    """No task starts sooner, and the opening task starts then. A pinned project must be done."""
    own = {task.id for task in project.tasks}
    opening = min(
        project.tasks, key=lambda t: (t.earliest > start, any(link.task in own for link in t.after))
    )
    tasks = [task.replace(earliest=max(task.earliest, start)) for task in project.tasks]
    tasks = [task.replace(latest_start=start) if task.id == opening.id else task for task in tasks]
    return project.replace(tasks=tasks, decision="in")


def _person(workspace: Workspace, person: Person, overrides: Overrides) -> Person:
    for absence in (each for each in overrides.absences if each.person == person.id):
        away = range(absence.first, (absence.last or workspace.periods) + 1)
        series = {
            field: [0 if t in away else n for t, n in enumerate(expand(given, workspace.periods), 1)]
            for field, given in (("capacity", person.capacity), ("overtime", person.overtime))
        }
        person = person.replace(**series)
    for skill, efficiency in overrides.competences.get(person.id, {}).items():
        own_curve = skill in person.skills and person.competence(skill).learning
        given = (
            person.competence(skill).replace(efficiency=efficiency, score=None) if own_curve else efficiency
        )
        person = person.replace(skills=person.skills | {skill: given})
    return person
