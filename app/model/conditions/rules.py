"""Conditions that waive, ease or tighten a rule."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.model import wording
from app.model.base import Entity
from app.model.conditions.base import Condition, names_of, project_pairs, task_pairs
from app.model.workspace import Workspace

# The rules that a mend can set aside, by their field.
TASK_RULES = {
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
PROJECT_RULES = {
    "budget": "The budget",
    "min_time_per_period": "The least time per period",
    "min_internal_ratio": "The limit on outsourcing",
    "excluded": "The rule that keeps people off",
}
GROUP_RULES = {"min": "The least number of proposals", "max": "The limit on proposals"}


def waivers(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    projects, groups = list(project_pairs(own, solved)), {group.id: group for group in solved.groups}
    kinds: list[tuple[dict[str, str], Sequence[tuple[Entity, Entity, Entity]]]] = [
        (TASK_RULES, task_pairs(own, solved)),
        (PROJECT_RULES, [(now, was, now) for was, now in projects]),
        (GROUP_RULES, [(was, was, groups.get(was.id, was)) for was in own.groups]),
    ]
    for rules, items in kinds:
        for name, rule in rules.items():
            freed = {
                owner.id: owner
                for owner, was, now in items
                if getattr(was, name) != getattr(now, name) == type(now).model_fields[name].default
            }
            if freed:
                yield Condition(f"{rule} is waived for {names_of(freed.values())}.", waiver=True)
    for was, now in projects:
        if now.budget is not None and now.budget != was.budget:
            raised = was.budget is not None and now.budget > was.budget
            yield Condition(
                f"The budget of {now.label} is {wording.money(now.budget, own.currency)}.", waiver=raised
            )


def team_rules(own: Workspace, solved: Workspace) -> Iterator[Condition]:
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


def limits_with_defaults(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    """Where a task's or a person's own limit has changed, what applies to each of them is compared."""
    people = [(now, was, now) for now in solved.people if (was := own.person_by_id.get(now.id))]
    for name, items in (("unevenness", task_pairs(own, solved)), ("max_projects", people)):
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
        yield Condition(f"{rule} is {how} for {names_of(owners.values())}.", waiver=eased)
