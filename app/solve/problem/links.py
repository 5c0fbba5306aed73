"""Links between tasks and between projects, in one form."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from app.model import workspace as model
from app.model.tolerance import TOLERANCE
from app.solve.problem.rule import Rule


class Event(NamedTuple):
    """The first start or the last end of some tasks: of one task, or of all those of a project."""

    tasks: tuple[str, ...]
    end: bool

    @classmethod
    def of(cls, project: model.Project, end: bool) -> "Event":
        return cls(tuple(task.id for task in project.tasks), end)


class Gap(NamedTuple):
    """`later` comes at least `lag` after `earlier`."""

    earlier: Event
    later: Event
    lag: float


class Link(NamedTuple):
    """`after` comes from `least` to `most` after `before`, if `project`, the successor's, is selected."""

    before: Event
    after: Event
    least: float
    most: float
    project: int
    rule: Rule

    @property
    def gaps(self) -> list[Gap]:
        back = [Gap(self.after, self.before, -self.most)] if self.most < math.inf else []
        return [Gap(self.before, self.after, self.least), *back]

    @property
    def in_order(self) -> bool:
        """Whether all the predecessor's work must come before any of the successor's."""
        return self.before.end and not self.after.end and self.least >= 0


def links_of(workspace: model.Workspace) -> Iterator[Link]:
    """Shared staffing has whole times, so its lags round inward."""

    def link(
        given: model.Link, before: tuple[str, ...], after: tuple[str, ...], owner: int, rule: Rule
    ) -> Link:
        least, most = given.min_lag, math.inf if given.max_lag is None else given.max_lag
        if not workspace.dedicated:
            least = math.ceil(least - TOLERANCE)
            most = math.floor(most + TOLERANCE) if most < math.inf else most
        return Link(Event(before, given.from_finish), Event(after, given.to_finish), least, most, owner, rule)

    members = {project.id: tuple(task.id for task in project.tasks) for project in workspace.projects}
    for owner, project in enumerate(workspace.projects):
        for after in project.after:
            rule = Rule("project_after", project.id, other=after.project)
            yield link(after, members[after.project], members[project.id], owner, rule)
        for task in project.tasks:
            for given in task.after:
                yield link(given, (given.task,), (task.id,), owner, Rule("after", task.id, other=given.task))
