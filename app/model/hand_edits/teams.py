"""People whom a planner has put on a project or kept off it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from app.model import wording
from app.model.workspace import Project, Task, Workspace


@dataclass(frozen=True)
class TeamEdits:
    """What one project's rules on people hold beyond the user's own."""

    workspace: Workspace
    project: Project
    named: dict[str, float]  # the least work of each person
    off: list[str]
    kept_from: dict[str, list[str]]  # the skills in which each person is kept from some task's work

    @classmethod
    def of(cls, own: Project, solved: Project, workspace: Workspace) -> Self | None:
        """None if there are none."""
        named, kept_from = Counter[str](), dict[str, list[str]]()
        for was, now in zip(own.tasks, solved.tasks, strict=False):
            for skill, amounts in now.named_work.items():
                before = was.named_work.get(skill, {})
                named.update(
                    {person: work for person, work in amounts.items() if work > before.get(person, 0)}
                )
            for skill, allowed in now.people.items():
                for person in was.people.get(skill) or workspace.holders(skill):
                    if person not in allowed:
                        kept_from.setdefault(person, []).append(skill)
        off = [person for person in solved.excluded if person not in own.excluded]
        return cls(workspace, solved, dict(named), off, kept_from) if named or off or kept_from else None

    @property
    def closed(self) -> bool:
        """Whether everyone is either named for the project or kept off it."""
        return {*self.project.excluded, *named_people(self.project)} >= self.workspace.person_by_id.keys()

    @property
    def phrase(self) -> str:
        """Such as "with Ana (at least 5 days) and without Bo"."""
        workspace = self.workspace
        if self.closed:
            members = named_people(self.project)
            return f"with a fixed team of {self._names(members)}" if members else "with none of the staff"
        named = (
            f"{self._names([person])} (at least {wording.effort(workspace, work)})"
            for person, work in self.named.items()
        )
        parts = [f"with {wording.listing(named)}"] if self.named else []
        parts += [f"without {self._names(self.off)}"] if self.off else []
        for person, skills in self.kept_from.items():
            if person not in self.off:
                work = wording.listing(workspace.skill_by_id[skill].label for skill in dict.fromkeys(skills))
                parts.append(f"with other staff doing the {work} work of {self._names([person])}")
        return ", and ".join(parts)

    def _names(self, people: Iterable[str]) -> str:
        return wording.listing((self.workspace.person_by_id[person].label for person in people), most=12)


def named_people(project: Project) -> list[str]:
    """Those who must have some of its work."""
    amounts = (each for task in project.tasks for each in task.named_work.values())
    return list(dict.fromkeys(person for each in amounts for person, work in each.items() if work))


def without_team_edits(own: Project, solved: Project) -> Project:
    """The solved project without its edits. Rules of the user's own that were waived stay waived."""
    tasks = [_released(was, now) for was, now in zip(own.tasks, solved.tasks, strict=True)]
    excluded = [person for person in own.excluded if person in solved.excluded]
    return solved.replace(tasks=tasks, excluded=excluded)


def _released(own: Task, solved: Task) -> Task:
    named = {
        skill: {person: min(work, now[person]) for person, work in amounts.items() if person in now}
        for skill, amounts in own.named_work.items()
        if (now := solved.named_work.get(skill))
    }
    people = {
        skill: list(dict.fromkeys([*allowed, *solved.people[skill]]))
        for skill, allowed in own.people.items()
        if skill in solved.people
    }
    return solved.replace(named_work=named, people=people)
