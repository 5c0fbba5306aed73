"""A schedule as the tasks of a proposal, in a workspace's periods and unit of work."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from app.importing.formats.msproject.schedule import Activity, Schedule, whole
from app.importing.mapping.table import MONEY
from app.importing.parsers.units import tidy
from app.model.calendar import WORKING_DAYS_IN, working_day, working_day_number
from app.model.workspace import Workspace

Data = dict[str, Any]


@dataclass
class Proposal:
    """`needs` holds the skill of each resource, and `shift` the working days by which all dates move."""

    schedule: Schedule
    frame: Workspace
    id: str
    needs: Mapping[str, str]
    shift: int

    def tasks(self) -> list[Data]:
        if self.frame.calendar.period == "day" or self.frame.dedicated:
            return [self._task(activity) for activity in self.schedule.activities]
        period = self.frame.calendar.period
        self.schedule.lose(f"single tasks and links: it becomes one task, with its load in each {period}")
        return [self._whole()]

    def _period(self, day: float) -> int:
        return self.frame.calendar.period_of(working_day(math.floor(day) + self.shift))

    def _amounts(self, activity: Activity) -> dict[str, float]:
        amounts = {MONEY: activity.cost} if activity.cost else {}
        for resource, hours in activity.hours.items():
            need = self.needs[resource]
            amounts[need] = amounts.get(need, 0) + hours / self.frame.unit_hours
        return amounts

    def _span(self, days: float, activity: Activity) -> float:
        if self.frame.dedicated:
            return tidy(days / WORKING_DAYS_IN[self.frame.calendar.period])
        if abs(whole(days) - days) > 1e-3:
            self.schedule.lose("parts of a day in durations and lags, which are rounded up", activity.name)
        return whole(days)

    def _task(self, activity: Activity) -> Data:
        task: Data = {"id": f"{self.id}.{activity.uid}", "name": activity.name}
        if (earliest := self._period(activity.earliest)) > 1:
            task["earliest"] = earliest
        if activity.latest_start is not None:
            task["latest_start"] = self._period(activity.latest_start)
        if activity.deadline is not None:
            task["deadline"] = max(self._period(activity.deadline - 1), 0)
        if amounts := self._amounts(activity):
            task["work"] = {need: tidy(amount) for need, amount in amounts.items()}
        if amounts and self.frame.dedicated:
            self.schedule.lose("durations of tasks with work, which follow from who does them", activity.name)
        else:
            task["duration"] = self._span(activity.days, activity) or int(bool(amounts))
        if activity.links:
            task["after"] = [
                {"task": f"{self.id}.{link.predecessor.uid}"}
                | ({"type": link.type} if link.type != "FS" else {})
                | ({"min_lag": self._span(link.lag, activity)} if link.lag else {})
                for link in dict.fromkeys(activity.links)
            ]
        return task

    def _whole(self) -> Data:
        """Each task's work is spread evenly over the days that the file gives it."""
        schedule = self.schedule
        starts = {
            each: start if each.start is None else max(each.start, schedule.first)
            for each, start in schedule.starts.items()
        }
        first = self._period(min(starts.values()))
        last = max(first, *(self._period(start + each.whole_days - 1) for each, start in starts.items()))
        profile: dict[str, list[float]] = {}
        for activity, start in starts.items():
            for need, amount in self._amounts(activity).items():
                load = profile.setdefault(need, [0] * (last - first + 1))
                for period, share in self._shares(start, activity.days or 1):
                    load[min(period, last) - first] += share * amount
        task: Data = {"id": f"{self.id}.1", "name": schedule.name} | (
            {"earliest": first} if first > 1 else {}
        )
        if profile:
            return task | {"profile": {need: [*map(tidy, load)] for need, load in profile.items()}}
        return task | {"duration": last - first + 1}

    def _shares(self, start: float, days: float) -> Iterator[tuple[int, float]]:
        calendar, begins = self.frame.calendar, start + self.shift
        for period in range(self._period(start), self._period(start + max(whole(days), 1) - 1) + 1):
            low, high = (working_day_number(calendar.begins(each)) for each in (period, period + 1))
            yield period, (min(high, begins + days) - max(low, begins)) / days
