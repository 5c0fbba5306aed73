"""Tasks whose rules on who may do the work contradict each other. It needs no solver."""

from collections.abc import Iterable, Iterator

from app.advise.rules.base import alike
from app.advise.rules.people import people_names
from app.model import wording
from app.model.tolerance import at_least, at_most
from app.model.workspace import Task, Workspace


def is_restricted(workspace: Workspace, task: Task, skill: str) -> bool:
    """Whether some rule says who may do this work."""
    named = skill in task.people or skill in task.min_efficiency
    return skill in workspace.skill_by_id and (named or bool(workspace.project_of[task.id].excluded))


def eligible(workspace: Workspace, task: Task, skill: str) -> list[str]:
    return [person.id for person in workspace.people if not _bar(workspace, task, skill, person.id)]


def why_barred(workspace: Workspace, task: Task, skill: str, people: Iterable[str]) -> str:
    """Such as "Ana may not work on Portal", for those of these people who may not do the work."""
    bars = {person: bar for person in people if (bar := _bar(workspace, task, skill, person))}
    return alike(list(bars), bars.__getitem__, lambda some: people_names(workspace, some))


def contradictions(workspace: Workspace, task: Task) -> Iterator[str]:
    for skill, work in task.needs.items():
        if work and is_restricted(workspace, task, skill):
            yield from _nobody_may(workspace, task, skill)
    for skill, amounts in task.named_work.items():
        yield from _named_work(workspace, task, skill, {person: n for person, n in amounts.items() if n})


def _bar(workspace: Workspace, task: Task, skill: str, person: str) -> str | None:
    """Why a person may not do the work, in words that can follow one name or more."""
    project, holding = workspace.project_of[task.id], workspace.holdings.get((person, skill))
    if holding is None or person in project.excluded:
        return f"may not work on {project.label}"
    if person not in task.people.get(skill, [person]):
        return "may not do it, as it is left to others"
    if not at_least(holding.efficiency, least := task.min_efficiency.get(skill, 0)):
        return f"would need a competence of {wording.percent(least)}"
    return None


def _nobody_may(workspace: Workspace, task: Task, skill: str) -> Iterator[str]:
    for_sale = workspace.skill_by_id[skill].external_rate is not None and skill not in task.people
    people = task.people.get(skill) or workspace.holders(skill)
    if for_sale or not people or eligible(workspace, task, skill):
        return
    why = why_barred(workspace, task, skill, people)
    named = f" from {people_names(workspace, people)}" if skill in task.people else ""
    yield f"{task.label} needs {workspace.skill_by_id[skill].label}{named}, and nobody may do it: {why}."


def _named_work(workspace: Workspace, task: Task, skill: str, amounts: dict[str, float]) -> Iterator[str]:
    label, names = workspace.skill_by_id[skill].label, people_names(workspace, amounts)
    for person in amounts:
        if bar := _bar(workspace, task, skill, person):
            yield f"{task.label} must get some {label} from {people_names(workspace, [person])}, who {bar}."
    if workspace.dedicated and len(amounts) > 1:
        yield f"{task.label} must get {label} from {names}, but with dedicated staffing one does it all."
    if not workspace.rules.extra_work and not at_most(named := sum(amounts.values()), task.needs[skill]):
        asked, work = (wording.effort(workspace, figure) for figure in (named, task.needs[skill]))
        yield f"{task.label} must get {asked} of {label} from {names}, and has only {work} of that work."
