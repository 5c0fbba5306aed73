"""Rules on who makes up the team of a task or a project."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from app.model.workspace import Project
from app.solve.backends.highs.program import Terms, times, total
from app.solve.engines.shared.milp.staffing import Slot
from app.solve.engines.shared.milp.timing import Interval
from app.solve.engines.shared.milp.variables import Seat, Variables
from app.solve.problem import Event, Rule


class _Part(NamedTuple):
    """What one person may do in one skill of one task."""

    task: str
    skill: str
    person: int
    work: Terms
    most: float


def teams(variables: Variables) -> None:
    for project in variables.timing.projects:
        parts = list(_parts(variables, project))
        for rule in (_team_sizes, _experts, _roles):
            rule(variables, project, parts)


def _parts(variables: Variables, project: Project) -> Iterator[_Part]:
    slots: dict[tuple[str, str, int], list[Slot]] = defaultdict(list)
    for order in variables.staffing.orders_of[project.id]:
        for slot in order.slots or ():
            slots[order.tasks[0][0], order.skill, slot.person].append(slot)
    for (task, skill, person), own in slots.items():
        most = variables.workload.most[task, skill]
        if not variables.scope.relaxable:
            most = min(most, sum(variables.reach[slot.holding, slot.period - 1] for slot in own))
        yield _Part(task, skill, person, total(slot.work for slot in own), most)


def _takes_part(variables: Variables, project: Project, parts: list[_Part]) -> int:
    """A column that is 1 if any of these parts has work."""
    column = variables.program.binary(variables.timing.owner[project.id])
    variables.seats[column] = Seat(parts[0].person, [(part.task, part.skill) for part in parts])
    for part in parts:
        variables.program.at_most([*part.work, (column, -part.most)], 0)
    return column


def _team_sizes(variables: Variables, project: Project, parts: list[_Part]) -> None:
    for task in project.tasks:
        by_person: dict[int, list[_Part]] = defaultdict(list)
        for part in parts:
            if part.task == task.id:
                by_person[part.person].append(part)
        if task.max_people is not None and len(by_person) > task.max_people:
            team = total(_takes_part(variables, project, own) for own in by_person.values())
            allowed = (variables.timing.selected[project.id], -task.max_people)
            variables.program.at_most([*team, allowed], 0, Rule("max_people", task.id))


def _experts(variables: Variables, project: Project, parts: list[_Part]) -> None:
    program, timing = variables.program, variables.timing
    for task in project.tasks:
        for demand in variables.problem.demands[task.id]:
            skill, asked = demand.need, demand.expert_work
            if not asked:
                continue
            able = [
                p for p in parts if (p.task, p.skill) == (task.id, skill) and p.most >= asked * (1 - 1e-9)
            ]
            experts = [program.binary(timing.owner[project.id]) for _ in able]
            for part, expert in zip(able, experts, strict=True):
                variables.seats[expert] = Seat(part.person, [(task.id, skill)], expert=True)
                program.at_least([*part.work, (expert, -asked)], 0)
            rule = Rule("expert_work", task.id, other=skill)
            program.between([*total(experts), (timing.selected[project.id], -1)], 0, 0, rule)


def _roles(variables: Variables, project: Project, parts: list[_Part]) -> None:
    if not variables.workspace.rules.one_role_per_project:
        return
    by_person: dict[int, dict[str, list[_Part]]] = defaultdict(lambda: defaultdict(list))
    for part in parts:
        by_person[part.person][part.skill].append(part)
    for person, by_skill in by_person.items():
        if len(by_skill) > 1:
            roles = total(_takes_part(variables, project, own) for own in by_skill.values())
            rule = Rule("one_role_per_project", project.id, other=variables.workspace.people[person].id)
            variables.program.at_most([*roles, (variables.timing.selected[project.id], -1)], 0, rule)


def internal_ratios(variables: Variables) -> None:
    people = variables.workspace.people
    for project in variables.timing.projects:
        if not (ratio := project.min_internal_ratio):
            continue
        work: Terms = []
        outside: Terms = []
        for order in variables.staffing.orders_of[project.id]:
            work += order.work
            outside += total([order.bought, order.contracted])
            outside += total(slot.work for slot in order.slots or () if people[slot.person].external)
        variables.program.at_least(
            work + times(-1 - ratio, outside), 0, Rule("min_internal_ratio", project.id)
        )


def steady_progress(variables: Variables) -> None:
    timing = variables.timing
    for project in timing.projects:
        if not (least := project.min_time_per_period):
            continue
        spent: dict[int, Terms] = defaultdict(list)
        for order in variables.staffing.orders_of[project.id]:
            spent[order.period] += total([order.bought, *(slot.time for slot in order.slots or ())])
        span = Interval(*(timing.moment(Event.of(project, end)) for end in (False, True)))
        for period in span.periods:
            rule = Rule("min_time_per_period", project.id, period)
            variables.program.at_least(spent[period] + span.covers(period, -least), 0, rule)


RULES = (teams, internal_ratios, steady_progress)
