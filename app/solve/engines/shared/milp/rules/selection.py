"""Rules on which projects are done, and what they may cost."""

import math

import numpy as np

from app.solve.backends.highs.program import ONE, ZERO, total
from app.solve.engines.shared.milp.variables import Variables
from app.solve.problem import Rule


def decisions(variables: Variables) -> None:
    problem, selected = variables.problem, variables.timing.selected
    for number in np.flatnonzero(problem.selection.must_do | problem.selection.wont_do):
        name = problem.projects[number].id
        pair = (ONE, selected[name]) if problem.selection.must_do[number] else (selected[name], ZERO)
        variables.program.implies(*pair, Rule("decision", name))


def prerequisites(variables: Variables) -> None:
    problem, selected = variables.problem, variables.timing.selected
    for pair in problem.selection.requirements:
        project, other = (problem.projects[number].id for number in pair)
        variables.program.implies(selected[project], selected[other], Rule("requires", project, other=other))


def groups(variables: Variables) -> None:
    problem = variables.problem
    for group in problem.selection.groups:
        chosen = total(variables.timing.selected[problem.projects[member].id] for member in group.members)
        if group.least:
            variables.program.at_least(chosen, group.least, Rule("group_min", group.id))
        if group.most < math.inf:
            variables.program.at_most(chosen, group.most, Rule("group_max", group.id))


def budgets(variables: Variables) -> None:
    spending, timing = variables.problem.spending, variables.timing
    if spending.total < math.inf:
        variables.program.at_most(variables.costs.total, spending.total, Rule("budget"))
    for project, budget in zip(timing.projects, spending.by_project[timing.numbers], strict=True):
        if budget < math.inf:
            variables.program.at_most(variables.costs.paid_by[project.id], budget, Rule("budget", project.id))


RULES = (decisions, prerequisites, groups, budgets)
