"""The rules that do not depend on who does the work."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from app.solve.backends.cpsat.sums import Terms, at_most, down, up
from app.solve.backends.cpsat.variables import Variables
from app.solve.problem import Link


def selection(variables: Variables) -> None:
    model, rules, chosen = variables.model, variables.problem.selection, list(variables.chosen.values())
    for project in np.flatnonzero(rules.committed):
        model.add(chosen[project] == 1)
    for project, needed in rules.requirements:
        model.add_implication(chosen[project], chosen[needed])
    for group in rules.groups:
        count = sum(chosen[member] for member in group.members)
        model.add(count >= group.least)
        if group.most < math.inf:
            model.add(count <= int(group.most))


def links(variables: Variables) -> None:
    for link in variables.problem.timing.links:
        if link.before.tasks[0] in variables.spans and link.after.tasks[0] in variables.spans:
            _link(variables, link)


def _link(variables: Variables, link: Link) -> None:
    model, first, second = variables.model, variables.moment(link.before), variables.moment(link.after)
    model.check_time()
    # Any lag beyond the horizon means the same, and this one cannot overflow.
    reach = variables.problem.periods + 1
    least, most = (min(max(lag, -reach), reach) * variables.ticks for lag in (link.least, link.most))
    if first.stepped and second.stepped:
        for tick in range(second.earliest, second.latest + 1):
            model.add_implication(second.by(tick), first.by(tick - down(least)))
    else:
        model.add(second.time - first.time >= down(least)).only_enforce_if(second.chosen)
    if link.most < math.inf:
        model.add(second.time - first.time <= up(most)).only_enforce_if(second.chosen)


def totals(variables: Variables) -> None:
    supply, used = variables.problem.supply, defaultdict(list)
    for task in variables.tasks:
        for demand in variables.problem.demands[task.id]:
            used[demand.need].append((demand.work, variables.done(task)))
    for need, terms in used.items():
        at_most(variables.model, terms, supply.bought_total[supply.need_index[need]])


def resource_costs(variables: Variables) -> dict[str, Terms]:
    """What each possible project pays for resources, whose rates must not vary."""
    index, costs = variables.problem.project_index, variables.problem.spending.on_resources
    return {each.id: [(costs[index[each.id]], variables.chosen[each.id])] for each in variables.projects}


def budgets(variables: Variables, costs: Mapping[str, Terms]) -> None:
    """`costs` holds each possible project's cost, by its id."""
    problem = variables.problem
    for name, terms in costs.items():
        at_most(variables.model, terms, problem.spending.by_project[problem.project_index[name]])
    at_most(variables.model, [term for terms in costs.values() for term in terms], problem.spending.total)
