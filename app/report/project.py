"""One chosen project in full: its work, its cost and the reasons for its dates. `Staff` has its team."""

import math
from functools import cached_property

from app.model.conditions import Conditions
from app.model.grouping import grouped
from app.model.tolerance import TOLERANCE
from app.report import summary
from app.report.demand import Demand, Purchase, asked, purchases
from app.report.portfolio import ChosenProject
from app.report.timing import Timing
from app.report.totals import Ledger, PerPeriod


class ProjectReport:
    def __init__(
        self, ledger: Ledger, chosen: ChosenProject, conditions: Conditions, *, personal: bool
    ) -> None:
        self._ledger, self._personal = ledger, personal
        self._rows = ledger.by_project.get(chosen.project.id, [])
        self.chosen = chosen
        self.timing = Timing(ledger, chosen.project, conditions, personal=personal)

    @property
    def periods(self) -> range:
        """The periods that it touches. Even a milestone has one."""
        last = max(math.ceil(self.chosen.when.end - TOLERANCE), 1)
        return range(min(math.floor(self.chosen.when.start + TOLERANCE) + 1, last), last + 1)

    @property
    def work(self) -> float:
        return sum(task.work for task in self.chosen.tasks)

    @cached_property
    def needs(self) -> list[Demand]:
        """Its own work in each skill and its use of each resource. These have no capacity beside them."""
        needs, rows = self._ledger.workspace.need_by_id, grouped(self._rows, lambda row: row.need)
        return [asked(self._ledger, need, rows[id]) for id, need in needs.items() if id in rows]

    @cached_property
    def outsourcing(self) -> list[Purchase]:
        return purchases(self._ledger, self._rows, priced=self._personal)

    @cached_property
    def costs(self) -> dict[str, float]:
        """By kind. Pay rates could be worked out from one project's costs, so only planners get them."""
        return summary.costs(self._ledger, self.chosen.project.id) if self._personal else {}

    @property
    def cost_per_period(self) -> PerPeriod | None:
        return self._ledger.spending(self._rows) if self.costs else None
