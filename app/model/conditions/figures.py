"""Conditions that change money, the goal, targets, resources or the staff."""

from collections.abc import Iterator

from app.model import wording
from app.model.base import expand
from app.model.conditions.base import Condition, names_of, project_pairs
from app.model.plan import MEASURES
from app.model.workspace import Workspace


def budget(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    was, now = own.rules.budget, solved.rules.budget
    if was != now:
        before, after = ("unlimited" if n is None else wording.money(n, own.currency) for n in (was, now))
        raised = was is not None and (now is None or now > was)
        yield Condition(f"The budget is {after} instead of {before}.", waiver=raised)


def worth(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    for name in MEASURES:
        if (before := getattr(own.goal, name)) != (after := getattr(solved.goal, name)):
            if name == "bookings":
                old, new = (wording.money(price, own.currency) for price in (before, after))
                yield Condition(f"A place on a team counts for {new} instead of {old}.")
            else:
                weights = f"{wording.number(after)} instead of {wording.number(before)}"
                yield Condition(f"In the goal, {wording.MEASURE_NAMES[name].lower()} weighs {weights}.")
    for was, now in project_pairs(own, solved):
        if was.value != now.value:
            old, new = (wording.money(project.value, own.currency) for project in (was, now))
            yield Condition(f"{now.label} is worth {new} instead of {old}.")


def targets(own: Workspace, solved: Workspace) -> Iterator[Condition]:
    for skill in solved.skills:
        was, now = own.skill_by_id.get(skill.id, skill).target or 0, skill.target or 0
        if was and not now:
            yield Condition(f"The target for {skill.label} is waived.", waiver=True)
        elif was != now:
            figures = f"{wording.number(now)} instead of {wording.number(was) if was else 'none'}"
            yield Condition(f"The target for {skill.label} is {figures}.", waiver=now < was)


def resources(own: Workspace, solved: Workspace) -> Iterator[Condition]:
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


def staff(own: Workspace, solved: Workspace) -> Iterator[Condition]:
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
            skills = names_of(solved.skill_by_id[skill] for skill in trained)
            yield Condition(f"{now.label} is trained in {skills}.", personal=True)
