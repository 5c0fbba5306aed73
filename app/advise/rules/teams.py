"""Rules on who works on a task or a project, and at what pace."""

from collections.abc import Collection, Iterable, Mapping

from app.advise.rules.base import ProjectRule, TaskRule, WorkspaceRule
from app.advise.variants import with_tasks
from app.model import wording
from app.model.workspace import UNLIMITED, Task, Workspace


class Unevenness(TaskRule):
    """Its subjects are tasks, whether the limit is their own or the workspace's."""

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (task.id for task in workspace.task_by_id.values() if workspace.unevenness(task) is not None)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        if any(task not in subjects for task in self.subjects(workspace)):
            return with_tasks(
                workspace, lambda t: t.replace(unevenness=UNLIMITED) if t.id in subjects and t.work else t
            )
        free = with_tasks(workspace, lambda t: t if t.unevenness is None else t.replace(unevenness=None))
        return free.replace(rules=workspace.rules.replace(unevenness=None))


def _pace(workspace: Workspace, task: Task) -> str:
    period = workspace.calendar.period
    if share := workspace.unevenness(task):
        return f"must keep each {period}’s work within {wording.percent(share)} of the average"
    return f"must get the same work in every {period}"


def _amounts(workspace: Workspace, work: Mapping[str, float]) -> str:
    return wording.listing(
        f"{wording.number(n)} of {workspace.need_by_id[need].label}" for need, n in work.items()
    )


UNEVENNESS = Unevenness(
    "unevenness", _pace, "let the pace of {} vary freely", in_general="work must keep a steady pace"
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
    WorkspaceRule(
        "one_role_per_project",
        lambda _: "a person takes only one role in a project",
        "let a person take several roles in a project",
    ),
    UNEVENNESS,
)
