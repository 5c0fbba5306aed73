"""Rules on what people, suppliers and resources can give."""

import math
from collections import defaultdict

from app.solve.backends.highs.program import ZERO, Terms, total
from app.solve.engines.shared.milp.variables import Variables
from app.solve.problem import Rule


def capacities(variables: Variables) -> None:
    for (person, period), timesheet in variables.costs.timesheets.items():
        rule = Rule("capacity", variables.workspace.people[person].id, period)
        variables.program.at_most(timesheet.regular, variables.supply.capacity[person, period - 1], rule)


def outsourcing_caps(variables: Variables) -> None:
    bought: dict[tuple[str, int], list[int]] = defaultdict(list)
    for order in variables.staffing.orders:
        if order.bought != ZERO:
            bought[order.skill, order.period].append(order.bought)
    for (skill, period), columns in bought.items():
        if (
            cap := variables.supply.bought_capacity[variables.supply.need_index[skill], period - 1]
        ) < math.inf:
            variables.program.at_most(total(columns), cap, Rule("external_capacity", skill, period))


def outsourcing_lots(variables: Variables) -> None:
    program, skills = variables.program, variables.workspace.skill_by_id
    for project, orders in variables.staffing.orders_of.items():
        bought: dict[tuple[str, int, float], list[int]] = defaultdict(list)
        for order in orders:
            if order.bought != ZERO and (lot := skills[order.skill].external_lot):
                bought[order.skill, order.period, lot].append(order.bought)
        for (skill, period, lot), columns in bought.items():
            lots = program.column(math.inf, whole=True, owner=variables.timing.owner[project])
            program.between(
                [*total(columns), (lots, -lot)], 0, 0, Rule("external_lot", skill, period, project)
            )


def resources(variables: Variables) -> None:
    used: dict[str, dict[int, Terms]] = defaultdict(lambda: defaultdict(list))
    for (_, need), work in variables.workload.work.items():
        if need in variables.workspace.resource_by_id:
            for period, terms in work.items():
                used[need][period] += terms
    for need, by_period in used.items():
        supply, number = variables.supply, variables.supply.need_index[need]
        if (most := supply.bought_total[number]) < math.inf:
            every = [term for terms in by_period.values() for term in terms]
            variables.program.at_most(every, most, Rule("total", need))
        for period, terms in by_period.items():
            if (most := supply.bought_capacity[number, period - 1]) < math.inf:
                variables.program.at_most(terms, most, Rule("resource_capacity", need, period))


def targets(variables: Variables) -> None:
    workspace = variables.workspace
    finals: dict[str, list[int]] = defaultdict(list)
    for final, (person, name) in zip(variables.staffing.finals, workspace.holdings, strict=True):
        if not workspace.person_by_id[person].external:
            finals[name].append(final)
    for skill in workspace.skills:
        if skill.target:
            variables.program.at_least(total(finals[skill.id]), skill.target, Rule("target", skill.id))


RULES = (capacities, outsourcing_caps, outsourcing_lots, resources, targets)
