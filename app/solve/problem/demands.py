"""The work that each task needs, and who may do it."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from app.model.workspace import Task, Workspace


@dataclass(frozen=True, eq=False)
class Sources:
    """Who may do some work. Demands that have the same sources share one of these, and so can be pooled."""

    holdings: tuple[int, ...]
    for_sale: bool  # whether the work may be outsourced, or is a resource's


class Demand(NamedTuple):
    """One need of one task."""

    need: str
    work: float
    profile: list[float] | None  # None where the work is spread freely over the task's span
    most: float  # work in one period
    expert_work: float  # that some one person must contribute
    sources: Sources


def demands_of(workspace: Workspace) -> dict[str, list[Demand]]:
    by_skill: dict[str, list[int]] = defaultdict(list)
    for number, (_, skill) in enumerate(workspace.holdings):
        by_skill[skill].append(number)
    sources = {name: Sources((), for_sale=True) for name in workspace.resource_by_id} | {
        skill.id: Sources(tuple(by_skill[skill.id]), skill.external_rate is not None)
        for skill in workspace.skills
    }

    def demand(task: Task, need: str, work: float) -> Demand:
        return Demand(
            need=need,
            work=work,
            profile=task.profile.get(need),
            most=task.max_per_period.get(need, math.inf),
            expert_work=task.expert_work.get(need, 0),
            sources=sources[need],
        )

    tasks = workspace.task_by_id
    return {name: [demand(task, *need) for need in task.needs.items()] for name, task in tasks.items()}
