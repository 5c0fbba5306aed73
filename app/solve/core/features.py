"""The features that a workspace uses, and the groups by which engines list those that they handle."""

from collections.abc import Iterator

from app.model.base import Entity, Record
from app.model.errors import Location
from app.model.features import Feature as Feature
from app.model.fields import FIELDS, given_fields, records
from app.model.learning import Power, ScoreCurve
from app.model.workspace import Workspace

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


def features_in(workspace: Workspace) -> dict[Feature, str]:
    """The features in use, each with the first place that uses it. Projects that are out use none."""
    found: dict[Feature, str] = {}
    for place, record in _places(workspace):
        for feature in _used_by(record, workspace):
            found.setdefault(feature, place)
    return found


def _places(workspace: Workspace) -> Iterator[tuple[str, Record]]:
    """A learning curve counts only where someone follows it."""
    yield from ((f"skill {each.skill}", each.curve) for each in workspace.holdings.values() if each.curve)
    live = workspace.replace(projects=[each for each in workspace.projects if each.decision != "out"])
    owners: dict[Location, str] = {(): "the workspace"}
    for at, record in records(live):
        if isinstance(record, Entity):
            owners[at] = f"{type(record).__name__.lower()} {record.id}"
        if not isinstance(record, ScoreCurve | Power):
            yield next(owners[at[:n]] for n in range(len(at), -1, -1) if at[:n] in owners), record


def _used_by(record: Record, workspace: Workspace) -> Iterator[Feature]:
    for _, field, value in given_fields(record):
        if isinstance(field.solver, Feature) and (not field.off_at_zero or _is_above_zero(value)):
            yield field.solver
    for field in FIELDS[type(record)].values():
        if callable(field.solver):
            yield from (feature for feature, is_used in field.solver(record, workspace).items() if is_used)


def _is_above_zero(value: object) -> bool:
    return any(map(_is_above_zero, value.values())) if isinstance(value, dict) else bool(value)
