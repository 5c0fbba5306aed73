"""The rules on who makes up a team, and the count of bookings, for CP-SAT."""

from collections import defaultdict

from ortools.sat.python.cp_model import CpModel, IntVar

from app.model.learning import Holding
from app.solve.backends.cpsat.sums import Terms, at_most
from app.solve.backends.cpsat.variables import Variables
from app.solve.engines.dedicated.packages import Package

Choices = list[tuple[Package, Holding, IntVar]]  # each true if that holder does that package


def add_rules(variables: Variables, choices: Choices) -> None:
    _team_sizes(variables, choices)
    _internal_ratios(variables, choices)
    if variables.workspace.rules.one_role_per_project:
        _one_role(variables, choices)


def bookings(variables: Variables, choices: Choices) -> Terms:
    packages: dict[tuple[str, str], list[IntVar]] = defaultdict(list)
    for package, holding, taken in choices:
        packages[variables.workspace.project_of[package.task.id].id, holding.person].append(taken)
    return [(1, _any_of(variables.model, each)) for each in packages.values()]


def _team_sizes(variables: Variables, choices: Choices) -> None:
    teams: dict[str, dict[str, list[IntVar]]] = defaultdict(lambda: defaultdict(list))
    for package, holding, taken in choices:
        teams[package.task.id][holding.person].append(taken)
    for task in variables.tasks:
        if task.max_people is not None:
            members = [_any_of(variables.model, each) for each in teams[task.id].values()]
            variables.model.add(sum(members) <= task.max_people)


def _one_role(variables: Variables, choices: Choices) -> None:
    roles: dict[tuple[str, str], dict[str, list[IntVar]]] = defaultdict(lambda: defaultdict(list))
    for package, holding, taken in choices:
        roles[variables.workspace.project_of[package.task.id].id, holding.person][package.skill].append(taken)
    for skills in roles.values():
        if len(skills) > 1:
            variables.model.add_at_most_one([_any_of(variables.model, each) for each in skills.values()])


def _internal_ratios(variables: Variables, choices: Choices) -> None:
    workspace = variables.workspace
    shortfalls: dict[str, Terms] = defaultdict(list)
    for package, holding, taken in choices:
        project = workspace.project_of[package.task.id]
        if ratio := project.min_internal_ratio:
            outside = workspace.person_by_id[holding.person].external
            shortfalls[project.id].append((package.work * (ratio if outside else -1), taken))
    for terms in shortfalls.values():
        at_most(variables.model, terms, 0)


def _any_of(model: CpModel, literals: list[IntVar]) -> IntVar:
    if len(literals) == 1:
        return literals[0]
    either = model.new_bool_var("")
    model.add_max_equality(either, literals)
    return either
