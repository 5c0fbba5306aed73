"""A well-formed plan and its workspace, with the plan's rows grouped as the rules need them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from app.model.grouping import Key, grouped
from app.model.plan import Assignment, Plan
from app.model.replay import replay
from app.model.workspace import Workspace


@dataclass(frozen=True)
class Violation:
    """A broken rule. `rule` is the workspace field that states it, where there is one."""

    rule: str
    message: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


Violations = Iterator[Violation]


class Audit:
    """What every rule of the checker is given: the plan, its indexes, and its replayed learning."""

    def __init__(self, workspace: Workspace, plan: Plan) -> None:
        self.workspace = workspace
        self.plan = plan
        self.selected = set(plan.selected)
        self.projects = [workspace.project_by_id[each] for each in plan.selected]
        self.tasks = [task for project in self.projects for task in project.tasks]
        rows, project_of = plan.assignments, workspace.project_of
        self.rows_of_task = defaultdict(list, grouped(rows, lambda row: row.task))
        self.rows_of_project = defaultdict(list, grouped(rows, lambda row: project_of[row.task].id))
        self.practice = replay(workspace, plan)


def work_by(rows: Iterable[Assignment], key: Callable[[Assignment], Key]) -> dict[Key, float]:
    return {name: sum(row.work for row in group) for name, group in grouped(rows, key).items()}


def time_by(rows: Iterable[Assignment], key: Callable[[Assignment], Key]) -> dict[Key, float]:
    return {name: sum(row.time for row in group) for name, group in grouped(rows, key).items()}


def shown(figure: float) -> str:
    """Format a figure with enough digits to show a breach of the tolerance."""
    return f"{figure:,.9g}"


def describe(row: Assignment) -> str:
    start, end = row.interval
    when = f"from {shown(start)} to {shown(end)}" if row.period is None else f"in period {row.period}"
    return f"the {row.need} work of {row.person or row.source} on task {row.task} {when}"
