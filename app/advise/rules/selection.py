"""Rules on which projects are done."""

from collections.abc import Collection, Iterable, Iterator

from app.advise.rules.base import CandidateMend, Rule, Situation, Waivable, clauses, project_names
from app.advise.variants import with_decisions, with_projects
from app.model import wording
from app.model.workspace import Group, Project, Workspace


class Required(Rule):
    role = "aim"

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (project.id for project in workspace.projects if project.decision == "in")

    def calls_for(self, workspace: Workspace) -> Iterable[str]:
        return self.subjects(workspace)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        return with_decisions(workspace, dict.fromkeys(subjects, "open"))

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        verb = "is" if len(subjects) == 1 else "are both" if len(subjects) == 2 else "are all"
        return f"{project_names(workspace, subjects)} {verb} required"

    def summary(self, subjects: list[str]) -> str:
        return f"{wording.count(len(subjects), 'proposal')} are required"

    def ways(self, workspace: Workspace, subjects: list[str]) -> list[list[str]]:
        return [list(self.subjects(workspace))]

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        """Keep as many as fit. Of those, keep what has just been forced in, and then the most valuable."""
        workspace, required = situation.workspace, set(subjects)
        forced = required.difference(situation.baseline.selected) if situation.baseline else set()
        total = sum(workspace.project_by_id[each].value for each in required) + 1

        def counted(project: Project) -> Project:
            preference = (project.id in forced) / (len(forced) or 1) + project.value / total
            return project.replace(value=2 + preference if project.id in required else 0)

        variant = with_projects(self.waive(workspace, required), counted)
        calendar = workspace.calendar.replace(discount_rate=None, discount_factors=None)
        plan = situation.best(variant.replace(calendar=calendar), "value")
        if released := [each for each in subjects if each not in plan.selected]:
            text = f"make {project_names(workspace, released)} optional"
            text += ", so that all the rest fits" if set(released).difference(situation.blamed) else ""
            yield CandidateMend(text, {"decisions": dict.fromkeys(released, "open")}, plan)


class Excluded(Rule):
    in_general = "some proposals won't be done"

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (project.id for project in workspace.projects if project.decision == "out")

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        return with_decisions(workspace, dict.fromkeys(subjects, "open"))

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        return f"{project_names(workspace, subjects)} won't be done"

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        text = f"allow {project_names(situation.workspace, subjects)}"
        yield CandidateMend(text, {"decisions": dict.fromkeys(subjects, "open")})


class Prerequisite(Rule):
    """All that ties a project to another: `requires`, and links. It is named, but never offered for waiving.

    A subject is the two ids with a line break between them, which no id holds.
    """

    role = "timing"
    in_general = "some proposals depend on others"

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (f"{p.id}\n{other}" for p in workspace.projects for other in workspace.prerequisites(p))

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        def untied(project: Project) -> Project:
            def kept(other: str) -> bool:
                return f"{project.id}\n{other}" not in subjects

            owner = workspace.project_of
            return project.replace(
                requires=[*filter(kept, project.requires)],
                after=[link for link in project.after if kept(link.project)],
                tasks=[
                    task.replace(after=[link for link in task.after if kept(owner[link.task].id)])
                    for task in project.tasks
                ],
            )

        tied = {subject.partition("\n")[0] for subject in subjects}
        return with_projects(workspace, lambda project: untied(project) if project.id in tied else project)

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        pairs = ([workspace.project_by_id[each].label for each in pair.split("\n")] for pair in subjects)
        return clauses(f"{project} depends on {other}" for project, other in pairs)

    def ways(self, workspace: Workspace, subjects: list[str]) -> list[list[str]]:
        return []

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        return iter(())


class _GroupRule(Waivable):
    field: str
    limit: str

    def items(self, workspace: Workspace) -> Collection[str]:
        return [group.id for group in workspace.groups]

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        blank = Group.model_fields[self.field].default
        return (group.id for group in workspace.groups if getattr(group, self.field) != blank)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        blank = {self.field: Group.model_fields[self.field].default}
        return workspace.replace(
            groups=[g.replace(**blank) if g.id in subjects else g for g in workspace.groups]
        )

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        return clauses(
            f"{group.label} takes {self.limit} {getattr(group, self.field)} of "
            + (project_names(workspace, group.projects) or "its proposals, and has none")
            for group in workspace.groups
            if group.id in subjects
        )

    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        labels = {group.id: group.label for group in workspace.groups}
        names = wording.listing(labels.get(each, each) for each in subjects)
        return f"let {names} take {'fewer' if self.field == 'min' else 'more'} proposals"


class GroupMin(_GroupRule):
    name, field, limit, role = "group_min", "min", "at least", "aim"
    in_general = "some groups must have proposals chosen"

    def calls_for(self, workspace: Workspace) -> Iterable[str]:
        return (project for group in workspace.groups if group.min for project in group.projects)


class GroupMax(_GroupRule):
    name, field, limit = "group_max", "max", "at most"
    in_general = "some groups allow only a few of their proposals"


REQUIRED, EXCLUDED, PREREQUISITE = Required(), Excluded(), Prerequisite()
GROUP_MIN, GROUP_MAX = GroupMin(), GroupMax()
