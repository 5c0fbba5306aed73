"""One plain choice of team size, and the price and rules that it stands for in a workspace."""

from collections import Counter
from dataclasses import dataclass, replace
from statistics import median
from typing import Literal, Self, TypeVar

from app.advise.unit_prices import unit_prices
from app.model import wording
from app.model.base import LARGEST_NUMBER, Record, expand
from app.model.workspace import Project, Workspace

TeamSize = Literal["any", "small", "smallest"]
Part = TypeVar("Part", bound=Record)

SIZE_NAMES: dict[TeamSize, str] = {"any": "Any size", "small": "Small", "smallest": "Smallest"}
KEPT_SIZES: tuple[TeamSize, ...] = ("small", "smallest")  # those whose figures follow the data
USUAL_SIZE: TeamSize = "small"

# The price of a place on a team, as a share of what the median proposal is worth for each place it needs.
_PRICE_SHARES: dict[TeamSize, float] = {"small": 0.15, "smallest": 0.3}
_UNEVENNESS: dict[TeamSize, float] = {"small": 0.75, "smallest": 0.5}
_MAX_PROJECTS: dict[TeamSize, int] = {"smallest": 2}
# Where proposals only cost money, their cost stands in for their worth. Little of it can be saved at all.
_SHARE_OF_COST = 0.25
# A price within this factor of the derived one stays, so that not every edit changes the goal.
_DRIFT = 1.25
# An unevenness of 1 allows a pause, without which a day or a week of leave would break a task.
_UNEVENNESS_WITH_PAUSES = 1.0


@dataclass(frozen=True)
class TeamFigures:
    """The fields that the choice sets. Only the two rules can leave a workspace without a plan."""

    bookings: float = 0
    unevenness: float | None = None
    max_projects: int | None = None

    @classmethod
    def of(cls, workspace: Workspace) -> Self:
        return cls(workspace.goal.bookings, workspace.rules.unevenness, workspace.rules.max_projects)

    def __bool__(self) -> bool:
        return self != TeamFigures()

    @property
    def price_alone(self) -> "TeamFigures":
        return TeamFigures(self.bookings)

    @property
    def aims(self) -> str:
        """Such as "small teams and a steady pace"."""
        aims = {
            "small teams": self.bookings,
            "a steady pace": self.unevenness is not None,
            "a limit on projects at a time": self.max_projects is not None,
        }
        return wording.listing(aim for aim, sought in aims.items() if sought)

    @property
    def rules_alone(self) -> "TeamFigures":
        return replace(self, bookings=0)

    def put_in(self, workspace: Workspace) -> Workspace:
        if self == TeamFigures.of(workspace):
            return workspace
        return workspace.replace(
            goal=_with(workspace.goal, bookings=self.bookings or None),
            rules=_with(workspace.rules, unevenness=self.unevenness, max_projects=self.max_projects),
        )


def _with(part: Part, **fields: float | None) -> Part:
    """A field that is None is left out, so that files do not show it."""
    given = {name: value for name, value in (part.to_data() | fields).items() if value is not None}
    return type(part).model_validate(given)


def size_named(name: str | None) -> TeamSize | None:
    return next((size for size in SIZE_NAMES if size == name), None)


def gives_figures(workspace: Workspace) -> bool:
    """Whether the data sets any of these figures itself, even if only a price of 0."""
    return bool(TeamFigures.of(workspace)) or "bookings" in workspace.goal.model_fields_set


def has_teams(workspace: Workspace) -> bool:
    """Under dedicated staffing, a role is one person's already, and is done without a break."""
    return bool(workspace.people) and not workspace.dedicated


def figures_for(workspace: Workspace, size: TeamSize, price_so_far: float = 0) -> TeamFigures:
    if size == "any" or not has_teams(workspace):
        return TeamFigures()
    price = min(float(f"{_PRICE_SHARES[size] * _worth_of_a_place(workspace):.2g}"), LARGEST_NUMBER)
    if price / _DRIFT <= price_so_far <= price * _DRIFT:
        price = price_so_far
    pace = _UNEVENNESS_WITH_PAUSES if workspace.calendar.period in ("day", "week") else _UNEVENNESS[size]
    return TeamFigures(price, pace if workspace.periods > 1 else None, _MAX_PROJECTS.get(size))


def _worth_of_a_place(workspace: Workspace) -> float:
    """In the goal's terms, and 0 where there is no money. Fewer bookings then still break ties."""
    goal, prices = workspace.goal, unit_prices(workspace)
    usual_time = median(sum(expand(person.capacity, workspace.periods)) for person in workspace.people)
    gains, costs = [], []
    for project in workspace.projects:
        if project.decision != "out" and (places := _places(workspace, project, usual_time)):
            needs = (need for task in project.tasks for need in task.needs.items())
            cost = goal.cost * sum(work * prices[need] for need, work in needs)
            gains.append((goal.value * project.value - cost) / places)
            costs.append(_SHARE_OF_COST * cost / places)
    return median([each for each in gains if each > 0] or [each for each in costs if each > 0] or [0])


def _places(workspace: Workspace, project: Project, usual_time: float) -> float:
    """One for each skill, and more where the work would take over half of a usual person's time."""
    work = Counter[str]()
    for task in project.tasks:
        work.update({need: n for need, n in task.needs.items() if n and need in workspace.skill_by_id})
    return sum(max(1, 2 * each / usual_time) if usual_time else 1 for each in work.values())
