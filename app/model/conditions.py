"""What a plan was made under: how the data that was solved differs from the user's own.

Conditions are read off the two workspaces, so no way of changing the data can forget to record itself. A new
kind of condition is a function in `_READERS`. Until it has one, it is reported as a change to the data.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from app.model import wording
from app.model.base import Entity, expand
from app.model.hand_edits.dates import clause, fixed_periods, without_fixed_dates
from app.model.hand_edits.teams import TeamEdits, without_team_edits
from app.model.plan import MEASURES, Measure
from app.model.workspace import Decision, Project, Task, Workspace

_MOST_NAMES = 12


@dataclass(frozen=True)
class Condition:
    text: str  # a whole sentence
    waiver: bool = False  # whether it sets aside one of the user's own rules
    personal: bool = False  # whether it tells something about a person
    nameless: str = ""  # what a personal one may say to anyone, if anything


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
        by_hand, unedited = _hand_edits(own, solved)
        found = [condition for read in _READERS for condition in read(own, unedited)]
        found += (condition for conditions in by_hand.values() for condition in conditions)
        return cls(
            each=sorted(found, key=lambda condition: not condition.waiver),
            traded=traded,
            hand_picked=_is_hand_picked(own, solved),
            own_decisions={
                was.id: was.decision for was, now in _projects(own, solved) if was.decision != now.decision
            },
            own_budget=own.rules.budget,
            budget_changed=own.rules.budget != solved.rules.budget,
            pinned=frozenset(_pins(own, unedited)),
            edited=frozenset(by_hand),
            own_windows={
                task: (unedited.task_by_id[task].earliest, unedited.task_by_id[task].deadline)
                for was, now in _projects(own, solved)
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


def _projects(own: Workspace, solved: Workspace) -> Iterator[tuple[Project, Project]]:
    known = own.project_by_id
    return ((known[project.id], project) for project in solved.projects if project.id in known)


def _tasks(own: Workspace, solved: Workspace) -> list[tuple[Project, Task, Task]]:
    """Each task's project, and the task before and after."""
    projects = _projects(own, solved)
    return [(now, *pair) for was, now in projects for pair in zip(was.tasks, now.tasks, strict=False)]


def _names(entities: Iterable[Entity]) -> str:
    return wording.listing((entity.label for entity in entities), _MOST_NAMES)


def _is_hand_picked(own: Workspace, solved: Workspace) -> bool:
    """Whether there was a choice among proposals, and none of it was left to the search."""
    choices = sum(project.decision == "open" for project in own.projects)
    return choices > 1 and all(project.decision != "open" for project in solved.projects)


def _hand_edits(own: Workspace, solved: Workspace) -> tuple[dict[str, list[Condition]], Workspace]:
    """Those of each project in words, and the solved data without them, for the other readers."""
    found, unedited = dict[str, list[Condition]](), dict(solved.project_by_id)
    picked = _is_hand_picked(own, solved)
    for was, now in _projects(own, solved):
        bare, said = now, []
        if fixed := fixed_periods(was, now, dedicated=solved.dedicated):
            said.append(Condition(f"{clause(solved, now, fixed)}."))
            bare = without_fixed_dates(was, bare, dedicated=solved.dedicated)
        if team := TeamEdits.of(was, now, solved):
            done = f"{now.label} is {'to be done' if now.decision == 'in' else 'only done'}"
            nameless = f"{done} with a team that was set by hand."
            said.append(Condition(f"{done} {team.phrase}.", personal=True, nameless=nameless))
            bare = without_team_edits(was, bare)
        if said and now.decision != "out":
            found[now.id] = said
        is_implied = now.id in found and (was.decision, now.decision) == ("open", "in") and not picked
        unedited[now.id] = bare.replace(decision="open") if is_implied else bare
    return found, solved.replace(projects=list(unedited.values()))


def _pins(own: Workspace, solved: Workspace) -> dict[str, int]:
    return {
        now.id: task.latest_start
        for was, now in _projects(own, solved)
        for before, task in zip(was.tasks, now.tasks, strict=False)
        if task.latest_start not in (None, before.latest_start)
    }


_DECISIONS: dict[tuple[Decision, Decision], str] = {
    ("in", "out"): "{names} {verb} left out, although marked “must do”.",
    ("in", "open"): "“Must do” is waived for {names}.",
    ("out", "in"): "{names} {verb} forced in, although marked “won’t do”.",
    ("out", "open"): "“Won’t do” is waived for {names}.",
    ("open", "in"): "{names} {verb} forced in.",
    ("open", "out"): "{names} {verb} ruled out.",
}


def _decisions(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    by_hand, pins = _is_hand_picked(own, solved), _pins(own, solved)
    if by_hand:
        yield Condition("The proposals were picked by hand.")
    changed: dict[tuple[Decision, Decision], list[Project]] = defaultdict(list)
    for was, now in _projects(own, solved):
        if was.decision != "open" or not (by_hand or now.id in pins):
            changed[was.decision, now.decision].append(now)
    for change, phrase in _DECISIONS.items():
        if projects := changed.get(change):
            text = phrase.format(names=_names(projects), verb="are" if projects[1:] else "is")
            yield Condition(text, waiver=change[0] != "open")
    for project, period in pins.items():
        when = wording.period(solved.calendar, period)
        yield Condition(f"{solved.project_by_id[project].label} is pinned to start in {when}.")


def _due(workspace: Workspace, deadline: int) -> str:
    return wording.day(workspace.calendar.last_day(deadline))


def _deadlines(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    moved: dict[tuple[bool, int], list[Project]] = defaultdict(list)
    for was, now in _projects(own, solved):
        pairs = [(own.deadline(a), solved.deadline(b)) for a, b in zip(was.tasks, now.tasks, strict=False)]
        later = {task.id: new for task, (old, new) in zip(now.tasks, pairs, strict=False) if new > old}
        if later and max(later.values()) > max(old for old, _ in pairs):
            moved[True, max(later.values())].append(now)
        elif later:  # the project as a whole is due when it was
            for id, deadline in later.items():
                name, day = solved.task_label(solved.task_by_id[id]), _due(solved, deadline)
                yield Condition(f"The deadline of {name} is put off to {day}.", waiver=True)
        elif sooner := [new for old, new in pairs if new < old]:
            moved[False, max(sooner)].append(now)
    tasks = [task for project in solved.projects if project.decision != "out" for task in project.tasks]
    for (eased, deadline), projects in moved.items():
        day = _due(solved, deadline)
        if eased:
            yield Condition(f"The deadline of {_names(projects)} is put off to {day}.", waiver=True)
        elif projects[1:] and all(solved.deadline(task) <= deadline for task in tasks):
            yield Condition(f"All work must end by {day}.")
        else:
            yield Condition(f"The deadline of {_names(projects)} is brought forward to {day}.")


def _budget(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    was, now = own.rules.budget, solved.rules.budget
    if was != now:
        before, after = ("unlimited" if n is None else wording.money(n, own.currency) for n in (was, now))
        raised = was is not None and (now is None or now > was)
        yield Condition(f"The budget is {after} instead of {before}.", waiver=raised)


def _worth(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    for name in MEASURES:
        if (before := getattr(own.goal, name)) != (after := getattr(solved.goal, name)):
            if name == "bookings":
                old, new = (wording.money(price, own.currency) for price in (before, after))
                yield Condition(f"A place on a team counts for {new} instead of {old}.")
            else:
                weights = f"{wording.number(after)} instead of {wording.number(before)}"
                yield Condition(f"In the goal, {wording.MEASURE_NAMES[name].lower()} weighs {weights}.")
    for was, now in _projects(own, solved):
        if was.value != now.value:
            old, new = (wording.money(project.value, own.currency) for project in (was, now))
            yield Condition(f"{now.label} is worth {new} instead of {old}.")


def _targets(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    for skill in solved.skills:
        was, now = own.skill_by_id.get(skill.id, skill).target or 0, skill.target or 0
        if was and not now:
            yield Condition(f"The target for {skill.label} is waived.", waiver=True)
        elif was != now:
            figures = f"{wording.number(now)} instead of {wording.number(was) if was else 'none'}"
            yield Condition(f"The target for {skill.label} is {figures}.", waiver=now < was)


def _resources(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    for now in solved.resources:
        was = own.resource_by_id.get(now.id, now)
        if (was.capacity, was.total) != (now.capacity, now.total) == (None, None):
            yield Condition(f"The limit on {now.label} is waived.", waiver=True)
        elif (was.capacity, was.total) != (now.capacity, now.total):
            before, after = (
                each.total or sum(expand(each.capacity or 0, own.periods)) for each in (was, now)
            )
            amount = f"at {wording.percent(after / before)} of its limit" if before else "given another limit"
            yield Condition(f"{now.label} is {amount}.", waiver=after > before)


def _staff(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    for now in solved.people:
        if (was := own.person_by_id.get(now.id)) is None:
            yield Condition(f"{now.label} joins.", personal=True)
            continue
        before, after = (
            [*zip(expand(p.capacity, own.periods), expand(p.overtime, own.periods), strict=True)]
            for p in (was, now)
        )
        if periods := [t for t, pair in enumerate(zip(before, after, strict=True), 1) if pair[0] != pair[1]]:
            what = "has other hours" if any(any(after[t - 1]) for t in periods) else "is away"
            yield Condition(f"{now.label} {what} in {wording.periods(own.calendar, periods)}.", personal=True)
        trained = [s for s in now.skills if s not in was.skills or was.competence(s) != now.competence(s)]
        if trained:
            skills = _names(solved.skill_by_id[skill] for skill in trained)
            yield Condition(f"{now.label} is trained in {skills}.", personal=True)


# The rules that a mend can set aside, by their field.
_TASK_RULES = {
    "earliest": "The earliest start",
    "latest_start": "The latest start",
    "max_people": "The limit on team size",
    "expert_work": "The rule on expert work",
    "max_per_period": "The limit on work per period",
    "people": "The rule on who does the work",
    "named_work": "The work of named people",
    "min_efficiency": "The least competence",
    "min_duration": "The least duration",
}
_PROJECT_RULES = {
    "budget": "The budget",
    "min_time_per_period": "The least time per period",
    "min_internal_ratio": "The limit on outsourcing",
    "excluded": "The rule that keeps people off",
}
_GROUP_RULES = {"min": "The least number of proposals", "max": "The limit on proposals"}


def _waivers(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    projects, groups = list(_projects(own, solved)), {group.id: group for group in solved.groups}
    kinds: list[tuple[dict[str, str], Sequence[tuple[Entity, Entity, Entity]]]] = [
        (_TASK_RULES, _tasks(own, solved)),
        (_PROJECT_RULES, [(now, was, now) for was, now in projects]),
        (_GROUP_RULES, [(was, was, groups.get(was.id, was)) for was in own.groups]),
    ]
    for rules, items in kinds:
        for name, rule in rules.items():
            freed = {
                owner.id: owner
                for owner, was, now in items
                if getattr(was, name) != getattr(now, name) == type(now).model_fields[name].default
            }
            if freed:
                yield Condition(f"{rule} is waived for {_names(freed.values())}.", waiver=True)
    for was, now in projects:
        if now.budget is not None and now.budget != was.budget:
            raised = was.budget is not None and now.budget > was.budget
            yield Condition(
                f"The budget of {now.label} is {wording.money(now.budget, own.currency)}.", waiver=raised
            )


def _team_rules(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    if own.rules.one_role_per_project and not solved.rules.one_role_per_project:
        yield Condition("A person may take several roles in a project.", waiver=True)
    for name in ("min_allocation", "reserve"):
        was, now = (getattr(each.rules, name) or None for each in (own, solved))
        yield from _setting(name, was, now, eased=(now or 0) < (was or 0))


def _setting(name: str, was: float | None, now: float | None, *, eased: bool) -> Iterator[Condition]:
    if was != now:
        before, after = (wording.team_rule(name, n) for n in (was, now))
        change = "waived" if now is None else f"{after} instead of {before}"
        yield Condition(f"{wording.TEAM_RULE_NAMES[name]} is {change}.", waiver=eased)


def _limits_with_defaults(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    """Where a task's or a person's own limit has changed, what applies to each of them is compared."""
    people = [(now, was, now) for now in solved.people if (was := own.person_by_id.get(now.id))]
    for name, items in (("unevenness", _tasks(own, solved)), ("max_projects", people)):
        if all(getattr(was, name) == getattr(now, name) for _, was, now in items):
            old, new = (getattr(each.rules, name) for each in (own, solved))
            yield from _setting(name, old, new, eased=_is_eased(old, new))
        else:
            limits = [
                (owner, getattr(own, name)(was), getattr(solved, name)(now)) for owner, was, now in items
            ]
            for condition in _changed_limits(wording.TEAM_RULE_NAMES[name], limits):
                yield replace(condition, personal=items is people)


def _is_eased(was: float | None, now: float | None) -> bool:
    """Of an upper limit."""
    return now is None or (was is not None and now > was)


def _changed_limits(
    rule: str, limits: Sequence[tuple[Entity, float | None, float | None]]
) -> Iterator[Condition]:
    changed: dict[tuple[str, bool], dict[str, Entity]] = defaultdict(dict)
    for owner, was, now in limits:
        if was != now:
            eased = _is_eased(was, now)
            changed["waived" if now is None else "eased" if eased else "tightened", eased][owner.id] = owner
    for (how, eased), owners in changed.items():
        yield Condition(f"{rule} is {how} for {_names(owners.values())}.", waiver=eased)


# The fields that the other readers put into words.
_WORDED: dict[str, Any] = {
    "goal": True,
    "rules": {"budget", "one_role_per_project", *wording.TEAM_RULE_NAMES},
    "groups": {"__all__": set(_GROUP_RULES)},
    "people": {"__all__": {"capacity", "overtime", "skills", "max_projects"}},
    "skills": {"__all__": {"target"}},
    "resources": {"__all__": {"capacity", "total"}},
    "projects": {
        "__all__": {
            "decision": True,
            "value": True,
            **dict.fromkeys(_PROJECT_RULES, True),
            "tasks": {"__all__": {"deadline", "unevenness", *_TASK_RULES}},
        }
    },
}


def _anything_else(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    was, now = (each.model_dump(exclude=_WORDED) for each in (own, solved))
    for kind in ("projects", "groups", "skills", "resources", "people"):
        after = {item["id"]: item for item in now.pop(kind)}
        pairs = zip(getattr(own, kind), was.pop(kind), strict=True)
        if changed := [entity for entity, item in pairs if after.get(entity.id) != item]:
            yield Condition(f"The data of {_names(changed)} is changed.", personal=kind == "people")
    if was != now:
        yield Condition("The workspace’s settings are changed.")


_READERS: tuple[Callable[[Workspace, Workspace], Iterable[Condition]], ...] = (
    _decisions,
    _budget,
    _deadlines,
    _targets,
    _resources,
    _waivers,
    _team_rules,
    _limits_with_defaults,
    _worth,
    _staff,
    _anything_else,
)
