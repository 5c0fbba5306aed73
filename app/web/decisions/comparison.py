"""Two to six plans side by side. The first is the one that the others are measured against."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from app.advise.replan.changes import Changes, Unlike, changes, summarise
from app.model.errors import InputError
from app.model.measures import score
from app.model.tolerance import equal
from app.model.workspace import Project
from app.report.gantt import Axis, Chart, Row, project_rows
from app.report.portfolio import ChosenProject
from app.store.errors import NotFoundError
from app.web.access import OpenPlan, OpenWorkspace
from app.web.runs.searches import measures_shown
from app.web.runs.steering import could_overtake

LETTERS = "ABCDEF"


@dataclass(frozen=True)
class Column:
    letter: str
    name: str
    plan: OpenPlan
    changes: Changes
    summary: str
    unlike: Unlike | None  # what keeps its net benefit from being compared with the first plan's


@dataclass(frozen=True)
class ProjectRow:
    project: Project
    colour: int
    cells: list[ChosenProject | None]

    @property
    def first_doing(self) -> int:
        """The place of the first plan that does it."""
        return next(place for place, cell in enumerate(self.cells) if cell)

    @property
    def differs(self) -> bool:
        return len({cell and (cell.when.first_day, cell.when.last_day) for cell in self.cells}) > 1


class Comparison:
    def __init__(self, workspace: OpenWorkspace, plan_ids: Sequence[str]) -> None:
        ids = list(dict.fromkeys(plan_ids))
        if not 2 <= len(ids) <= len(LETTERS):
            raise InputError("Pick two to six different plans to compare.")
        self.plans = [OpenPlan.get(workspace.viewer, id) for id in ids]
        if any(plan.workspace.id != workspace.id for plan in self.plans):
            raise NotFoundError("plan in this workspace")

    @cached_property
    def columns(self) -> list[Column]:
        first = self.plans[0]

        def column(letter: str, plan: OpenPlan) -> Column:
            found = changes(first.data, plan.data, plan.snapshot, first.snapshot)
            obstacle = plan.unlike(first)
            summary = summarise(found, plan.snapshot, first.snapshot, obstacle)
            return Column(letter, plan.name, plan, found, summary, obstacle)

        return [column(*each) for each in zip(LETTERS, self.plans, strict=False)]

    @property
    def measures(self) -> list[str]:
        return measures_shown(self.plans)

    @property
    def leaders(self) -> list[Column]:
        """Those with the highest net benefit."""
        best = max(plan.figures.score for plan in self.plans)
        return [each for each in self.columns if equal(each.plan.figures.score, best)]

    @property
    def leader_counting_places(self) -> Column | None:
        """The plan that comes first at the plans' common price of bookings, if that changes the lead."""
        if self.unlike or len({plan.run.row.booking_price for plan in self.plans}) > 1:
            return None
        first = max(self.columns, key=lambda each: each.plan.row.score)
        return (
            None if all(equal(first.plan.row.score, each.plan.row.score) for each in self.leaders) else first
        )

    @cached_property
    def unlike(self) -> list[Unlike]:
        """What keeps the net benefits from being ranked."""
        found = (one.unlike(other) for one, other in combinations(self.plans, 2))
        return list(dict.fromkeys(each for each in found if each))

    def judged_alike(self, column: Column) -> float:
        """A plan's net benefit under the first plan's goal."""
        return score(self.plans[0].snapshot.goal.replace(bookings=0), column.plan.row.measures)

    @property
    def could_reverse(self) -> bool:
        best = self.leaders[0].plan
        return not self.unlike and any(could_overtake(plan, best) for plan in self.plans)

    @cached_property
    def extra_work(self) -> dict[str, list[float]]:
        """What each plan gets done beyond its staff's regular time, of the kinds that any of them uses."""
        found = {
            "Outsourced work": [sum(each.work for each in plan.report.outsourcing) for plan in self.plans],
            "Overtime": [plan.report.overtime for plan in self.plans],
        }
        return {label: amounts for label, amounts in found.items() if any(amounts)}

    @cached_property
    def projects(self) -> list[ProjectRow]:
        """Those that any of the plans does: first those that only some do."""
        chosen = [{each.project.id: each for each in plan.report.chosen} for plan in self.plans]
        known = {id: each for plan in reversed(chosen) for id, each in plan.items()}
        rows = [
            ProjectRow(each.project, each.colour, [c.get(id) for c in chosen]) for id, each in known.items()
        ]
        return sorted(rows, key=lambda row: (all(row.cells), not row.differs, row.project.label))

    def chart(self, *, only_differences: bool) -> Chart:
        shown = {row.project.id for row in self.projects if row.differs or not only_differences}
        order = {row.project.id: _first_start(row) for row in self.projects}
        rows: list[Row] = []
        for column in self.columns:
            report = column.plan.report
            projects = (each for each in report.chosen if each.project.id in shown)
            rows.append(Row(f"{column.letter} · {column.name}"))
            in_order = sorted(projects, key=lambda each: order[each.project.id])
            rows += (replace(row, depth=1, plan_id=column.plan.id) for row in project_rows(report, in_order))
        return Chart(rows, Axis.covering(*(plan.report for plan in self.plans)), fluid=True)


def _first_start(row: ProjectRow) -> tuple[float, str]:
    """One order for all plans, so that the eye finds a project in the same place."""
    return next(cell.when.start for cell in row.cells if cell), row.project.id
