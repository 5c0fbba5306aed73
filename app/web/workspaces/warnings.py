"""Warnings about how an edit affects the plans that can be made, beyond the data that it removes."""

from collections.abc import Iterator

from app.advise.conflict.impossible import impossible_projects
from app.model import wording
from app.model.conversion import Loss
from app.model.workspace import Group, Project, Workspace

_IMPOSSIBLE = "Proposals that can no longer be done"


def of_structure(before: Workspace, after: Workspace, edited: str | None) -> Iterator[Loss]:
    """These say nothing of people, so anyone may see them. Whoever empties a proposal by hand knows it."""
    were_met = {group.id: not _unmet(before, group) for group in before.groups}
    for group in after.groups:
        if were_met.get(group.id, True) and (reason := _unmet(after, group)):
            yield Loss(f"No plan will fit: the group {group.label} {reason}.", "Groups that no plan can meet")
    for project in after.projects:
        earlier = before.project_by_id.get(project.id)
        if earlier and project.id != edited and _has_work(earlier) and not _has_work(project):
            text = f"{project.label} will have no work left, so a plan can take its value for nothing."
            yield Loss(text, "Proposals with no work left")


def of_supply(before: Workspace, after: Workspace) -> Iterator[Loss]:
    """These are for planners alone."""
    needed = {need for task in after.task_by_id.values() for need in task.needs}
    lost = {skill for _, skill in before.holdings} - {skill for _, skill in after.holdings}
    for skill in (each for each in after.skills if each.id in needed & lost):
        yield Loss(f"Nobody else has {skill.label}, which some proposals need.", "Skills that nobody has")
    reasons = impossible_projects(after)
    known = impossible_projects(before) if reasons else {}
    for project in (after.project_by_id[id] for id in reasons if id not in known):
        must = ", which must be done," if project.decision == "in" else ""
        yield Loss(f"{project.label}{must} can no longer be done. {reasons[project.id]}", _IMPOSSIBLE)


def _unmet(workspace: Workspace, group: Group) -> str | None:
    decisions = [workspace.project_by_id[member].decision for member in group.projects]
    allowed, forced = len(decisions) - decisions.count("out"), decisions.count("in")
    if allowed < group.min:
        return (
            f"needs at least {wording.count(group.min, 'proposal')}, and will have {allowed} to choose from"
        )
    if group.max is not None and forced > group.max:
        return f"allows at most {wording.count(group.max, 'proposal')}, and {forced} of them must be done"
    return None


def _has_work(project: Project) -> bool:
    return any(amount for task in project.tasks for amount in task.needs.values())
