"""What a plan was made under: how the data that was solved differs from the user's own.

Conditions are read off the two workspaces, so no way of changing the data can forget to record itself. A new
kind of condition is a function in `_READERS`. Until it has one, it is reported as a change to the data.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from app.model import wording
from app.model.conditions import choices, figures, rules
from app.model.conditions.base import Condition, names_of, project_pairs
from app.model.conditions.choices import edits_by_hand, is_hand_picked, pinned_starts
from app.model.conditions.rules import GROUP_RULES, PROJECT_RULES, TASK_RULES
from app.model.hand_edits.dates import fixed_periods
from app.model.plan import Measure
from app.model.workspace import Decision, Project, Task, Workspace


@dataclass(frozen=True)
class Conditions:
    """The defaults are those of a search for the best plan, on the data as the user gave it."""

    each: Sequence[Condition] = ()  # waivers first
    traded: Sequence[Measure] = ()  # the measures of a search for trade-offs
    hand_picked: bool = False
    # What the user's own data says, where the search was told otherwise.
    own_decisions: Mapping[str, Decision] = field(default_factory=dict)
    own_budget: float | None = None
    budget_changed: bool = False
    pinned: frozenset[str] = frozenset()
    edited: frozenset[str] = frozenset()  # the projects whose team or dates were set by hand
    # The earliest start and the deadline that a task has, apart from the dates that it was given by hand.
    own_windows: Mapping[str, tuple[int, int | None]] = field(default_factory=dict)

    @classmethod
    def of(cls, own: Workspace, solved: Workspace, traded: Sequence[Measure] = ()) -> Self:
        if own is solved:
            return cls(traded=traded)
        by_hand, unedited = edits_by_hand(own, solved)
        found = [condition for read in _READERS for condition in read(own, unedited)]
        found += (condition for conditions in by_hand.values() for condition in conditions)
        return cls(
            each=sorted(found, key=lambda condition: not condition.waiver),
            traded=traded,
            hand_picked=is_hand_picked(own, solved),
            own_decisions={
                was.id: was.decision
                for was, now in project_pairs(own, solved)
                if was.decision != now.decision
            },
            own_budget=own.rules.budget,
            budget_changed=own.rules.budget != solved.rules.budget,
            pinned=frozenset(pinned_starts(own, unedited)),
            edited=frozenset(by_hand),
            own_windows={
                task: (unedited.task_by_id[task].earliest, unedited.task_by_id[task].deadline)
                for was, now in project_pairs(own, solved)
                for task in fixed_periods(was, now, dedicated=solved.dedicated)
            },
        )

    @property
    def lines(self) -> list[str]:
        return [condition.text for condition in self.each]

    @property
    def text(self) -> str:
        return " ".join(self.lines)

    @property
    def waives(self) -> bool:
        return any(condition.waiver for condition in self.each)

    def own_decision(self, project: Project) -> Decision:
        """How the user's own data marks a project of the workspace that was solved."""
        return self.own_decisions.get(project.id, project.decision)

    def own_window(self, task: Task) -> tuple[int, int | None]:
        return self.own_windows.get(task.id, (task.earliest, task.deadline))

    def impersonal(self) -> Self:
        """For a reader who may learn nothing about people."""
        told = (Condition(each.nameless) if each.nameless else each for each in self.each)
        kept = [condition for condition in told if not condition.personal]
        hidden = [Condition("There is a change to the staff.")] if len(kept) < len(self.each) else []
        return replace(self, each=kept + hidden)


NO_CONDITIONS = Conditions()
# The first release did not always keep the user's own data beside what was solved.
UNRECORDED = (Condition("The data was changed for this search, in ways that were not recorded."),)


# The fields that the other readers put into words.
_WORDED: dict[str, Any] = {
    "goal": True,
    "rules": {"budget", "one_role_per_project", *wording.TEAM_RULE_NAMES},
    "groups": {"__all__": set(GROUP_RULES)},
    "people": {"__all__": {"capacity", "overtime", "skills", "max_projects"}},
    "skills": {"__all__": {"target"}},
    "resources": {"__all__": {"capacity", "total"}},
    "projects": {
        "__all__": {
            "decision": True,
            "value": True,
            **dict.fromkeys(PROJECT_RULES, True),
            "tasks": {"__all__": {"deadline", "unevenness", *TASK_RULES}},
        }
    },
}


def _anything_else(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    was, now = (each.model_dump(exclude=_WORDED) for each in (own, solved))
    for kind in ("projects", "groups", "skills", "resources", "people"):
        after = {item["id"]: item for item in now.pop(kind)}
        pairs = zip(getattr(own, kind), was.pop(kind), strict=True)
        if changed := [entity for entity, item in pairs if after.get(entity.id) != item]:
            yield Condition(f"The data of {names_of(changed)} is changed.", personal=kind == "people")
    if was != now:
        yield Condition("The workspace’s settings are changed.")


_READERS: tuple[Callable[[Workspace, Workspace], Iterable[Condition]], ...] = (
    choices.decisions,
    figures.budget,
    choices.deadlines,
    figures.targets,
    figures.resources,
    rules.waivers,
    rules.team_rules,
    rules.limits_with_defaults,
    figures.worth,
    figures.staff,
    _anything_else,
)
