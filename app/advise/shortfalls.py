"""The smallest violations of capacities, budgets and targets that would make a workspace feasible."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Literal, get_args

import numpy as np

from app.advise.surrogates import as_shared, dummy_skill, with_dummy_staff
from app.advise.variants import aiming_at
from app.model import wording
from app.model.base import Record
from app.model.workspace import Workspace
from app.solve.arrays import Floats
from app.solve.backends.highs.matrix import Matrix
from app.solve.core.stop import Stop
from app.solve.engines.shared.milp.model import Model
from app.solve.engines.shared.milp.scope import Scope
from app.solve.problem import Problem, Rule

Kind = Literal["skill", "resource_capacity", "total", "budget", "group_max", "target"]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Shortfall(Record):
    """`subject` is the id of the skill, resource, group or project; empty for the total budget."""

    kind: Kind
    subject: str
    amount: float
    periods: list[int]
    text: str


class ElasticModel:
    """A workspace's program with slack on rules of the given kinds, and on the supply of given skills."""

    def __init__(self, workspace: Workspace, kinds: Collection[Kind], skills: Collection[str]) -> None:
        short = [skill for skill in workspace.skill_by_id if skill in skills and "skill" in kinds]
        spare = with_dummy_staff(aiming_at(as_shared(workspace), None), dict.fromkeys(short, 0))
        self.model = Model(Problem(spare), Scope(relaxable=True))
        self.rules = {rule: name for rule in self.model.rules if (name := _name(rule)) and name[0] in kinds}
        self._workspace, self._sizes = workspace, _sizes(workspace)

    def elastic(self, matrix: Matrix, weights: Mapping[Kind, float] | None = None) -> Matrix:
        """Minimise the weighted slack. Each rule has one row, so the slack columns follow `rules`."""
        prices = [(weights or {}).get(name[0], 1) / self._sizes[name] for name in self.rules.values()]
        return matrix.with_objective(0).elastic(self.model.rows(self.rules), np.array(prices))

    def shortfalls(self, matrix: Matrix, values: Floats) -> list[Shortfall]:
        """Those of a solution of the elastic matrix, largest first."""
        breaches: dict[tuple[Kind, str], dict[int | None, float]] = defaultdict(dict)
        for rule, amount in self.model.by_rule(matrix.breaches(values[: len(matrix.lower)])).items():
            if rule in self.rules and amount > 1e-5:
                breaches[self.rules[rule]][rule.period] = amount
        found = [_shortfall(self._workspace, *name, amounts) for name, amounts in breaches.items()]
        return sorted(found, key=lambda each: -each.amount / self._sizes[each.kind, each.subject])


def shortfalls(workspace: Workspace, stop: Stop, kinds: Collection[Kind] = KINDS) -> list[Shortfall] | None:
    """What is short, largest first, or None if relaxing these kinds of rule finds no plan either."""
    from app.solve.backends.highs.solver import solve  # which loads the solver

    relaxed = ElasticModel(workspace, kinds, workspace.skill_by_id)
    matrix = relaxed.model.matrix()
    values = solve(relaxed.elastic(matrix), stop, options={"mip_rel_gap": 0.01}).values
    return None if values is None else relaxed.shortfalls(matrix, values)


def _name(rule: Rule) -> tuple[Kind, str] | None:
    if rule.kind == "capacity":
        return ("skill", skill) if (skill := dummy_skill(rule.subject)) else None
    return next(((kind, rule.subject) for kind in KINDS if kind == rule.kind), None)


def _sizes(workspace: Workspace) -> dict[tuple[Kind, str], float]:
    """What a unit of each shortfall is weighed against, so that money and months can be compared."""
    demand: dict[str, float] = defaultdict(float)
    for task in workspace.task_by_id.values():
        for need, work in task.needs.items():
            demand[need] += work
    # All skills share one size, so that the work that they lack adds up to the least.
    all_skills = sum(demand[skill] for skill in workspace.skill_by_id)
    sizes: dict[tuple[Kind, str], float] = {("budget", ""): workspace.rules.budget or 0}
    for skill in workspace.skills:
        sizes |= {("skill", skill.id): all_skills, ("target", skill.id): skill.target or 0}
    for resource in workspace.resource_by_id:
        sizes |= {("total", resource): demand[resource], ("resource_capacity", resource): demand[resource]}
    sizes |= {("budget", project.id): project.budget or 0 for project in workspace.projects}
    sizes |= {("group_max", group.id): 1 for group in workspace.groups}
    return {name: size or 1 for name, size in sizes.items()}


def _shortfall(workspace: Workspace, kind: Kind, subject: str, amounts: dict[int | None, float]) -> Shortfall:
    amount, periods = sum(amounts.values()), sorted(period for period in amounts if period)
    when = wording.periods(workspace.calendar, periods)
    match kind:
        case "skill":
            work = wording.effort(workspace, amount)
            text = f"{workspace.need_by_id[subject].label} is short by {work} in {when}"
        case "resource_capacity":
            text = f"{workspace.need_by_id[subject].label} is short by {wording.number(amount)} in {when}"
        case "total":
            text = f"{workspace.need_by_id[subject].label} is short by {wording.number(amount)} in all"
        case "budget":
            whose = f"The budget of {workspace.project_by_id[subject].label}" if subject else "The budget"
            text = f"{whose} is short by {wording.money(amount, workspace.currency)}"
        case "group_max":
            group = next(group for group in workspace.groups if group.id == subject)
            text = f"{group.label} allows only {wording.count(group.max or 0, 'proposal')}"
        case "target":
            text = f"{workspace.need_by_id[subject].label} misses its target by {wording.number(amount)}"
    return Shortfall(kind=kind, subject=subject, amount=amount, periods=periods, text=text)
