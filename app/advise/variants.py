"""Small changes to a workspace, from which the questions build the ones that they solve."""

from collections.abc import Callable, Collection, Mapping

from app.model.plan import MEASURES, Measure
from app.model.workspace import Decision, Goal, Person, Project, Task, Workspace


def with_projects(workspace: Workspace, change: Callable[[Project], Project]) -> Workspace:
    return workspace.replace(projects=[change(project) for project in workspace.projects])


def with_tasks(workspace: Workspace, change: Callable[[Task], Task]) -> Workspace:
    return with_projects(workspace, lambda project: project.replace(tasks=[*map(change, project.tasks)]))


def with_people(workspace: Workspace, change: Callable[[Person], Person]) -> Workspace:
    return workspace.replace(people=[change(person) for person in workspace.people])


def with_decisions(workspace: Workspace, decisions: Mapping[str, Decision]) -> Workspace:
    return with_projects(workspace, lambda p: p.replace(decision=decisions[p.id]) if p.id in decisions else p)


def with_portfolio(workspace: Workspace, selected: Collection[str]) -> Workspace:
    """These projects in, and all others out."""
    chosen = set(selected)
    return with_decisions(workspace, {p.id: "in" if p.id in chosen else "out" for p in workspace.projects})


def with_only(workspace: Workspace, projects: Collection[str]) -> Workspace:
    """As if these were all the proposals. They must include their prerequisites."""
    kept = set(projects)
    if len(kept) == len(workspace.projects):
        return workspace
    return workspace.replace(
        projects=[project for project in workspace.projects if project.id in kept],
        groups=[g.replace(projects=[each for each in g.projects if each in kept]) for g in workspace.groups],
    )


def with_budget(workspace: Workspace, budget: float | None) -> Workspace:
    return workspace.replace(rules=workspace.rules.replace(budget=budget))


def without_targets(workspace: Workspace) -> Workspace:
    return workspace.replace(skills=[skill.replace(target=None) for skill in workspace.skills])


def without_booking_price(workspace: Workspace) -> Workspace:
    return workspace.replace(goal=workspace.goal.replace(bookings=0))


def aiming_at(workspace: Workspace, measure: Measure | None) -> Workspace:
    """A goal of one measure alone. With none, any plan is as good as another."""
    return workspace.replace(goal=Goal(**{name: int(name == measure) for name in MEASURES}))


def scaled(amounts: float | list[float] | None, factor: float) -> float | list[float] | None:
    """A series or a limit times a factor. An absent one stays absent."""
    if isinstance(amounts, list):
        return [factor * each for each in amounts]
    return amounts and factor * amounts


def with_prerequisites(workspace: Workspace, projects: Collection[str]) -> list[str]:
    """The projects, followed by all those that they need."""
    needed, seen = list(projects), set(projects)
    for project in needed:  # the list grows as prerequisites are found
        new = [each for each in workspace.prerequisites(workspace.project_by_id[project]) if each not in seen]
        seen.update(new)
        needed += new
    return needed
