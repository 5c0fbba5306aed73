"""Rules on what work may cost."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator

from app.advise.rules.base import WHOLE, CandidateMend, ProjectRule, Rule, Situation
from app.advise.variants import with_budget
from app.model import wording
from app.model.measures import row_cost
from app.model.workspace import Workspace

_LESS_MAY_DO = " (a smaller rise may do)"


def as_shown(amount: float, rounding: Callable[[float], int]) -> float:
    """Rounded to the digits that a page shows, so that the figure that is read is the one that holds."""
    steps = 1 if amount >= 100 else 100
    return rounding(round(steps * amount, 6)) / steps


class Budget(Rule):
    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return [] if workspace.rules.budget is None else [WHOLE]

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        return with_budget(workspace, None)

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        return f"the budget is {wording.money(workspace.rules.budget or 0, workspace.currency)}"

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        workspace = situation.workspace
        plan, proven = situation.cheapest(self.waive(workspace, subjects))
        needed = as_shown(plan.measures.cost, math.ceil)
        if (rise := needed - (workspace.rules.budget or 0)) > 0:
            by, to = (wording.money(figure, workspace.currency) for figure in (rise, needed))
            text = f"raise the budget by {by}, to {to}"
            # A reason names only as many aims as it takes, and what those cost may be less.
            aims = _aims(workspace)
            if any(aim not in situation.blamed for aim, _ in aims):
                text += f", which covers {wording.listing((name for _, name in aims), most=4)}"
            yield CandidateMend(text + ("" if proven else _LESS_MAY_DO), {"budget": needed}, plan)


def _aims(workspace: Workspace) -> list[tuple[str, str]]:
    """What any plan must pay for, by id and in words."""
    required = (p for p in workspace.projects if p.decision == "in" and any(t.needs for t in p.tasks))
    targets = [(skill.id, f"the target of {skill.label}") for skill in workspace.skills if skill.target]
    return [*((project.id, project.label) for project in required), *targets]


class ProjectBudget(ProjectRule):
    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        workspace = situation.workspace
        plan = situation.best(self.waive(workspace, subjects), "cost")
        raised = {}
        for project in (workspace.project_by_id[each] for each in subjects):
            rows = (row for row in plan.assignments if workspace.project_of[row.task] is project)
            needed = as_shown(sum(row_cost(workspace, row) for row in rows), math.ceil)
            if needed > (project.budget or 0):
                raised[project.id] = needed
        rises = (
            f"of {workspace.project_by_id[each].label} to {wording.money(needed, workspace.currency)}"
            for each, needed in raised.items()
        )
        if raised:
            yield CandidateMend(
                f"raise the budget {wording.listing(rises)}", {"project_budgets": raised}, plan
            )


BUDGET = Budget()
PROJECT_BUDGET = ProjectBudget(
    "budget",
    lambda workspace, project: f"may cost at most {wording.money(project.budget or 0, workspace.currency)}",
    "lift the budget of {}",
    "some projects have budgets of their own",
)
