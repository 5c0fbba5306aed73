"""Which sheet gave what in a workspace.

Two sheets can give one field. A task's deadline is the sooner of its own and its proposal's, and a person's
time is their usual time except where another sheet has figures by period. The workspace holds only the
outcome, so an update with one of the sheets needs to know what the other one said. Where nothing is known, as
for a workspace file, the update infers what it can from the data.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from app.model.calendar import Calendar
from app.model.conversion.periods import PeriodMap, tidy
from app.model.workspace import Workspace

Source = str  # a sheet's kind and title, such as "people: Team"
SCHEDULE = "schedule"  # the kind of an MS Project file


def source_of(kind: str, title: str) -> Source:
    return f"{kind}: {title}"


def kind_of(source: Source | None) -> str:
    return (source or "").partition(": ")[0]


def title_of(source: Source) -> str:
    return source.partition(": ")[2]


@dataclass
class ProposalRow:
    """What the row of a proposal says about tasks that are listed elsewhere. None is for an empty cell."""

    dates: dict[str, int | None] = field(default_factory=dict)
    overruled: dict[str, dict[str, int]] = field(default_factory=dict)  # by field, then task: its own date
    cost: float | None = None
    knows_cost: bool = False
    spender: str | None = None  # the task that holds the row's cost
    has_unused_work: bool = False


@dataclass
class Capacity:
    usual: int | float | list[float] | None
    periods: dict[Source, list[int]] = field(default_factory=dict)  # those with a figure of their own


@dataclass
class Origins:
    calendar: Calendar | None = None  # whose periods the rest counts in
    inferred: list[str] = field(default_factory=list)  # the calendar's fields that follow from the dates
    sheets: list[Source] = field(default_factory=list)
    priced: list[Source] = field(default_factory=list)  # the sheets that give money to tasks
    listed: dict[str, dict[str, Source]] = field(default_factory=dict)  # by the workspace's list, then id
    # by proposal
    tasks: dict[str, Source] = field(default_factory=dict)
    rows: dict[str, ProposalRow] = field(default_factory=dict)
    from_tasks: dict[str, list[str]] = field(default_factory=dict)  # its fields that a sheet of tasks gave
    # by task: the fields that follow from how its effort was written
    derived: dict[str, list[str]] = field(default_factory=dict)
    # by person, then skill
    competences: dict[str, dict[str, Source]] = field(default_factory=dict)
    # by "people" or "resources", then id
    capacities: dict[str, dict[str, Capacity]] = field(default_factory=dict)

    @classmethod
    def from_data(cls, data: object) -> "Origins":
        return _adapter().validate_python(data)

    def to_data(self) -> dict[str, Any]:
        data: dict[str, Any] = _adapter().dump_python(self, mode="json")
        return data

    def source(self, kind: str, id: str) -> Source | None:
        return self.listed.get(kind, {}).get(id)

    def covers(self, workspace: Workspace) -> bool:
        """Whether every proposal and person has come from a sheet."""
        ids = {"projects": set(workspace.project_by_id), "people": set(workspace.person_by_id)}
        return all(self.listed.get(kind, {}).keys() >= ids[kind] for kind in ids)

    def is_missing(self, source: Source, present: Collection[Source]) -> bool:
        """Whether a sheet is not among these. One of its kind with a new title is taken to replace it."""
        kin = [each for each in present if kind_of(each) == kind_of(source)]
        return source not in present and (not kin or all(each in self.sheets for each in (source, *kin)))

    def on(self, calendar: Calendar) -> "Origins":
        """A copy that counts in the periods of this calendar."""
        if self.calendar is None:
            return Origins()
        copy, periods = Origins.from_data(self.to_data()), PeriodMap(self.calendar, calendar)
        copy.calendar = calendar
        if not periods.unchanged:
            copy.inferred = []
            copy._convert(periods)
        return copy

    def settle(self, workspace: Workspace) -> None:
        """Take the calendar of the finished workspace, and forget the items that it no longer has."""
        self.calendar = workspace.calendar
        by_kind: list[tuple[str, dict[str, Any]]] = [*self.listed.items(), *self.capacities.items()]
        notes = [(by_id, {item.id for item in getattr(workspace, kind)}) for kind, by_id in by_kind]
        notes += [(each, set(workspace.project_by_id)) for each in (self.tasks, self.rows, self.from_tasks)]
        notes += [(self.derived, set(workspace.task_by_id)), (self.competences, set(workspace.person_by_id))]
        for by_id, ids in notes:
            for id in by_id.keys() - ids:
                del by_id[id]

    def _convert(self, periods: PeriodMap) -> None:
        for row in self.rows.values():
            for key, bound in row.dates.items():
                convert: Callable[[int], int] = periods.end if key == "deadline" else periods.start
                row.dates[key] = None if bound is None else max(convert(bound), 1)
                own = row.overruled.get(key, {})
                row.overruled[key] = {task: max(convert(period), 1) for task, period in own.items()}
        for capacities in self.capacities.values():
            for id, capacity in list(capacities.items()):
                if isinstance(capacity.usual, list):
                    del capacities[id]
                    continue
                capacity.usual = capacity.usual and tidy(capacity.usual / periods.ratio)
                for source, old in capacity.periods.items():
                    overlaps = enumerate(periods.overlaps, 1)
                    capacity.periods[source] = [new for new, shares in overlaps if shares.keys() & old]


@cache
def _adapter() -> TypeAdapter[Origins]:
    return TypeAdapter(Origins)
