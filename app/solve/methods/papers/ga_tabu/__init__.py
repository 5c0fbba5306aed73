"""`ga-tabu`: a genetic algorithm and then a tabu search time the tasks, and a network flow staffs them.

From chapter 3 of Heimerl, "Quantitative approaches to the management of human resources in IT-projects".
It departs from the thesis in three ways. Links may form any network, not only chains. Schedules are ranked by
the whole goal, not by cost alone. And the simplex starts from its last basis on the graph G2 when demands
change, which spares the larger graph G3 that the thesis builds for that purpose.
"""

from contextlib import suppress
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from app.model.base import Record
from app.model.plan import Plan
from app.solve.arrays import Ints
from app.solve.core.commitments import committed_projects
from app.solve.core.search import Search
from app.solve.core.stop import OutOfTimeError, Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.methods.papers.ga_tabu.genetic import evolve, first_population
from app.solve.methods.papers.ga_tabu.pricing import Price, Pricing
from app.solve.methods.papers.ga_tabu.schedules import Schedules
from app.solve.methods.papers.ga_tabu.tabu import walk

_Share = Annotated[float, Field(ge=0, le=1)]


class Parameters(Record):
    population: int = Field(default=10, ge=2, le=1000, description="Schedules in each generation.")
    survivors: int = Field(default=4, ge=0, description="Parents that live on in the next generation.")
    mutation: _Share = Field(default=0.05, description="The chance that a task's lag is drawn anew.")
    tabu_length: int = Field(
        default=20, ge=1, le=10**6, description="Recent schedules that are not revisited."
    )
    genetic_share: _Share = Field(
        default=0.8, description="The share of the time, or of the iterations, before the tabu search begins."
    )

    @model_validator(mode="after")
    def _children_have_room(self) -> Self:
        if self.survivors >= self.population:
            raise ValueError("`survivors` must be fewer than the `population`")
        return self


def run(search: Search, parameters: Parameters) -> None:
    if (projects := committed_projects(search)) is None:
        return
    if not projects:
        search.offer(Plan())
        return
    schedules = Schedules(search.problem, projects)
    if schedules.stuck:
        search.prove_infeasible(f"No start of task {schedules.stuck.label} suits its dates and its links.")
        return
    pricing = Pricing(search, projects, schedules)
    search.adopt_start()
    with suppress(OutOfTimeError):
        _improve(search, schedules, pricing, parameters)
    pricing.offer()


def warm_up() -> None:
    workspace = warmup_workspace({"profile": {"R": [1]}}, decision="in", resources=[{"id": "R"}])
    room_to_move = workspace.replace(calendar=workspace.calendar.replace(periods=2))
    run(Search(room_to_move, Stop(iterations=1)), Parameters())


def _improve(search: Search, schedules: Schedules, pricing: Pricing, parameters: Parameters) -> None:
    stop, share = search.stop, parameters.genetic_share

    def price(starts: Ints) -> Price:
        stop.raise_if_expired()
        return pricing(starts)

    if (schedules.earliest == schedules.latest).all():
        price(schedules.earliest)
        return
    generations = evolve(
        schedules,
        price,
        _warm_start(search, schedules) + first_population(schedules, parameters.population, search.random),
        search.random,
        size=parameters.population,
        survivors=parameters.survivors,
        mutation=parameters.mutation,
    )
    iterations = search.iterations()
    for iteration in iterations:
        next(generations)
        if stop.elapsed >= share * stop.seconds or iteration + 1 >= share * (stop.iterations or np.inf):
            break
    for _ in zip(iterations, walk(schedules, price, pricing.best, parameters.tabu_length), strict=False):
        pass


def _warm_start(search: Search, schedules: Schedules) -> list[Ints]:
    """The warm start as an individual, as nearly as the current tasks allow."""
    if search.start is None:
        return []
    spans = search.start.span_of
    preferred = [round(spans[task.id].start) if task.id in spans else 0 for task in schedules.tasks]
    return [schedules.genes(schedules.nearest(np.array(preferred, dtype=np.int64)))]
