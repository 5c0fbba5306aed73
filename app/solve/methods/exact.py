"""`exact`: a mathematical program, solved until the best plan is proven or time is up.

Staff time is continuous, so workspaces with shared staff go to HiGHS, in the tight formulation of Heimerl,
"Quantitative approaches to the management of human resources in IT-projects" (section 2.3.4). It departs
from the thesis by pooling staff time over tasks. Workspaces whose decisions are all discrete go to CP-SAT.
"""

from functools import partial
from importlib import import_module

from pydantic import Field

from app.model.base import Record
from app.solve.core import coverage
from app.solve.core.features import LEARNING, SCORE_CURVES, Feature, features_in
from app.solve.core.search import Search

HANDLES = (coverage.PROGRAM | coverage.DEDICATED | {Feature.FRONT}) - LEARNING


class Parameters(Record):
    valid_inequalities: bool = Field(
        default=True,
        description="State links between staffed tasks period by period, as in Heimerl's chapter 3.",
    )
    linear_learning: bool = Field(
        default=False,
        description="Allow learning in shared staffing, by the linear approximation of Gutjahr et al. "
        "The plan is replayed on the true curves, and is never called the best possible.",
    )

    @property
    def also_handles(self) -> frozenset[Feature]:
        return SCORE_CURVES if self.linear_learning else frozenset()


def run(search: Search, parameters: Parameters) -> None:
    if search.front:
        from app.solve.pareto.front import trace

        trace(search, partial(_solve, parameters=parameters))
    else:
        _solve(search, parameters)


def warm_up() -> None:
    for engine in ("dedicated", "resources", "shared.milp.approximation", "shared.milp.proof"):
        import_module(f"app.solve.engines.{engine}")
    import_module("app.solve.pareto.front")


def _solve(search: Search, parameters: Parameters) -> None:
    from app.solve.engines import dedicated, resources
    from app.solve.engines.shared.milp import approximation, proof

    if search.workspace.dedicated:
        dedicated.prove(search)
    elif not LEARNING.isdisjoint(features_in(search.workspace)):
        approximation.approximate(search, link_cuts=parameters.valid_inequalities)
    elif resources.suits(search):
        resources.prove(search)
    else:
        proof.prove(search, link_cuts=parameters.valid_inequalities)
