"""Rules on who makes up the team of a task or a project."""

from collections import defaultdict

from app.model.workspace import Project
from app.solve.backends.highs.program import ZERO, Terms, times, total
from app.solve.engines.shared.milp.bookings import Seat
from app.solve.engines.shared.milp.staffing import Slot
from app.solve.engines.shared.milp.timing import Interval
from app.solve.engines.shared.milp.variables import Variables
from app.solve.problem import Event, Rule

_Parts = dict[
    tuple[str, str, int], list[Slot]
]  # what a person may do, by task, skill and the person's number


def teams(variables: Variables) -> None:
    for project in variables.timing.projects:
        parts: _Parts = defaultdict(list)
        for order in variables.staffing.orders_of[project.id]:
            for slot in order.slots or ():
                parts[order.tasks[0][0], order.skill, slot.person].append(slot)
        for rule in (_team_sizes, _experts, _named_work, _roles):
            rule(variables, project, parts)


def _team_sizes(variables: Variables, project: Project, parts: _Parts) -> None:
    for task in project.tasks:
        by_person: dict[int, list[Slot]] = defaultdict(list)
        for (name, _, person), slots in parts.items() if task.max_people is not None else ():
            if name == task.id:
                by_person[person] += slots
        if task.max_people is not None and len(by_person) > task.max_people:
            team = total(variables.bookings.seat(project.id, slots) for slots in by_person.values())
            allowed = (variables.timing.selected[project.id], -task.max_people)
            variables.program.at_most([*team, allowed], 0, Rule("max_people", task.id))


def _experts(variables: Variables, project: Project, parts: _Parts) -> None:
    program, timing = variables.program, variables.timing
    for task in project.tasks:
        for demand in variables.problem.demands[task.id]:
            job, asked, experts = (task.id, demand.need), demand.expert_work, []
            if not asked:
                continue
            for (*part, person), slots in parts.items():
                if tuple(part) == job and variables.bookings.most(job, slots) >= asked * (1 - 1e-9):
                    experts.append(expert := program.binary(timing.owner[project.id]))
                    variables.seats[expert] = Seat(person, [job], expert=True)
                    program.at_least([*total(slot.work for slot in slots), (expert, -asked)], 0)
            rule = Rule("expert_work", task.id, other=demand.need)
            program.between([*total(experts), (timing.selected[project.id], -1)], 0, 0, rule)


def _named_work(variables: Variables, project: Project, parts: _Parts) -> None:
    for task in project.tasks:
        for demand in variables.problem.demands[task.id]:
            for holding, asked in demand.named_work.items():
                slots = parts.get((task.id, demand.need, variables.supply.holder[holding]), [])
                terms = [*total(slot.work for slot in slots), (variables.timing.selected[project.id], -asked)]
                variables.program.at_least(terms, 0, Rule("named_work", task.id, other=demand.need))


def _roles(variables: Variables, project: Project, parts: _Parts) -> None:
    if not variables.workspace.rules.one_role_per_project:
        return
    by_person: dict[int, dict[str, list[Slot]]] = defaultdict(lambda: defaultdict(list))
    for (_, skill, person), slots in parts.items():
        by_person[person][skill] += slots
    for person, by_skill in by_person.items():
        if len(by_skill) > 1:
            roles = total(variables.bookings.seat(project.id, slots) for slots in by_skill.values())
            rule = Rule("one_role_per_project", project.id, other=variables.workspace.people[person].id)
            variables.program.at_most([*roles, (variables.timing.selected[project.id], -1)], 0, rule)


def projects_at_once(variables: Variables) -> None:
    columns: dict[tuple[int, int], list[int]] = defaultdict(list)
    for (_, person), lines in variables.bookings.lines.items():
        for period, line in lines.items():
            columns[person, period].append(line.column)
    for (person, period), own in columns.items():
        if len(own) > (most := variables.supply.most_projects[person]):
            rule = Rule("max_projects", variables.workspace.people[person].id, period)
            variables.program.at_most(total(own), most, rule)


def least_lines(variables: Variables) -> None:
    program = variables.program
    for (project, person), lines in variables.bookings.lines.items():
        goes_on = ZERO  # at least 1 if the booking has a later line
        for period, line in reversed(lines.items()) if variables.supply.least_line[person].any() else ():
            if goes_on != ZERO and (least := variables.supply.least_line[person, period - 1]):
                terms = [*total(slot.time for slot in line.slots), (line.column, -least), (goes_on, -least)]
                program.at_least(terms, -least, Rule("min_allocation", project, period))
            later, goes_on = goes_on, program.column(1, owner=variables.timing.owner[project])
            program.implies(later, goes_on)
            program.implies(line.column, goes_on)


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


RULES = (teams, projects_at_once, least_lines, internal_ratios, steady_progress)
