"""The linear approximation of learning by Gutjahr et al., replayed on the true curves."""

from app.solve.arrays import Floats
from app.solve.backends.highs.solver import solve
from app.solve.core.search import Search
from app.solve.engines.shared.milp.model import Model
from app.solve.engines.shared.milp.pace import Pace
from app.solve.engines.shared.milp.plans import plan_of
from app.solve.engines.shared.milp.scope import Scope
from app.solve.engines.shared.milp.tangent import refine

_SHARE_FOR_SOLVING = 0.75
_REPAIR_ONLY = float("inf")


def approximate(search: Search, *, link_cuts: bool = True) -> None:
    """Solve at the first efficiencies. That proves nothing about the true model, so no bound is given.

    Forgetting can leave too little time for the work. The staffing is then repaired, but not optimised.
    """
    search.adopt_start()
    model = Model(search.problem, Scope(search.limits, link_cuts=link_cuts))
    found: list[Floats] = []
    stop = search.stop.within(search.stop.remaining * _SHARE_FOR_SOLVING)
    matrix = model.matrix(Pace.initial(model.curves))
    outcome = solve(matrix, stop, options={"random_seed": search.seed}, on_values=found.append)
    for values in reversed(found if outcome.values is None else [*found, outcome.values]):
        point = refine(model, values, search.stop, tolerance=_REPAIR_ONLY, radius=0.01)
        if point.holds:
            search.offer(plan_of(model, point.values))
            return
    if outcome.status == "infeasible":
        search.reasons.append("No plan fits at today's competences, though learning may allow one. Try auto.")
