"""A schedule in Muster's terms. Times are working days, on the scale of `working_day_number`."""

import math
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from app.model.errors import InputError


class Link(NamedTuple):
    predecessor: "Activity"
    type: str
    lag: float


@dataclass(eq=False)
class Activity:
    uid: str
    name: str
    days: float
    start: float | None  # as the file has it
    earliest: int
    latest_start: int | None = None
    deadline: int | None = None  # the latest end
    cost: float = 0
    hours: dict[str, float] = field(default_factory=dict)  # by resource
    links: list[Link] = field(default_factory=list)

    @property
    def whole_days(self) -> int:
        return max(whole(self.days), bool(self.hours or self.cost))


class Worker(NamedTuple):
    department: str
    full_times: float
    hourly_rate: float


@dataclass
class Schedule:
    file: str
    id: str
    name: str
    currency: str
    hours_per_day: float
    activities: list[Activity] = field(default_factory=list)
    workers: dict[str, Worker] = field(default_factory=dict)
    losses: dict[str, list[str]] = field(default_factory=dict)  # what is not carried over, and of which items
    starts: dict[Activity, int] = field(default_factory=dict)  # the earliest that links and dates allow

    def lose(self, what: str, *names: str) -> None:
        self.losses.setdefault(what, []).extend(names)

    @property
    def first(self) -> int:
        return min(activity.earliest for activity in self.activities)

    @property
    def end(self) -> int:
        return max(
            max(start + each.whole_days, whole((each.start or 0) + each.days))
            for each, start in self.starts.items()
        )

    def settle(self) -> None:
        """Find the earliest starts. MS Project lets a task miss its dates, but a plan may not."""
        graph = {each: [link.predecessor for link in each.links] for each in self.activities}
        try:
            order = list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            loop = " after ".join(activity.name for activity in error.args[1][::-1][:20])
            raise InputError(f"the links form a loop: {loop}") from None
        for each in order:
            self.starts[each] = start = max(
                [each.earliest, *(self._bound(each, link) for link in each.links)]
            )
            if each.latest_start is not None and start > each.latest_start:
                each.latest_start = None
                self.lose("start dates that the links do not allow", each.name)
            if each.deadline is not None and start + each.whole_days > each.deadline:
                each.deadline = None
                self.lose("deadlines that the schedule itself misses", each.name)

    def _bound(self, activity: Activity, link: Link) -> int:
        before = self.starts[link.predecessor] + (link.predecessor.whole_days if link.type[0] == "F" else 0)
        return before + whole(link.lag) - (activity.whole_days if link.type[1] == "F" else 0)


def whole(days: float) -> int:
    """Round up, ignoring floating-point error from a conversion."""
    return math.ceil(days - 1e-3)
