"""The work that each task needs, and who may do it."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from app.model.learning import Holding
from app.model.tolerance import at_least
from app.model.workspace import Project, Task, Workspace
from app.solve.problem.supply import Supply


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
    unevenness: float  # the share of its mean by which a period's work may differ from that
    expert_work: float  # that some one person must contribute
    named_work: dict[int, float]  # that a holding must contribute
    sources: Sources


def demands_of(workspace: Workspace, supply: Supply) -> dict[str, list[Demand]]:
    eligibility = _Eligibility(workspace, supply)

    def demand(project: Project, task: Task, need: str, work: float) -> Demand:
        named = {person: least for person, least in task.named_work.get(need, {}).items() if least}
        unevenness = workspace.unevenness(task)
        return Demand(
            need=need,
            work=work,
            profile=task.profile.get(need),
            most=task.max_per_period.get(need, math.inf),
            unevenness=math.inf if unevenness is None else unevenness,
            expert_work=task.expert_work.get(need, 0),
            named_work={supply.holding_index[person, need]: least for person, least in named.items()},
            sources=eligibility.sources(project, task, need),
        )

    return {
        task.id: [demand(project, task, *need) for need in task.needs.items()]
        for project in workspace.projects
        for task in project.tasks
    }


class _Eligibility:
    def __init__(self, workspace: Workspace, supply: Supply) -> None:
        self._holders: dict[str, list[tuple[int, Holding]]] = defaultdict(list)
        for number, holding in enumerate(workspace.holdings.values()):
            self._holders[holding.skill].append((number, holding))
        self._for_sale = dict(zip(supply.need_index, supply.for_sale.tolist(), strict=True))
        self._under = cache(self._narrowed)
        self._shared = cache(lambda need, holdings, for_sale: Sources(holdings, for_sale))

    def sources(self, project: Project, task: Task, need: str) -> Sources:
        named = frozenset(task.people.get(need, ()))
        return self._under(need, frozenset(project.excluded), named, task.min_efficiency.get(need, 0))

    def _narrowed(self, need: str, excluded: frozenset[str], named: frozenset[str], least: float) -> Sources:
        holdings = tuple(
            number
            for number, each in self._holders[need]
            if each.person not in excluded
            and (not named or each.person in named)
            and at_least(each.efficiency, least)
        )
        return self._shared(need, holdings, self._for_sale[need] and not named)
