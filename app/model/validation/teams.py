"""The people and skills that rules on teams name exist, and suit the work."""

from collections.abc import Iterable

from app.model.errors import Location
from app.model.validation import places
from app.model.validation.places import Findings
from app.model.workspace import Task, Workspace


def findings(workspace: Workspace) -> Findings:
    for p, project in enumerate(workspace.projects):
        for i, person in enumerate(project.excluded):
            if person not in workspace.person_by_id:
                yield ("projects", p, "excluded", i), f"there is no person {person}"
    for at, task in places.tasks(workspace):
        yield from _skills(workspace, at, task)
        for skill, people in task.people.items():
            yield from _holders(workspace, (*at, "people", skill), skill, people)
        for skill, amounts in task.named_work.items():
            yield from _holders(workspace, (*at, "named_work", skill), skill, amounts)
        if task.min_duration and task.length is not None and task.length < task.min_duration:
            yield (*at, "min_duration"), f"is more than the task's fixed length, {task.length:g}"
        if task.unevenness is not None and task.profile:
            yield (*at, "unevenness"), "a task with a profile takes its pace from the profile"


def _skills(workspace: Workspace, at: Location, task: Task) -> Findings:
    for field in ("expert_work", "people", "named_work", "min_efficiency"):
        for need in getattr(task, field):
            if need not in task.needs:
                yield (*at, field, need), f"the task has no work in {need}"
            elif need in workspace.resource_by_id:
                yield (*at, field, need), f"{need} is a resource, and only a skill has people"


def _holders(workspace: Workspace, at: Location, skill: str, people: Iterable[str]) -> Findings:
    for name in people:
        if (person := workspace.person_by_id.get(name)) is None:
            yield at, f"there is no person {name}"
        elif skill in workspace.skill_by_id and skill not in person.skills:
            yield at, f"{person.label} has no competence in {workspace.skill_by_id[skill].label}"
