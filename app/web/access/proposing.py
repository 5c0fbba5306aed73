"""What a proposer may save: new proposals, and changes to their own that are not settled as must do."""

from collections.abc import Container

from app.advise.variants import with_prerequisites
from app.model.errors import Fault, InputError
from app.model.workspace import Project, Workspace
from app.web.access.differences import differences
from app.web.access.named_people import with_names_of, without_names
from app.web.access.roles import ForbiddenError

NOT_YOURS = (
    "A proposer can change only the proposals that they submitted, "
    "and only until a planner decides that they must be done."
)


def changeable(workspace: Workspace, submitted: set[str]) -> set[str]:
    """Those of a proposer's proposals that a plan may still leave out.

    Every plan holds the others whatever they cost, so to change one would be to take a planner's decision.
    """
    must = {project.id for project in workspace.projects if project.decision == "in"}
    for group in workspace.groups:
        allowed = [id for id in group.projects if workspace.project_by_id[id].decision != "out"]
        must.update(allowed if group.min >= len(allowed) else ())
    return submitted.difference(with_prerequisites(workspace, must))


def as_proposed(before: Workspace, after: Workspace, own: Container[str]) -> Workspace:
    """The change as it is to be saved, or a refusal. It is judged by its effect, whichever route made it."""
    projects = [
        with_names_of(before, _with_decision_kept(before, each)) for each in without_names(after).projects
    ]
    after = after.replace(projects=projects)
    found = differences(before, after)
    allowed = [each for each in found if each.kind == "projects" and (each.verb == "added" or each.id in own)]
    if other := next((each for each in found if each not in allowed), None):
        if allowed:
            raise ForbiddenError(f"That would change {other.label} too, which is not yours. Ask a planner.")
        raise ForbiddenError(NOT_YOURS)
    return after


def _with_decision_kept(before: Workspace, project: Project) -> Project:
    """A proposer's form has no decision, and saving it must not undo the planners'."""
    decided = before.project_by_id[project.id].decision if project.id in before.project_by_id else "open"
    if project.decision == decided:
        return project
    if "decision" in project.model_fields_set:
        raise InputError([Fault("only a planner can set this", "decision", ("decision",))])
    return project.replace(decision=decided)
