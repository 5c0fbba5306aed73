"""The part of a plan that concerns one team or one project, as a report that every export can write."""

from functools import cached_property

from app.model import wording
from app.model.errors import InputError
from app.model.plan import Assignment, Plan
from app.report import Report, findings
from app.report.demand import Demand
from app.report.growth import SkillGrowth
from app.report.portfolio import LeftOutProject
from app.report.staff import Staff
from app.report.summary import Figure
from app.report.totals import Ledger


def excerpt(whole: Report, *, team: str | None = None, project: str | None = None) -> Report:
    """The report for one `team`, which is a department of people, or one `project`, or else the whole."""
    if team is not None and project is not None:
        raise InputError("An export can be cut to a team or to a project, and not to both.")
    if team is not None:
        return TeamExcerpt(whole, team)
    return whole if project is None else ProjectExcerpt(whole, project)


class _Excerpt(Report):
    """Some projects with all their tasks, and some of their rows. It says nothing about the rest."""

    def __init__(self, whole: Report, part: str, projects: set[str], rows: list[Assignment]) -> None:
        workspace, plan = whole._ledger.workspace, whole._ledger.plan
        cut = Plan(
            measures=plan.measures.replace(cost=whole._ledger.cost(rows)),
            selected=[each for each in plan.selected if each in projects],
            tasks=[span for span in plan.tasks if workspace.project_of[span.task].id in projects],
            assignments=rows,
        )
        super().__init__(workspace, whole._result, cut, conditions=whole.conditions, personal=whole._personal)
        self.workspace, self.part = whole.workspace, part
        self.certainty = f"This is part of a plan: “{whole.headline}”"
        # People learn from all their work, and not only from these rows.
        self._ledger = Ledger(workspace, self._ledger.plan, practised=plan)

    @cached_property
    def left_out(self) -> list[LeftOutProject]:
        return []

    @cached_property
    def skill_growth(self) -> list[SkillGrowth]:
        return []

    def _cost_figure(self, note: str) -> list[Figure]:
        cost = self.measures.cost
        text = wording.money(cost, self.workspace.currency)
        return [Figure("cost", "Cost", cost, text, note)] if cost else []


class TeamExcerpt(_Excerpt):
    def __init__(self, whole: Report, team: str) -> None:
        if whole.staff is None:
            raise InputError("This plan names no people, so it cannot be cut to one team.")
        if (people := whole.staff.teams.get(team)) is None:
            known = wording.listing(sorted(whole.staff.teams), 20)
            hint = f"The teams are {known}." if known else "Nobody has a department."
            raise InputError(f"There is no team “{team}” in this plan. {hint}")
        ids, project_of = {person.id for person in people}, whole.workspace.project_of
        rows = [row for row in whole.plan.assignments if row.person in ids]
        super().__init__(whole, team, {project_of[row.task].id for row in rows}, rows)
        self._people = people
        self.staff = Staff(self._ledger, people)
        self.part_note = f"Work, people and cost here are only those of {team}."
        self.certainty += f" {self.part_note}"

    @cached_property
    def headline(self) -> str:
        projects = wording.count(len(self.chosen), "project") if self.chosen else "no project"
        return f"{self.part} works on {projects}."

    @cached_property
    def figures(self) -> list[Figure]:
        people, time = len(self._people), sum(row.time for row in self.plan.assignments)
        busy = len({row.person for row in self.plan.assignments})
        return [
            Figure("people", "People", people, wording.number(people), f"{wording.number(busy)} with work"),
            _effort(self, "Time booked", time, "overtime included" if self.overtime else ""),
            *self._cost_figure("of this team’s time"),
        ]

    @cached_property
    def staffing_summary(self) -> str:
        found = " ".join(findings.booked(self._ledger, self._people, self.periods, 0))
        return found and f"In this team, {found[0].lower()}{found[1:]}"

    @cached_property
    def demand(self) -> list[Demand]:
        return []

    @cached_property
    def has_value(self) -> bool:
        """A project's value is not the doing of one team."""
        return False

    @property
    def has_growth(self) -> bool:
        return bool(self.staff and self.staff.growth)


class ProjectExcerpt(_Excerpt):
    def __init__(self, whole: Report, project_id: str) -> None:
        if (project := whole.workspace.project_by_id.get(project_id)) is None:
            raise InputError(f"There is no project with the id “{project_id}” in this plan.")
        if (detail := whole.project(project_id)) is None:
            raise InputError(f"This plan leaves out {project.label}, so there is nothing of it to export.")
        super().__init__(whole, project.label, {project_id}, whole._ledger.by_project.get(project_id, []))
        self.detail = detail
        self.measures = self.measures.replace(value=detail.chosen.value)
        if self.staff:
            self.staff = Staff(self._ledger, [each.person for each in self.staff.bookings_on(project_id)])
            self.certainty += " People’s time here is only that on this project."

    @cached_property
    def periods(self) -> range:
        return self.detail.periods

    @cached_property
    def headline(self) -> str:
        when = self.detail.chosen.when
        return f"{self.part} runs from {wording.day(when.first_day)} to {wording.day(when.last_day)}."

    @cached_property
    def figures(self) -> list[Figure]:
        chosen, work = self.detail.chosen, self.detail.work
        value = wording.money(chosen.value, self.workspace.currency)
        bought = sum(each.work for each in self.outsourcing)
        found = [
            Figure("people", "People", chosen.team_size, wording.number(chosen.team_size)),
            _effort(self, "Work", work, f"{wording.percent(bought / work)} outsourced" if bought else ""),
            Figure("value", self.value_heading, chosen.value, value),
        ]
        return [figure for figure in found if figure.amount] + self._cost_figure("")

    @cached_property
    def staffing_summary(self) -> str:
        return ""

    @cached_property
    def costs(self) -> dict[str, float]:
        return self.detail.costs

    @cached_property
    def demand(self) -> list[Demand]:
        return self.detail.needs

    @property
    def has_growth(self) -> bool:
        return False


def _effort(report: Report, label: str, amount: float, note: str) -> Figure:
    return Figure("work", label, amount, wording.effort(report.workspace, amount), note)
