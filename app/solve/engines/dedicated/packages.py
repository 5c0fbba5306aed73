"""The packages of work, and who could do each."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from app.model.learning import Holding
from app.model.plan import Assignment, Span
from app.model.tolerance import at_least
from app.model.workspace import Task, Workspace
from app.solve.problem import Demand, Problem, Sources


class Worker(NamedTuple):
    """One person's holding of a skill, with its index and the person's constant capacity and rate."""

    number: int
    holding: Holding
    capacity: float
    rate: float


@dataclass(frozen=True)
class Package:
    task: Task
    skill: str
    work: float
    candidates: list[Worker]


def workers_of(problem: Problem) -> list[Worker]:
    supply = problem.supply
    capacities, rates = supply.capacity[supply.holder, 0].tolist(), supply.rate[supply.holder, 0].tolist()
    every = zip(problem.workspace.holdings.values(), capacities, rates, strict=True)
    return [Worker(number, *each) for number, each in enumerate(every)]


def packages_by_task(problem: Problem) -> dict[str, list[Package]]:
    workers, skills = workers_of(problem), problem.workspace.skill_by_id

    @cache
    def candidates(sources: Sources) -> list[Worker]:
        return [workers[holding] for holding in sources.holdings if workers[holding].capacity]

    def package(task: Task, demand: Demand) -> Package:
        able = candidates(demand.sources)
        if demand.named_work:  # whoever does any of a package does it all
            able = [worker for worker in able if demand.named_work.keys() == {worker.number}]
        return Package(task, demand.need, demand.work, able)

    return {
        task.id: [
            package(task, demand)
            for demand in problem.demands[task.id]
            if demand.work and demand.need in skills
        ]
        for task in problem.tasks
    }


def can_be_staffed(problem: Problem, task: Task, packages: list[Package]) -> bool:
    """One person does a whole package, so it meets any expert or named work that is no larger than itself."""
    demands = problem.demands[task.id]
    enough = all(at_least(each.work, max([each.expert_work, *each.named_work.values()])) for each in demands)
    return enough and all(package.candidates for package in packages)


def staff_row(package: Package, worker: Worker, start: float, time: float) -> Assignment:
    return Assignment(
        task=package.task.id,
        need=package.skill,
        source="regular",
        person=worker.holding.person,
        start=start,
        end=start + time / worker.capacity,
        work=package.work,
        time=time,
    )


def resource_rows(workspace: Workspace, spans: list[Span]) -> list[Assignment]:
    return [
        Assignment(
            task=at.task, need=need, source="resource", start=at.start, end=at.end, work=work, time=work
        )
        for at in spans
        for need, work in workspace.task_by_id[at.task].work.items()
        if work and need in workspace.resource_by_id
    ]
