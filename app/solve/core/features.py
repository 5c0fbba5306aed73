"""The parts of the model that a method may or may not handle, so that none is ever ignored."""

from collections.abc import Iterator
from enum import Enum

from app.model.base import expand
from app.model.workspace import Link, Project, Task, Workspace


class Feature(Enum):
    """Each value is the name by which a refusal calls the feature."""

    SHARED = "shared staffing (`rules.staffing`)"
    DEDICATED = "dedicated staffing (`rules.staffing`)"
    BUDGET = "a total budget (`rules.budget`)"
    EXTRA_WORK = "extra work (`rules.extra_work`)"
    ONE_ROLE = "one role per project (`rules.one_role_per_project`)"
    DURATION_GOAL = "a weight on duration (`goal.duration`)"
    DISCOUNTING = "discounting (`discount_rate`, `discount_factors`)"
    SKILL_WORK = "work in skills (`skills`, `people`)"
    LOGISTIC = "logistic learning (`learning`)"
    LINEAR = "linear learning (`learning`)"
    EXPONENTIAL = "exponential learning (`learning`)"
    POWER = "power learning (`learning`)"
    TARGET = "skill targets (`target`)"
    OUTSOURCING = "outsourcing (`external_rate`)"
    EXTERNAL_CAPACITY = "caps on outsourcing (`external_capacity`)"
    EXTERNAL_LOT = "outsourcing in lots (`external_lot`)"
    CONTRACTOR = "named contractors (`external`)"
    OVERTIME = "overtime (`overtime`)"
    RESOURCE_CAPACITY = "resources with a capacity (`capacity`)"
    RESOURCE_TOTAL = "resources with a total (`total`)"
    RESOURCE_RATE = "resources with a price (`rate`)"
    SELECTION = "open decisions (`decision`)"
    REQUIRES = "required projects (`requires`)"
    GROUPS = "groups (`groups`)"
    PROJECT_BUDGET = "project budgets (`budget`)"
    INTERNAL_RATIO = "an internal ratio (`min_internal_ratio`)"
    MIN_TIME = "a least time per period (`min_time_per_period`)"
    SEVERAL_TASKS = "projects with several tasks (`tasks`)"
    PROJECT_LINKS = "links between projects (`after`)"
    TASK_LINKS = "links between tasks (`after`)"
    FS_LINK = "finish-to-start links (`after`)"
    SS_LINK = "start-to-start links (`after`)"
    FF_LINK = "finish-to-finish links (`after`)"
    SF_LINK = "start-to-finish links (`after`)"
    MIN_LAG = "lags (`min_lag`)"
    MAX_LAG = "longest lags (`max_lag`)"
    EARLIEST = "earliest starts (`earliest`)"
    LATEST_START = "latest starts (`latest_start`)"
    DEADLINE = "deadlines (`deadline`)"
    FLEXIBLE_WORK = "flexible work (`work`)"
    PROFILE = "work profiles (`profile`)"
    FIXED_DURATION = "fixed durations and milestones (`duration`)"
    MAX_PER_PERIOD = "a most work per period (`max_per_period`)"
    EXPERT_WORK = "expert work (`expert_work`)"
    MAX_PEOPLE = "team sizes (`max_people`)"
    BOOKINGS_GOAL = "a price for each place on a team (`goal.bookings`)"
    MAX_PROJECTS = "a most projects at once (`max_projects`)"
    MIN_ALLOCATION = "a least share of someone's time (`rules.min_allocation`)"
    RESERVE = "a reserve of time (`rules.reserve`)"
    UNEVENNESS = "a steady pace (`unevenness`)"
    EXCLUDED = "people who are kept off a project (`excluded`)"
    NAMED_PEOPLE = "work that only named people do (`people`)"
    NAMED_WORK = "a named person's share of work (`named_work`)"
    MIN_EFFICIENCY = "a least competence (`min_efficiency`)"
    MIN_DURATION = "least durations (`min_duration`)"
    FRONT = "trade-offs (`front`)"


# Engines and methods list what they handle, by these groups and by single features. The groups are closed: a
# new feature joins none of them, so whatever has not been taught to keep it refuses it.
SELECTING = frozenset({Feature.SELECTION, Feature.REQUIRES, Feature.GROUPS})
WINDOWS = frozenset({Feature.EARLIEST, Feature.LATEST_START, Feature.DEADLINE})
LINKS = frozenset(
    {
        Feature.PROJECT_LINKS,
        Feature.TASK_LINKS,
        Feature.FS_LINK,
        Feature.SS_LINK,
        Feature.FF_LINK,
        Feature.SF_LINK,
        Feature.MIN_LAG,
        Feature.MAX_LAG,
    }
)
TASK_SHAPES = frozenset(
    {
        Feature.SEVERAL_TASKS,
        Feature.FLEXIBLE_WORK,
        Feature.PROFILE,
        Feature.FIXED_DURATION,
        Feature.MAX_PER_PERIOD,
    }
)
MONEY = frozenset({Feature.BUDGET, Feature.PROJECT_BUDGET, Feature.DISCOUNTING})
RESOURCES = frozenset({Feature.RESOURCE_CAPACITY, Feature.RESOURCE_TOTAL, Feature.RESOURCE_RATE})
SOURCING = frozenset(
    {
        Feature.OVERTIME,
        Feature.OUTSOURCING,
        Feature.EXTERNAL_CAPACITY,
        Feature.EXTERNAL_LOT,
        Feature.CONTRACTOR,
        Feature.INTERNAL_RATIO,
        Feature.EXTRA_WORK,
    }
)
TEAM_RULES = frozenset({Feature.EXPERT_WORK, Feature.MAX_PEOPLE, Feature.ONE_ROLE})
ELIGIBILITY = frozenset({Feature.EXCLUDED, Feature.NAMED_PEOPLE, Feature.MIN_EFFICIENCY})
# What ties a person's lines to each other, or a task's periods. Without these, staffing is a flow.
SMALL_TEAMS = frozenset(
    {Feature.BOOKINGS_GOAL, Feature.MAX_PROJECTS, Feature.MIN_ALLOCATION, Feature.NAMED_WORK}
)
PACE = frozenset({Feature.UNEVENNESS, Feature.MIN_DURATION})
SCORE_CURVES = frozenset({Feature.LOGISTIC, Feature.LINEAR, Feature.EXPONENTIAL})
LEARNING = SCORE_CURVES | {Feature.POWER}
SCHEDULING = SELECTING | WINDOWS | LINKS | TASK_SHAPES | MONEY | RESOURCES | {Feature.DURATION_GOAL}

_Uses = dict[Feature, object]  # a feature is in use where its entry is true


def features_in(workspace: Workspace) -> dict[Feature, str]:
    """The features in use, each with the first place that uses it. Projects that are out use none."""
    found: dict[Feature, str] = {}
    for place, uses in _places(workspace):
        for feature, used in uses.items():
            if used:
                found.setdefault(feature, place)
    return found


def _places(workspace: Workspace) -> Iterator[tuple[str, _Uses]]:
    yield "the workspace", _workspace(workspace)
    for holding in workspace.holdings.values():
        if holding.curve:
            yield f"skill {holding.skill}", {Feature[holding.curve.curve.upper()]: True}
    for skill in workspace.skills:
        uses: _Uses = {
            Feature.TARGET: skill.target,
            Feature.OUTSOURCING: skill.external_rate is not None,
            Feature.EXTERNAL_CAPACITY: skill.external_capacity is not None,
            Feature.EXTERNAL_LOT: skill.external_lot,
        }
        yield f"skill {skill.id}", uses
    for person in workspace.people:
        uses = {
            Feature.CONTRACTOR: person.external,
            Feature.OVERTIME: any(expand(person.overtime, 1)),
            Feature.MAX_PROJECTS: person.max_projects is not None,
        }
        yield f"person {person.id}", uses
    for resource in workspace.resources:
        uses = {
            Feature.RESOURCE_CAPACITY: resource.capacity is not None,
            Feature.RESOURCE_TOTAL: resource.total is not None,
            Feature.RESOURCE_RATE: any(expand(resource.rate, 1)),
        }
        yield f"resource {resource.id}", uses
    for project in workspace.projects:
        if project.decision != "out":
            yield from _project(workspace, project)


def _workspace(workspace: Workspace) -> _Uses:
    rules, calendar = workspace.rules, workspace.calendar
    return {
        Feature.SHARED: not workspace.dedicated,
        Feature.DEDICATED: workspace.dedicated,
        Feature.BUDGET: rules.budget is not None,
        Feature.EXTRA_WORK: rules.extra_work,
        Feature.ONE_ROLE: rules.one_role_per_project,
        Feature.DURATION_GOAL: workspace.goal.duration,
        Feature.DISCOUNTING: calendar.discount_rate or calendar.discount_factors,
        Feature.BOOKINGS_GOAL: workspace.goal.bookings,
        Feature.MAX_PROJECTS: rules.max_projects is not None,
        Feature.MIN_ALLOCATION: rules.min_allocation,
        Feature.RESERVE: rules.reserve,
        Feature.GROUPS: workspace.groups,
    }


def _project(workspace: Workspace, project: Project) -> Iterator[tuple[str, _Uses]]:
    uses: _Uses = {
        Feature.SELECTION: project.decision == "open",
        Feature.REQUIRES: project.requires,
        Feature.PROJECT_BUDGET: project.budget is not None,
        Feature.INTERNAL_RATIO: project.min_internal_ratio,
        Feature.MIN_TIME: project.min_time_per_period,
        Feature.SEVERAL_TASKS: len(project.tasks) > 1,
        Feature.PROJECT_LINKS: project.after,
        Feature.EXCLUDED: project.excluded,
    }
    yield f"project {project.id}", uses
    yield from ((f"project {project.id}", _link(link)) for link in project.after)
    for task in project.tasks:
        yield f"task {task.id}", _task(workspace, task)
        yield from ((f"task {task.id}", _link(link)) for link in task.after)


def _task(workspace: Workspace, task: Task) -> _Uses:
    return {
        Feature.SKILL_WORK: any(need in workspace.skill_by_id for need in task.needs),
        Feature.TASK_LINKS: task.after,
        Feature.EARLIEST: task.earliest > 1,
        Feature.LATEST_START: task.latest_start is not None,
        Feature.DEADLINE: workspace.deadline(task) < workspace.periods,
        Feature.FLEXIBLE_WORK: task.work,
        Feature.PROFILE: task.profile,
        Feature.FIXED_DURATION: task.length is not None and not task.profile,
        Feature.MAX_PER_PERIOD: task.max_per_period,
        Feature.EXPERT_WORK: any(task.expert_work.values()),
        Feature.MAX_PEOPLE: task.max_people is not None,
        Feature.NAMED_PEOPLE: task.people,
        Feature.NAMED_WORK: any(any(amounts.values()) for amounts in task.named_work.values()),
        Feature.MIN_EFFICIENCY: any(task.min_efficiency.values()),
        Feature.MIN_DURATION: task.min_duration,
        Feature.UNEVENNESS: workspace.unevenness(task) is not None,
    }


def _link(link: Link) -> _Uses:
    return {
        Feature[f"{link.type}_LINK"]: True,
        Feature.MIN_LAG: link.min_lag,
        Feature.MAX_LAG: link.max_lag is not None,
    }
