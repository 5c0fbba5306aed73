"""A workspace as a list of demands, each one rule on one subject, which can be waived separately."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from app.advise.pins import Pins, repinned, unpinned
from app.advise.rules import RULES
from app.advise.rules.base import Rule
from app.advise.rules.schedule import Pinned
from app.advise.variants import with_only, with_prerequisites
from app.model.workspace import Workspace


class Demand(NamedTuple):
    rule: Rule
    subject: str


def by_rule(demands: Iterable[Demand]) -> dict[Rule, list[str]]:
    subjects = defaultdict(list)
    for rule, subject in demands:
        subjects[rule].append(subject)
    return dict(subjects)


def waiving(workspace: Workspace, waived: Iterable[Demand]) -> Workspace:
    for rule, subjects in by_rule(waived).items():
        workspace = rule.waive(workspace, set(subjects))
    return workspace


def essential(workspace: Workspace) -> Workspace:
    """Remove the projects that no aim requires. The result is feasible exactly if the workspace is."""
    called = {project: None for rule in RULES for project in rule.calls_for(workspace)}
    return with_only(workspace, with_prerequisites(workspace, called))


class Demands:
    """`each` lists them in the order of `RULES`, with the pins after the aims."""

    def __init__(self, workspace: Workspace, pins: Pins) -> None:
        self.workspace, self.pins = essential(workspace), pins
        # A pin replaces a project's own dates, which must be restored and listed as separate demands.
        self.unpinned, self._pinned = unpinned(self.workspace, pins, pins), Pinned(pins)
        rules = sorted((self._pinned, *RULES), key=lambda rule: rule.role != "aim")
        self.each = [Demand(rule, subject) for rule in rules for subject in rule.subjects(self.unpinned)]

    def others(self, these: Collection[Demand]) -> list[Demand]:
        given = set(these)
        return [demand for demand in self.each if demand not in given]

    def keeping(self, kept: Collection[Demand]) -> Workspace:
        """The workspace with all other demands waived."""
        lighter = waiving(
            self.unpinned, (each for each in self.others(kept) if each.rule is not self._pinned)
        )
        return repinned(lighter, self.pins, by_rule(kept).get(self._pinned, []))
