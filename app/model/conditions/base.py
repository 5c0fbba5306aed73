"""A condition, and the items of two workspaces side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from app.model import wording
from app.model.base import Entity
from app.model.workspace import Project, Task, Workspace

_MOST_NAMES = 12


@dataclass(frozen=True)
class Condition:
    text: str  # a whole sentence
    waiver: bool = False  # whether it sets aside one of the user's own rules
    personal: bool = False  # whether it tells something about a person
    nameless: str = ""  # what a personal one may say to anyone, if anything


def project_pairs(own: Workspace, solved: Workspace) -> Iterator[tuple[Project, Project]]:
    known = own.project_by_id
    return ((known[project.id], project) for project in solved.projects if project.id in known)


def task_pairs(own: Workspace, solved: Workspace) -> list[tuple[Project, Task, Task]]:
    """Each task's project, and the task before and after."""
    projects = project_pairs(own, solved)
    return [(now, *pair) for was, now in projects for pair in zip(was.tasks, now.tasks, strict=False)]


def names_of(entities: Iterable[Entity]) -> str:
    return wording.listing((entity.label for entity in entities), _MOST_NAMES)
