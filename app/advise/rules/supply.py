"""Rules on people's time and competence, and on resources."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from statistics import fmean, median

from app.advise.rules.base import CandidateMend, Rule, Situation, Waivable, clauses
from app.advise.shortfalls import ElasticModel, Shortfall
from app.advise.surrogates import dummy_skill, with_dummy_staff
from app.advise.variants import with_people
from app.model import wording
from app.model.base import expand, in_period, varies
from app.model.plan import Plan
from app.model.replay import replay
from app.model.workspace import Person, Resource, Workspace
from app.solve.core.stop import Stop
from app.solve.problem import Problem

_HIRES = (1, 2, 3, 5, 8, 12, 20)
_FACTORS = (1.1, 1.25, 1.5, 2, 3)  # on a resource's limits


class Target(Rule):
    role = "aim"
    in_general = "skills must reach their targets"

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (skill.id for skill in workspace.skills if skill.target)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        skills = [skill.replace(target=None) if skill.id in subjects else skill for skill in workspace.skills]
        return workspace.replace(skills=skills)

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        return clauses(
            f"{skill.label} must reach a target of {wording.number(skill.target or 0)} by the end"
            for skill in map(workspace.skill_by_id.__getitem__, subjects)
        )

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        workspace = situation.workspace
        skills = [skill.replace(weight=int(skill.id in subjects)) for skill in workspace.skills]
        plan = situation.best(self.waive(workspace.replace(skills=skills), subjects), "growth")
        lowered = {}
        for skill in map(workspace.skill_by_id.__getitem__, subjects):
            reached = strength(workspace, plan, skill.id)
            if reached < (skill.target or 0):
                spare = sum(dummy_skill(person.id) == skill.id for person in workspace.people)
                lowered[skill.id] = math.floor(100 * (reached - spare) + 1e-6) / 100
        steps = (f"of {workspace.skill_by_id[s].label} to {wording.number(n)}" for s, n in lowered.items())
        if lowered:
            yield CandidateMend(f"lower the target {wording.listing(steps)}", {"targets": lowered}, plan)


def strength(workspace: Workspace, plan: Plan, skill: str) -> float:
    """The figure that a skill's target is about, at the end of a plan."""
    staff = [person.id for person in workspace.staff if skill in person.skills]
    practice = replay(workspace, plan)
    return sum(practice[person, skill].final for person in staff)


class Staff(Rule):
    """The time of those who hold a skill, with what can be bought of it."""

    in_general = "the time of the staff is limited"

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        needed = {need for task in workspace.task_by_id.values() for need in task.needs}
        return (skill.id for skill in workspace.skills if skill.id in needed)

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        # One dummy must be able to do all of a skill's work at once, and in a dedicated plan in no time.
        plenty = {skill.id: 1.0 for skill in workspace.skills if skill.id in subjects}
        for task in workspace.task_by_id.values():
            for need in plenty.keys() & task.needs.keys():
                plenty[need] += task.needs[need] * (10 if workspace.dedicated else 1)
        bookable = 1 - workspace.rules.reserve or 1
        helped = with_dummy_staff(workspace, {skill: time / bookable for skill, time in plenty.items()})
        if not workspace.rules.min_allocation:
            return helped
        # A least allocation is a share of regular time, and no line could fill a share of so much.
        return with_people(
            helped, lambda p: p.replace(capacity=0, overtime=p.capacity) if dummy_skill(p.id) else p
        )

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        skills = [workspace.skill_by_id[each] for each in subjects]
        names = wording.listing(skill.label for skill in skills)
        sold = any(skill.external_rate is not None for skill in skills)
        able = _who_may_work(workspace, subjects)
        people = wording.listing(person.label for person in workspace.people if person.id in able)
        if not people:
            others = any(person.skills.keys() & subjects for person in workspace.people)
            nobody = f"nobody {'who may do the work ' if others else ''}has {names}"
            return nobody + (", and it cannot be bought as needed" if sold else "")
        if _divides_time(workspace):  # so there may be time enough, but not in the right portions
            return f"the work in {names} falls to {people}"
        time = f"the {'shared ' if skills[1:] else ''}time of {people}"
        # Under a budget there may be time enough, but not at a price that it allows.
        priced = workspace.rules.budget is not None or any(p.budget is not None for p in workspace.projects)
        return (
            f"{time} for work in {names} is limited"
            if priced
            else f"{time} is too short for the work in {names}"
        )

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        workspace = situation.workspace
        names = wording.listing(workspace.skill_by_id[each].label for each in subjects)
        # The amounts are exact only in whole periods, and where nobody learns.
        learns = any(each.curve for each in workspace.holdings.values())
        exact = not (workspace.dedicated or learns or _divides_time(workspace))
        stop = situation.stop.within(situation.stop.remaining / 4)
        short = _shortfalls(workspace, subjects, stop) if exact else []
        lack = f" ({wording.listing(each.text for each in short)})" if short else ""
        if any(_least_competence(workspace, skill) for skill in subjects):
            names += ", as competent as the work asks"
        for count in _HIRES:
            hires = [hire.to_data() for skill in subjects for hire in _hires(workspace, skill, count)]
            people = wording.count(count, "more person", "more people")
            yield CandidateMend(
                f"take on {people} for {'each of ' if subjects[1:] else ''}{names}{lack}", {"hires": hires}
            )


def _who_may_work(workspace: Workspace, skills: list[str]) -> set[str]:
    holders = [person for person, _ in workspace.holdings]
    demands = (each for own in Problem(workspace).demands.values() for each in own if each.need in skills)
    return {holders[holding] for demand in demands for holding in demand.sources.holdings}


def _divides_time(workspace: Workspace) -> bool:
    limited = any(workspace.max_projects(person) is not None for person in workspace.people)
    return limited or bool(workspace.rules.min_allocation)


def _least_competence(workspace: Workspace, skill: str) -> float:
    """What lets someone work on every task in a skill."""
    return max((task.min_efficiency.get(skill, 0) for task in workspace.task_by_id.values()), default=0)


def _shortfalls(workspace: Workspace, skills: list[str], stop: Stop) -> list[Shortfall]:
    """The least more of these skills that gives a plan, largest first. Nothing, unless it is proven least."""
    from app.solve.backends.highs.solver import solve  # which loads the solver

    relaxed = ElasticModel(workspace, ["skill"], skills)
    matrix = relaxed.model.matrix()
    outcome = solve(relaxed.elastic(matrix), stop)
    if outcome.status != "optimal" or outcome.values is None:
        return []
    return relaxed.shortfalls(matrix, outcome.values)


def _hires(workspace: Workspace, skill: str, count: int) -> Iterator[Person]:
    """People like the median holder of the skill who may do all its work, or else like the median person."""
    people = [person for person in workspace.people if not dummy_skill(person.id)]
    least = _least_competence(workspace, skill)
    holders = [p for p in people if skill in p.skills and workspace.holdings[p.id, skill].efficiency >= least]
    peers = holders or people or [Person(id="nobody")]
    efficiency = median(
        [workspace.holdings[person.id, skill].efficiency for person in holders] or [least or 1]
    )
    for number in range(1, count + 1):
        name = f"New hire in {workspace.skill_by_id[skill].label}"[:400] + (f" {number}" if count > 1 else "")
        while name in workspace.person_by_id:
            name += "+"
        yield Person(
            id=name,
            capacity=median(max(expand(person.capacity, 1)) for person in peers) or 1,
            rate=median(fmean(expand(person.rate, 1)) for person in peers),
            skills={skill: max(efficiency, 0.1)},
        )


class ResourceLimit(Waivable):
    name = "resource"
    in_general = "resources are limited"

    def items(self, workspace: Workspace) -> Collection[str]:
        return workspace.resource_by_id

    def subjects(self, workspace: Workspace) -> Iterable[str]:
        return (each.id for each in workspace.resources if (each.capacity, each.total) != (None, None))

    def waive(self, workspace: Workspace, subjects: Collection[str]) -> Workspace:
        resources = workspace.resources
        return workspace.replace(
            resources=[r.replace(capacity=None, total=None) if r.id in subjects else r for r in resources]
        )

    def reason(self, workspace: Workspace, subjects: list[str]) -> str:
        resources = map(workspace.resource_by_id.__getitem__, subjects)
        return clauses(f"{each.label} is limited{_limits(workspace, each, 1)}" for each in resources)

    def waiver(self, workspace: Workspace, subjects: list[str]) -> str:
        known = workspace.resource_by_id
        return f"lift the limit on {wording.listing(known[r].label if r in known else r for r in subjects)}"

    def mends(self, situation: Situation, subjects: list[str]) -> Iterator[CandidateMend]:
        workspace = situation.workspace
        resources = [workspace.resource_by_id[each] for each in subjects]
        enough = max(_factor_used(situation.plan, resource) for resource in resources)
        factors = [factor for factor in _FACTORS if factor < enough]
        if 1 < enough < math.inf:
            factors.append(math.ceil(100 * enough - 1e-6) / 100)
        for factor in factors:
            names = wording.listing(
                f"{each.label}{_limits(workspace, each, factor, ',')}" for each in resources
            )
            overrides = {"resources": dict.fromkeys(subjects, factor)}
            yield CandidateMend(f"add {wording.percent(factor - 1)} to {names}", overrides)
        yield from super().mends(situation, subjects)


def _limits(workspace: Workspace, resource: Resource, factor: float, pause: str = "") -> str:
    """Such as " to 2 a month and 10 in all". A capacity that varies has no one figure."""
    capacity, figures = resource.capacity, []
    if capacity is not None:
        if varies(capacity):
            return ""
        figures.append(f"{wording.number(factor * in_period(capacity, 1))} a {workspace.calendar.period}")
    if resource.total is not None:
        figures.append(f"{wording.number(factor * resource.total)} in all")
    return f"{pause} to {' and '.join(figures)}"


def _factor_used(plan: Plan, resource: Resource) -> float:
    """How many times its limits a plan uses of a resource, at the worst."""
    used = Counter[int]()
    for row in plan.assignments:
        if row.need == resource.id:
            used.update({row.period or 1: row.work})
    pairs = [] if resource.total is None else [(used.total(), resource.total)]
    if resource.capacity is not None:
        pairs += [(work, in_period(resource.capacity, period)) for period, work in used.items()]
    return max((work / limit if limit else math.inf for work, limit in pairs if work), default=0)


TARGET, STAFF, RESOURCE = Target(), Staff(), ResourceLimit()
