"""`multistart`: the staffing of people who learn, solved to a local optimum from many starts.

From chapter 4 of Heimerl, "Quantitative approaches to the management of human resources in IT-projects". It
departs from the thesis in three ways. The local solver is sequential linear programming, not Ipopt. Most
starts make each person a specialist, since evenly random ones seldom end in the best optimum. Where the
thesis takes the schedule as given, open decisions are settled once, before the first start, by a program in
which nobody learns.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from app.model.base import Record
from app.solve.arrays import Floats
from app.solve.core.search import Search
from app.solve.engines.shared.milp import Matrix, Model, Outcome, Scope, plan_of, solve
from app.solve.engines.shared.milp.starts import scattered, specialised
from app.solve.engines.shared.milp.tangent import Point, polish, refine
from app.solve.engines.shared.milp.targets import skills_short, unreachable_targets


class Parameters(Record):
    starts: int = Field(default=50, ge=1, description="How many starts to solve from, if time allows.")
    specialists: Annotated[float, Field(ge=0, le=1)] = Field(
        default=0.3,
        description="The share of starts in which each person works in one skill. The thesis has none.",
    )


def run(search: Search, parameters: Parameters) -> None:
    search.adopt_start()
    model = Model(search.problem, Scope(search.limits))
    if (schedule := _schedule(search, model)) is None:
        return
    best: Point | None = None
    for number in search.iterations():
        draw = specialised if search.random.random() < parameters.specialists else scattered
        point = refine(model, draw(model, schedule, search.random) if number else schedule, search.stop)
        if best is None or _rank_key(point) > _rank_key(best):
            best = point
            if point.holds:
                top = polish(model, point.values, search.stop)
                search.offer(plan_of(model, top.values))
        if number + 1 == parameters.starts or not model.learns:
            break
    if best and not best.holds and (missed := skills_short(model, best.breaches)):
        search.reasons.append(f"No start led to a plan that reaches the target of {missed}.")


def _rank_key(point: Point) -> tuple[bool, float]:
    return point.holds, point.score if point.holds else -float(point.breaches.sum())


def _schedule(search: Search, model: Model) -> Floats | None:
    """The integer decisions that all starts keep: made without learning, or else optimistically."""
    if (values := _solve_decisions(search, model.matrix()).values) is not None:
        return values
    outcome = _solve_decisions(search, model.optimistic())
    if outcome.status == "infeasible":
        search.prove_infeasible(*unreachable_targets(model, search.stop))
    return outcome.values


def _solve_decisions(search: Search, matrix: Matrix) -> Outcome:
    stop = search.stop.within(search.stop.remaining / 2) if np.any(matrix.whole) else search.stop
    return solve(matrix, stop, options={"mip_rel_gap": 0.01, "random_seed": search.seed})
