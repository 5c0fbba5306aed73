"""General tools, each set up for Muster's problems as its own documentation advises.

A peer yields each better plan with the second at which it found it. Turning its solutions into plans and
checking them is not charged to it.
"""

from collections.abc import Callable, Iterable
from importlib import import_module

from app.model.plan import Plan
from app.model.workspace import Workspace
from app.solve.core.features import Feature, features_in
from app.solve.engines.resources.structure import is_discrete
from app.solve.problem import Problem

Peer = Callable[[Workspace, float, int], Iterable[tuple[float, Plan]]]
CORES = 2
_MODULES = {
    "Per-task MILP": "per_task_milp",
    "CP-SAT": "plain_cpsat",
    "pymoo": "random_keys",
    "PyJobShop": "job_shop",
}


def peer_named(name: str) -> Peer:
    run: Peer = import_module(f"benchmarks.peers.{_MODULES[name]}").run
    return run


def peers_for(workspace: Workspace) -> list[str]:
    """PyJobShop for the classic scheduling problems that it is made for, and the others for portfolios."""
    if _is_job_shop(workspace):
        return ["PyJobShop"]
    if workspace.dedicated:
        return []
    if is_discrete(Problem(workspace)):
        return ["Per-task MILP", "CP-SAT", "pymoo"]
    return ["Per-task MILP"] if Feature.TARGET in features_in(workspace) else ["Per-task MILP", "pymoo"]


def _is_job_shop(workspace: Workspace) -> bool:
    goal, tasks = workspace.goal, workspace.task_by_id.values()
    if goal.value or goal.cost or goal.growth or any(each.decision != "in" for each in workspace.projects):
        return False
    if workspace.dedicated:
        return all(len(task.work) == 1 for task in tasks)
    steady = all(len(set(amounts)) == 1 for task in tasks for amounts in task.profile.values())
    return steady and not workspace.people and not any(task.work for task in tasks)
