"""The workspace: Muster's one input. `app.model.parsing.parse_workspace` makes a validated one."""

from functools import cached_property
from typing import Annotated, Literal

from pydantic import Discriminator, Field, Tag

from app.model.base import Amount, Count, Entity, Id, Number, Period, Positive, Record, Series, Share, Text
from app.model.calendar import WORKING_DAYS_IN, Calendar
from app.model.learning import Curve, Holding, ScoreCurve

LinkType = Literal["FS", "SS", "FF", "SF"]
Decision = Literal["open", "in", "out"]
HOURS_PER_DAY = 8

UNLIMITED = 10**9  # as a task's or a person's own limit, it exempts them from the workspace's


class Rules(Record):
    staffing: Literal["shared", "dedicated"] = "shared"
    budget: Amount | None = None
    extra_work: bool = False
    one_role_per_project: bool = False
    max_projects: Count | None = None
    min_allocation: Share | None = None
    reserve: Share = 0
    unevenness: Amount | None = None


class Goal(Record):
    value: Amount = 1
    cost: Amount = 1
    growth: Amount = 1
    duration: Amount = 0
    bookings: Amount = 0


class Scale(Record):
    """How sheets and forms turn levels and ratings into efficiencies. It binds no plan."""

    levels: dict[Id, Positive] = {}
    ratings: dict[Id, Amount] = {}


class Skill(Entity):
    weight: Amount = 0
    target: Amount | None = None
    external_rate: Amount | None = None
    external_capacity: Series | None = None
    external_lot: Positive | None = None
    learning: Curve | None = None


class Competence(Record):
    efficiency: Positive | None = None
    score: Number | None = None
    learning: Curve | None = None


GivenCompetence = Annotated[
    Annotated[Positive, Tag("<number>")] | Annotated[Competence, Tag("<record>")],
    Discriminator(lambda value: "<record>" if isinstance(value, dict | Competence) else "<number>"),
]


class Person(Entity):
    department: Text | None = None
    external: bool = False
    capacity: Series = 1
    overtime: Series = 0
    rate: Series = 0
    overtime_rate: Series | None = None
    skills: dict[Id, GivenCompetence] = {}
    max_projects: Count | None = None

    @property
    def overtime_pay(self) -> float | list[float]:
        return self.rate if self.overtime_rate is None else self.overtime_rate

    def competence(self, skill: str) -> Competence:
        given = self.skills[skill]
        return given if isinstance(given, Competence) else Competence.model_construct(efficiency=given)


class Resource(Entity):
    capacity: Series | None = None
    total: Amount | None = None
    rate: Series = 0


class Link(Record):
    type: LinkType = "FS"
    min_lag: Number = 0
    max_lag: Number | None = None

    @property
    def from_finish(self) -> bool:
        return self.type[0] == "F"

    @property
    def to_finish(self) -> bool:
        return self.type[1] == "F"


class TaskLink(Link):
    task: Id


class ProjectLink(Link):
    project: Id


class Task(Entity):
    earliest: Period = 1
    latest_start: Period | None = None  # the task starts by the beginning of this period
    deadline: Count | None = None
    after: list[TaskLink] = []
    work: dict[Id, Amount] = {}
    profile: dict[Id, Annotated[list[Amount], Field(min_length=1)]] = {}
    duration: Amount | None = None
    max_per_period: dict[Id, Amount] = {}
    expert_work: dict[Id, Amount] = {}
    max_people: Count | None = None
    people: dict[Id, Annotated[list[Id], Field(min_length=1)]] = {}
    named_work: dict[Id, dict[Id, Amount]] = {}
    min_efficiency: dict[Id, Amount] = {}
    min_duration: Amount | None = None
    unevenness: Amount | None = None

    @property
    def needs(self) -> dict[str, float]:
        """The total work of each need, whether it is given as `work` or as a `profile`."""
        return self.work or {need: sum(amounts) for need, amounts in self.profile.items()}

    @property
    def length(self) -> float | None:
        """The length of the task's span, or None where that is a decision."""
        if self.profile:
            return len(next(iter(self.profile.values())))
        return self.duration if self.work else self.duration or 0


class Project(Entity):
    description: Text | None = None
    department: Text | None = None
    value: Amount = 0
    decision: Decision = "open"
    tasks: Annotated[list[Task], Field(min_length=1)]
    requires: list[Id] = []
    after: list[ProjectLink] = []
    budget: Amount | None = None
    min_internal_ratio: Amount | None = None
    min_time_per_period: Amount | None = None
    excluded: list[Id] = []


class Group(Entity):
    projects: list[Id]
    min: Count = 0
    max: Count | None = None


class Workspace(Record):
    format: Literal[1] = 1
    name: Text = "Untitled"
    description: Text | None = None
    unit: Text | None = None
    hours_per_unit: Positive | None = None
    currency: Text | None = None
    calendar: Calendar
    rules: Rules = Rules()
    goal: Goal = Goal()
    scale: Scale = Scale()
    skills: list[Skill] = []
    people: list[Person] = []
    resources: list[Resource] = []
    projects: list[Project] = []
    groups: list[Group] = []

    @property
    def periods(self) -> int:
        return self.calendar.periods

    @property
    def dedicated(self) -> bool:
        return self.rules.staffing == "dedicated"

    @property
    def unit_hours(self) -> float:
        """Hours in one unit of work: as given, else as `unit` suggests, else one period's working hours."""
        unit = (self.unit or "").lower()
        if self.hours_per_unit is not None:
            return self.hours_per_unit
        if "hour" in unit:
            return 1
        kind = next((kind for kind in WORKING_DAYS_IN if kind in unit), self.calendar.period)
        return HOURS_PER_DAY * WORKING_DAYS_IN[kind]

    @cached_property
    def skill_by_id(self) -> dict[str, Skill]:
        return {skill.id: skill for skill in self.skills}

    @cached_property
    def resource_by_id(self) -> dict[str, Resource]:
        return {resource.id: resource for resource in self.resources}

    @cached_property
    def need_by_id(self) -> dict[str, Skill | Resource]:
        return {**self.skill_by_id, **self.resource_by_id}

    @cached_property
    def person_by_id(self) -> dict[str, Person]:
        return {person.id: person for person in self.people}

    @cached_property
    def project_by_id(self) -> dict[str, Project]:
        return {project.id: project for project in self.projects}

    @cached_property
    def task_by_id(self) -> dict[str, Task]:
        return {task.id: task for project in self.projects for task in project.tasks}

    @cached_property
    def project_of(self) -> dict[str, Project]:
        """Each task's project, by the task's id."""
        return {task.id: project for project in self.projects for task in project.tasks}

    @cached_property
    def holdings(self) -> dict[tuple[str, str], Holding]:
        """Every competence with its curve settled, by person id and skill id."""
        return {
            (person.id, skill): self._holding(person, skill)
            for person in self.people
            for skill in person.skills
        }

    def _holding(self, person: Person, skill: str) -> Holding:
        given = person.competence(skill)
        curve = given.learning or self.skill_by_id[skill].learning
        if given.efficiency is not None:
            return Holding.from_efficiency(person.id, skill, given.efficiency, curve)
        assert given.score is not None and isinstance(curve, ScoreCurve)  # validation has seen to it
        return Holding(person.id, skill, curve.efficiency(given.score), curve, given.score)

    @property
    def staff(self) -> list[Person]:
        """The people who are not contractors."""
        return [person for person in self.people if not person.external]

    def holders(self, skill: str) -> list[str]:
        """The ids of the people who have a skill."""
        return [person.id for person in self.people if skill in person.skills]

    def deadline(self, task: Task) -> int:
        """The last period that a task may use: its deadline, or the end of the horizon if that is sooner."""
        return self.periods if task.deadline is None else min(task.deadline, self.periods)

    def task_label(self, task: Task) -> str:
        """A task with its proposal, or the proposal alone if the task is its only one and has no name."""
        project = self.project_of[task.id]
        is_whole = len(project.tasks) == 1 and not task.name
        return project.label if is_whole else f"{task.label} (in {project.label})"

    def unevenness(self, task: Task) -> float | None:
        """How far a period's work may lie from the task's mean. Only freely spread work has such a limit."""
        own = self.rules.unevenness if task.unevenness is None else task.unevenness
        return own if task.work and own != UNLIMITED else None

    def max_projects(self, person: Person) -> int | None:
        own = self.rules.max_projects if person.max_projects is None else person.max_projects
        return None if own == UNLIMITED else own

    def prerequisites(self, project: Project) -> list[str]:
        """The other projects that must be selected if this one is, by `requires` or by any link."""
        linked = [self.project_of[link.task].id for task in project.tasks for link in task.after]
        every = [*project.requires, *(link.project for link in project.after), *linked]
        return [other for other in dict.fromkeys(every) if other != project.id]
