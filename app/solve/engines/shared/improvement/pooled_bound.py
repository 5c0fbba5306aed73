"""A bound for a workspace with rules on teams, from the far smaller program that has none of them."""

import math

import numpy as np

from app.model.workspace import Project, Task, Workspace
from app.solve.arrays import Floats
from app.solve.backends.highs.solver import solve
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.engines.shared.improvement.bounds import TUNING
from app.solve.engines.shared.improvement.relaxation import Relaxation
from app.solve.engines.shared.milp import Model, Pace, Scope
from app.solve.engines.shared.milp.proof import BoundReporter
from app.solve.engines.shared.milp.targets import unreachable_targets
from app.solve.problem import Problem


def prove_pooled_bound(search: Search, stop: Stop) -> None:
    """Those rules only restrict, and each project is charged for the fewest people who could do it."""
    limits = {**search.limits}
    limits.pop("bookings", None)
    try:
        model = Model(Problem(_without_team_rules(search.workspace)), Scope(limits), stop)
    except OutOfTimeError:
        return
    matrix, price = model.optimistic(), search.workspace.goal.bookings
    for project, people in zip(search.problem.projects, least_teams(search.problem), strict=True):
        if project.id in model.timing.selected:
            matrix.objective[model.timing.selected[project.id]] -= price * people
    relaxation = Relaxation(matrix)
    relaxation.converge(5e-5, 10_000, stop.within(TUNING.relaxation_share * stop.remaining))
    search.prove_bound(relaxation.bound)
    trial = stop.within(TUNING.trial_share * stop.remaining / (4 if model.learns else 1))
    if search.plans and (len(matrix.entries.row) / TUNING.entries_in_a_second) ** 2 > trial.remaining:
        return
    outcome = solve(matrix, trial, options={"random_seed": search.seed})
    if outcome.status == "infeasible":
        search.prove_infeasible(*unreachable_targets(model, stop))
    elif np.isfinite(outcome.bound):
        BoundReporter(search)(outcome.bound)


def _without_team_rules(workspace: Workspace) -> Workspace:
    def pooled(task: Task) -> Task:
        return task.replace(max_people=None, expert_work={}, named_work={}, unevenness=None)

    def freed(project: Project) -> Project:
        return project.replace(tasks=[pooled(task) for task in project.tasks])

    rules = workspace.rules.replace(
        one_role_per_project=False, max_projects=None, min_allocation=None, unevenness=None
    )
    return workspace.replace(
        rules=rules,
        goal=workspace.goal.replace(bookings=0),
        people=[person.replace(max_projects=None) for person in workspace.people],
        projects=[freed(project) for project in workspace.projects],
    )


def least_teams(problem: Problem) -> Floats:
    """By project: the fewest people who have the skills and the time for the work that cannot be bought."""
    supply, least = problem.supply, np.zeros(len(problem.projects))
    unit_time = Pace.optimistic(problem.curves, supply).unit_time.min(axis=1, initial=np.inf)
    for number, project in enumerate(problem.projects):
        shares = []  # by demand and person: the most of it that they could do
        for task in project.tasks:
            window = problem.timing.windows[task.id]
            periods = slice(max(int(window.earliest_start), 0), max(int(window.latest_end), 0))
            time = (supply.capacity + supply.overtime)[:, periods].sum(axis=1)
            for demand in problem.demands[task.id]:
                if demand.work and not demand.sources.for_sale:
                    holdings = list(demand.sources.holdings)
                    share = np.zeros(len(time))
                    share[supply.holder[holdings]] = time[supply.holder[holdings]] / unit_time[holdings]
                    shares.append(np.minimum(share / demand.work, 1))
        least[number] = _cover(np.array(shares)) if shares else 0
    return least


def _cover(shares: Floats) -> int:
    """No fewer columns make each row add up to 1, as a solution of the dual program shows."""
    if not (shares := shares[shares.any(axis=1)]).size:
        return 0
    weights = np.ones(len(shares))
    for _ in range(20):
        weights /= np.where(shares > 0, weights @ shares, 0).max(axis=1)
    return math.ceil(float(weights.sum() / (weights @ shares).max()) - 1e-4)
