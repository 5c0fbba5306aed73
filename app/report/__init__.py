"""A plan as people read it. Every page and export takes its dates and figures from here, so all agree.

Whatever names a person is in `Report.staff`, and a report made with `personal=False` has none. Parts are
worked out when they are first asked for, so a page pays only for what it shows.
"""

import math
from functools import cached_property

from app.model import wording
from app.model.conditions import NO_CONDITIONS, Conditions
from app.model.plan import Plan, Result
from app.model.workspace import Workspace
from app.report import anonymity, findings, growth, portfolio, summary
from app.report.demand import Demand, Purchase, demands, purchases
from app.report.project import ProjectReport
from app.report.staff import Staff
from app.report.totals import Ledger


class Report:
    """One checked plan of a result. The workspace is the whole one that was solved, whoever the reader is."""

    def __init__(
        self,
        workspace: Workspace,
        result: Result,
        plan: Plan,
        *,
        conditions: Conditions = NO_CONDITIONS,
        mended: bool = False,
        personal: bool = True,
        totals: bool = True,
    ) -> None:
        """A `mended` plan is an earlier one, fitted to an edit or to steering.

        Without `totals`, it gives no skill's capacity or strength, however many people have the skill.
        """
        self.workspace = workspace
        self.measures = plan.measures.before_price(workspace.goal.bookings)
        self.conditions = conditions if personal else conditions.impersonal()
        self.certainty = summary.certainty(workspace, result, conditions, mended=mended)
        is_alone = len(result.plans) == 1 and not conditions.traded
        self.first_plan = is_alone and not mended and wording.is_first_plan(result)
        self.value_heading, self.stated_value_heading = summary.value_headings(workspace)
        self.part: str | None = None  # the name of the team or project that an excerpt is cut to
        self.part_note = ""  # what its figures leave out, where the name does not tell
        self._result, self._personal = result, personal
        self._smallest_team = math.inf if not totals else 0 if personal else anonymity.SMALLEST_TEAM
        self._ledger = Ledger(workspace, plan) if personal else anonymity.masked(Ledger(workspace, plan))
        self.staff = Staff(self._ledger, workspace.people) if personal and workspace.people else None

    @property
    def title(self) -> str:
        return self.workspace.name if self.part is None else f"{self.workspace.name}: {self.part}"

    @cached_property
    def plan(self) -> Plan:
        """The plan as this reader may see it."""
        return self._ledger.plan if self._personal else anonymity.anonymous(self._ledger.plan)

    @cached_property
    def periods(self) -> range:
        """The periods worth showing: the horizon, unless the plan ends long before it does."""
        horizon, used = self.workspace.periods, max(math.ceil(self.measures.duration - 1e-6), 1)
        return range(1, (horizon if horizon <= max(1.5 * used, 6) else used) + 1)

    @cached_property
    def headline(self) -> str:
        return summary.headline(self._ledger, first_plan=self.first_plan)

    @cached_property
    def figures(self) -> list[summary.Figure]:
        return summary.figures(self._ledger, self.conditions)

    @cached_property
    def staffing_summary(self) -> str:
        return findings.staffing(self._ledger, self.periods, self._smallest_team)

    @property
    def reserve_note(self) -> str:
        """To follow what a table of load says about itself."""
        if not (reserve := self.workspace.rules.reserve):
            return ""
        return f" With {wording.percent(reserve)} in reserve, {wording.percent(1 - reserve)} is full."

    @cached_property
    def growth_summary(self) -> str:
        return findings.growth(self.skill_growth, self.staff)

    @cached_property
    def costs(self) -> dict[str, float]:
        """The cost by kind, such as overtime, for the kinds that occur."""
        return summary.costs(self._ledger)

    @cached_property
    def chosen(self) -> list[portfolio.ChosenProject]:
        """The selected projects with their tasks, in the order in which they start."""
        return portfolio.chosen(self._ledger, self.conditions)

    @cached_property
    def tasks(self) -> list[portfolio.ScheduledTask]:
        return [task for project in self.chosen for task in project.tasks]

    @cached_property
    def left_out(self) -> list[portfolio.LeftOutProject]:
        return portfolio.left_out(self._ledger, self.conditions)

    def project(self, project_id: str) -> ProjectReport | None:
        """One chosen project in full, or None if the plan does not do it."""
        chosen = next((each for each in self.chosen if each.project.id == project_id), None)
        if chosen is None:
            return None
        return ProjectReport(self._ledger, chosen, self.conditions, personal=self._personal)

    @cached_property
    def demand(self) -> list[Demand]:
        """Demand against capacity, for each skill and resource that the plan uses."""
        # What people could do beside their other tasks depends on the very dates that are masked.
        masked = self.workspace.dedicated and not self._personal
        return demands(self._ledger, math.inf if masked else self._smallest_team)

    @cached_property
    def outsourcing(self) -> list[Purchase]:
        return purchases(self._ledger, self._ledger.plan.assignments, priced=self._personal)

    @property
    def overtime(self) -> float:
        return sum(row.time for row in self.plan.assignments if row.source == "overtime")

    @cached_property
    def skill_growth(self) -> list[growth.SkillGrowth]:
        return growth.of_skills(self._ledger, self._smallest_team)

    @cached_property
    def has_value(self) -> bool:
        return any(project.value for project in self.workspace.projects)

    @property
    def has_cost(self) -> bool:
        return self.measures.cost > 0

    @property
    def has_growth(self) -> bool:
        return self._ledger.has_learning or any(skill.target for skill in self.workspace.skills)
