"""`solve` as users meet it: it changes an earlier plan no more than it must, and says why no plan fits."""

from collections.abc import Callable

from app.advise.conflict import explain, hopeless
from app.advise.inquiry import Inquiry
from app.advise.prior import NO_PRIOR, Prior, fitted
from app.advise.steady import least_score, steady
from app.model.plan import Result
from app.model.workspace import Workspace
from app.solve import Request, solve
from app.solve.stop import Stop

# Of the time limit: what is kept back for steadying, and what that may take if the search ends early.
_KEPT_BACK, _STEADYING_SHARE = 0.15, 0.4


def solve_and_explain(
    workspace: Workspace,
    request: Request,
    *,
    prior: Prior = NO_PRIOR,
    on_progress: Callable[[Result], None] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Result:
    """Keeps to the request's time limit, and reports progress as `app.solve.solve` does."""
    steered = prior.baseline if request.method == "auto" and not request.front else None
    first = request.replace(time_limit=(1 - _KEPT_BACK) * request.time_limit) if steered else request
    result = solve(
        workspace,
        first,
        start=prior.head_start(workspace),
        baseline=prior.baseline,
        on_progress=on_progress,
        cancelled=cancelled,
    )
    stop = Stop(request.time_limit - result.seconds, cancelled=cancelled)
    if result.status == "infeasible":
        reasons, mends = explain(workspace, Inquiry(stop))
        result = result.replace(reasons=reasons or result.reasons, mends=mends)
    elif result.status == "unknown" and (reasons := hopeless(workspace)):
        result = result.replace(status="infeasible", bound=None, reasons=reasons)
    elif steered and result.plans:
        least = least_score(result, fitted(workspace, prior.warm_start))
        inquiry = Inquiry(stop.within(_STEADYING_SHARE * request.time_limit))
        result = result.replace(plans=[steady(workspace, steered, result.plans[0], least, inquiry)])
    return result.replace(seconds=round(result.seconds + stop.elapsed, 3))
