"""The Pareto ant colony of Chen, Liang and Gu, "IT project portfolio scheduling and multi-skilled staff
assignment with ant colony optimization algorithm".

An ant walks from package to package and picks a person for each. A generation adds crossed and mutated ants,
merges all with the archive of non-dominated ones, and lets the archive lay pheromone. It departs from the
paper in these ways:

- Pheromone starts at 1, as its 0 leaves the first choice undefined. Its heuristic is 1, so there is no β.
- The paper does not describe its operators: here they cross at one point, and change one choice.
- It has no open decisions: here an ant also takes or leaves each open project.
- It trades off any measures that a front names, and without a front it seeks the best score.

An iteration is one generation.
"""

import itertools

from pydantic import Field

from app.model.base import Record
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.core.warmup_cases import warmup_workspace
from app.solve.engines import dedicated
from app.solve.engines.dedicated.front_sampling import FrontSampler
from app.solve.engines.dedicated.tables import Layout
from app.solve.methods.papers.pareto_aco.colony import Colony, Rates


class Parameters(Record):
    generations: int = Field(default=100, ge=1, description="It ends after these, or at the time limit.")
    ants: int = Field(default=100, ge=2, le=2000, description="Ants that set out in each generation.")
    crossover: float = Field(default=0.9, ge=0, le=1, description="The chance that two ants are crossed.")
    mutation: float = Field(default=0.2, ge=0, le=1, description="The chance that an ant gets a mutant.")
    alpha: float = Field(default=1, ge=0, le=10, description="How strongly ants follow pheromone.")
    evaporation: float = Field(default=0.1, gt=0, lt=1, description="The share of pheromone lost each time.")


def run(search: Search, parameters: Parameters) -> None:
    if not dedicated.begin(search):
        return
    layout = Layout(search.problem)
    rates = Rates(parameters.crossover, parameters.mutation, parameters.alpha, parameters.evaporation)
    colony, sampler = Colony(search, layout, parameters.ants, rates), FrontSampler(search, layout)
    for _ in itertools.islice(search.iterations(), parameters.generations):
        colony.breed()
        sampler.preview(colony.archive)
        if sampler.must_publish:
            break
    sampler.publish([colony.archive])


def warm_up() -> None:
    workspace = warmup_workspace({}, rules={"staffing": "dedicated"})
    run(Search(workspace, Stop(iterations=1)), Parameters(ants=2))
