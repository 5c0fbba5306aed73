"""What a rule must be able to do, so that a conflict can be traced to it, put into words and mended."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

from app.advise.variants import with_projects, with_tasks
from app.model import wording
from app.model.grouping import grouped
from app.model.plan import Measure, Plan
from app.model.workspace import Project, Rules, Task, Workspace
from app.solve.core.stop import Stop

WHOLE = "workspace"  # the subject of a rule that is about no one item
_MOST_CLAUSES = 4

# An "aim" asks for work, so with every aim waived, doing nothing is a plan. The others only restrict work:
# "timing" in when it is done, and "limit" in any other way.
Role = Literal["aim", "timing", "limit"]


class CandidateMend(NamedTuple):
    """A mend that is still to be tried. `text` completes "To get a plan, …", and `plan` may prove it."""

    text: str
    overrides: dict[str, Any]
    plan: Plan | None = None


class Situation(Protocol):
    """A workspace that has no plan until the rule is eased. `plan` is one with the rule waived."""

    workspace: Workspace
    plan: Plan
    baseline: Plan | None
    blamed: Collection[str]  # the subjects that the reason names
    stop: Stop

    def best(self, variant: Workspace, measure: Measure) -> Plan:
        """The best plan of a variant that `plan` fits, on one measure, as far as there is time."""

    def cheapest(self, variant: Workspace) -> tuple[Plan, bool]:
        """The `best` on cost, and whether it is proven that none is cheaper."""


class Rule(ABC):
    """One kind of rule. Its subjects are the ids of the projects, tasks or other items that it binds."""

    role: Role = "limit"
    in_general = "other rules apply"

    @abstractmethod
    def subjects(self, workspace: Workspace) -> Iterable[str]: ...

    @abstractmethod
    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        """The workspace without the rule for these subjects. Every plan of the original must still fit."""

    @abstractmethod
    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        """The rule as a clause, such as "the budget is €100". `workspace` has only the conflict's rules."""

    @abstractmethod
    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        """Ever larger easings. They are tried in turn, and only the first that gives a plan is offered."""

    def summary(self, subjects: list[str]) -> str:
        """A clause that names no subject, for where they are too many, or not known."""
        return self.in_general

    def ways(self, workspace: Workspace, subjects: list[str]) -> list[list[str]]:
        """Given its subjects in a conflict, the sets of subjects to ease together, the most natural first."""
        return [[subject] for subject in subjects]

    def calls_for(self, workspace: Workspace) -> Iterable[str]:
        """The projects that could help to meet an aim. No others are tried, which makes trials quick."""
        binds = self.role == "aim" and any(True for _ in self.subjects(workspace))
        return workspace.project_by_id if binds else ()


class Waivable(Rule):
    """A rule that the override `waivers` can set aside, under its `name`. That is its mend by default."""

    name: str

    @abstractmethod
    def items(self, workspace: Workspace) -> Collection[str]:
        """The ids of all that could be its subjects."""

    @abstractmethod
    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        """Such as "lift the limit on the team of Portal"."""

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        yield CandidateMend(self.waiver(situation.workspace, subjects), {"waivers": {self.name: subjects}})


@dataclass(eq=False)
class TaskRule(Waivable):
    """The field `name` of a task. `says` words it to follow one name or more; `lifting` has {} for them."""

    name: str
    says: Callable[[Workspace, Task], str]
    lifting: str
    role: Role = "limit"
    in_general: str = "some tasks have rules on their team or pace"

    def items(self, workspace: Workspace) -> Collection[str]:
        return workspace.task_by_id

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        blank = Task.model_fields[self.name].default
        return (task.id for task in workspace.task_by_id.values() if getattr(task, self.name) != blank)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        blank = {self.name: Task.model_fields[self.name].default}
        return with_tasks(workspace, lambda task: task.replace(**blank) if task.id in subjects else task)

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        def said(task: str) -> str:
            return self.says(workspace, workspace.task_by_id[task])

        return alike(subjects, said, lambda tasks: task_names(workspace, tasks))

    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        return self.lifting.format(task_names(workspace, subjects))


@dataclass(eq=False)
class ProjectRule(Waivable):
    """The field `name` of a project, worded as for a `TaskRule`."""

    name: str
    says: Callable[[Workspace, Project], str]
    lifting: str
    in_general: str = "some projects have rules on their team or pace"

    def items(self, workspace: Workspace) -> Collection[str]:
        return workspace.project_by_id

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        blank = Project.model_fields[self.name].default
        return (project.id for project in workspace.projects if getattr(project, self.name) != blank)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        blank = {self.name: Project.model_fields[self.name].default}
        return with_projects(workspace, lambda p: p.replace(**blank) if p.id in subjects else p)

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        projects = (workspace.project_by_id[each] for each in subjects)
        return clauses(f"{project.label} {self.says(workspace, project)}" for project in projects)

    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        return self.lifting.format(project_names(workspace, subjects))


@dataclass(eq=False)
class WorkspaceRule(Waivable):
    """The field `name` of the workspace's rules. `says` and `lifting` are whole clauses."""

    name: str
    says: Callable[[Workspace], str]
    lifting: str
    in_general: str = "other rules apply"

    def items(self, workspace: Workspace) -> Collection[str]:
        return [WHOLE]

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return [WHOLE] if getattr(workspace.rules, self.name) else []

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        blank = {self.name: Rules.model_fields[self.name].default}
        return workspace.replace(rules=workspace.rules.replace(**blank)) if subjects else workspace

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        return self.says(workspace)

    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        return self.lifting


def without(workspace: Workspace, rules: Iterable[Rule]) -> Workspace:
    """With these rules waived wherever they bind."""
    for rule in rules:
        if subjects := set(rule.subjects(workspace)):
            workspace = rule.waive(workspace, subjects)
    return workspace


def alike(subjects: list[str], says: Callable[[str], str], names: Callable[[list[str]], str]) -> str:
    """One clause for all the subjects of which the same is said."""
    return clauses(f"{names(group)} {said}" for said, group in grouped(subjects, says).items())


def clauses(each: Iterable[str]) -> str:
    said = list(each)
    if len(said) > _MOST_CLAUSES:
        said[_MOST_CLAUSES - 1 :] = [f"{len(said) - _MOST_CLAUSES + 1} more rules of that kind apply"]
    return "; ".join(said)


def project_names(workspace: Workspace, projects: Iterable[str]) -> str:
    known = workspace.project_by_id
    return wording.listing(known[each].label if each in known else each for each in projects)


def task_names(workspace: Workspace, tasks: list[str]) -> str:
    """Where all of a project's tasks are meant, the project is named in their place."""

    def name(task: str) -> str:
        if (project := workspace.project_of.get(task)) is None:
            return task
        whole = all(each.id in tasks for each in project.tasks)
        return project.label if whole else f"{workspace.task_by_id[task].label} in {project.label}"

    return wording.listing(dict.fromkeys(map(name, tasks)))
