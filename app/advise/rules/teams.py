"""Rules on who works on a task or a project, and at what pace."""

from collections.abc import Collection, Iterable, Mapping

from app.advise.rules.base import WHOLE, ProjectRule, TaskRule, Waivable
from app.model import wording
from app.model.workspace import Workspace


class OneRole(Waivable):
    name = "one_role_per_project"

    def items(self, workspace: Workspace) -> Collection[str]:
        return [WHOLE]

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return [WHOLE] if workspace.rules.one_role_per_project else []

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        return workspace.replace(rules=workspace.rules.replace(one_role_per_project=False))

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        return "a person takes only one role in a project"

    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        return "let a person take several roles in a project"


def _amounts(workspace: Workspace, work: Mapping[str, float]) -> str:
    return wording.listing(
        f"{wording.number(n)} of {workspace.need_by_id[need].label}" for need, n in work.items()
    )


RULES = (
    TaskRule(
        "max_people",
        lambda _, task: f"may have at most {wording.count(task.max_people or 0, 'person', 'people')}",
        "allow a larger team on {}",
    ),
    TaskRule(
        "expert_work",
        lambda workspace, task: f"must have one person do {_amounts(workspace, task.expert_work)}",
        "let several people share the expert's work on {}",
    ),
    TaskRule(
        "max_per_period",
        lambda workspace, task: (
            f"may get at most {_amounts(workspace, task.max_per_period)} a {workspace.calendar.period}"
        ),
        "lift the limit on work per period in {}",
    ),
    ProjectRule(
        "min_time_per_period",
        lambda workspace, project: (
            f"must get at least {wording.effort(workspace, project.min_time_per_period or 0)} "
            f"in every {workspace.calendar.period} that it runs"
        ),
        "let work on {} slow down or pause",
    ),
    ProjectRule(
        "min_internal_ratio",
        lambda _, project: (
            f"must be at least {wording.percent(1 - 1 / (1 + (project.min_internal_ratio or 0)))} staff work"
        ),
        "let more of {} be outsourced",
    ),
    OneRole(),
)
