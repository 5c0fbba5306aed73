"""`solve`: a workspace and a request in, checked plans out."""

from collections.abc import Callable

from app.model.base import Record
from app.model.checker import check
from app.model.errors import InputError
from app.model.parsing import parse
from app.model.plan import Plan, Result
from app.model.workspace import Workspace
from app.solve.core.registry import method_named
from app.solve.core.request import Request
from app.solve.core.search import Search
from app.solve.core.stop import Stop
from app.solve.core.suitability import Suitability
from app.solve.pareto.ranking import rank

__all__ = ["Request", "accept", "solve"]

_FULL_TIME_SHARE = 0.9  # share of the time limit that counts as all of it; tidying gets the rest


def solve(
    workspace: Workspace,
    request: Request,
    *,
    start: Plan | None = None,
    baseline: Plan | None = None,
    on_progress: Callable[[Result], None] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Result:
    """Search until the time limit, a proof or cancellation.

    No method ends below `start`, if that keeps every rule. `baseline` is a plan to stay near: tidying leaves
    its dates alone, and without a `start`, a method may begin from it.

    `on_progress` gets an empty result when the clock starts, which is after any compiling, and then one for
    each better plan or bound. It may be called from any thread, and must return quickly.
    """
    parameters = accept(workspace, request)
    method = method_named(request.method)
    method.warm_up()

    def report(search: Search) -> None:
        if on_progress:
            on_progress(_result(search, request))

    stop = Stop(request.time_limit, request.iterations, cancelled)
    search = Search(
        workspace,
        stop,
        seed=request.seed,
        start=start or baseline,
        baseline=baseline,
        front=request.front,
        on_change=report,
    )
    report(search)
    if start:
        search.adopt_start()
    method.load().run(search, parameters)
    if not search.plans and check(workspace, Plan()).ok:
        search.offer(Plan())  # however little time there was, doing nothing is a plan
    result = _result(search, request)
    return result if result.plans else result.replace(reasons=search.reasons or [_reason_for_no_plan(search)])


def accept(workspace: Workspace, request: Request) -> Record:
    """The method's parameters, or an `InputError` that names each option or field that it cannot handle."""
    method = method_named(request.method)
    known = method.load().Parameters.model_fields
    if unknown := [name for name in request.options if name not in known]:
        choice = f"Its options are: {', '.join(known)}." if known else "It has no options."
        raise InputError(f"The method {request.method} has no option {', '.join(unknown)}. {choice}")
    parameters = parse(method.load().Parameters, request.options)
    if refused := Suitability.of(workspace, request.front).refusal(method, parameters):
        raise InputError(refused)
    return parameters


def _result(search: Search, request: Request) -> Result:
    plans = sorted(search.plans, key=lambda plan: -plan.measures.score)
    bound = None if search.status == "infeasible" else search.bound
    return Result(
        status=search.status,
        method=request.method,
        seed=request.seed,
        seconds=round(search.stop.taken, 3),
        bound=bound,
        thorough=search.thorough,
        reasons=[],
        plans=rank(plans, request.prefer) if request.prefer else plans,
    )


def _reason_for_no_plan(search: Search) -> str:
    if search.status == "infeasible":
        return "No plan keeps every rule."
    if search.stop.cancelled():
        return "The search was stopped before it found a plan."
    if search.stop.taken < _FULL_TIME_SHARE * search.stop.seconds:
        return "The method ended without finding a plan, though one may exist."
    return "Time ran out before a plan was found, though one may exist."
