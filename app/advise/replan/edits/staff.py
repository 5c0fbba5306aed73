"""Who may do a task's work, and how much of it they have time for."""

from collections import defaultdict
from collections.abc import Iterable

from app.advise.replan.edits.draft import Draft
from app.model import wording
from app.model.plan import Assignment
from app.model.tolerance import at_least
from app.model.workspace import Person, Task, Workspace
from app.solve.problem import Supply


def barrier(draft: Draft, person: Person, task: Task, skill: str) -> str | None:
    """Why the user's own data does not let the person do this work, as a clause."""
    workspace, own = draft.workspace, draft.own.task_by_id[task.id]
    name, project = workspace.skill_by_id[skill].label, draft.own.project_of[task.id]
    if skill not in person.skills:
        return f"{person.label} has no competence in {name}"
    if person.id in project.excluded and person.id in workspace.project_of[task.id].excluded:
        return f"the proposal {project.label} rules {person.label} out"
    if skill in own.people and skill in task.people and person.id not in own.people[skill]:
        named = wording.listing(workspace.person_by_id[each].label for each in own.people[skill])
        return f"the {name} work of {workspace.task_label(task)} is for {named} alone"
    has, least = workspace.holdings[person.id, skill].efficiency, task.min_efficiency.get(skill, 0)
    if not at_least(has, least):
        figures = f"{wording.percent(least)} in {name}, and {person.label} has {wording.percent(has)}"
        return f"{workspace.task_label(task)} needs a competence of {figures}"
    return None


def is_named_by_user(draft: Draft, person: str, task: Task, skill: str) -> bool:
    return all(each.named_work.get(skill, {}).get(person) for each in (draft.own.task_by_id[task.id], task))


def can_be_replaced(draft: Draft, task: Task, skill: str, *people: str) -> bool:
    """Whether anyone but these people may do this work, or it can be bought."""
    workspace = draft.workspace
    if workspace.skill_by_id[skill].external_rate is not None and skill not in task.people:
        return True
    barred = {*people, *workspace.project_of[task.id].excluded}
    others = (workspace.person_by_id[id] for id in task.people.get(skill, workspace.person_by_id))
    return any(each.id not in barred and not barrier(draft, each, task, skill) for each in others)


def regular_time(workspace: Workspace, person: str) -> dict[int, float]:
    """What a plan may book, by period."""
    supply = Supply.of(workspace)
    return dict(enumerate(supply.capacity[supply.person_index[person]].tolist(), 1))


def work_by_package(rows: Iterable[Assignment]) -> dict[tuple[str, str, str], float]:
    """By person, task and skill."""
    work = defaultdict[tuple[str, str, str], float](float)
    for row in rows:
        work[row.person or "", row.task, row.need] += row.work
    return dict(work)
