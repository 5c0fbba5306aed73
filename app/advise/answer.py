"""`solve` as users meet it: it changes an earlier plan no more than it must, and says why it has none."""

from collections.abc import Callable

from app.advise.conflict.explanation import OUT_OF_TIME, Explanation
from app.advise.conflict.impossible import obstacles_to_required
from app.advise.replan.minimal_change import as_before, least_score, minimise_changes, search_stays_near
from app.advise.replan.prior import NO_PRIOR, Prior, fitted
from app.advise.replan.same_dates import restaffed
from app.advise.time_budget import TimeBudget
from app.model.plan import Result
from app.model.workspace import Workspace
from app.solve import Request, accept, solve
from app.solve.core.registry import method_named
from app.solve.core.stop import Stop

# Of the time limit: what is kept back for minimising, and what that may take if the search ends early.
_RESERVED_SHARE, _MINIMISING_SHARE = 0.15, 0.4
_RESTAFFING_SHARE = 0.5  # the most that staffing a baseline again may take; it usually needs far less
# Near a skill target, a search may find neither a plan nor a proof that there is none. After this share of
# its time it turns to finding a way out, unless the rest would be too short for that.
_PATIENCE, _SECONDS_FOR_A_WAY_OUT = 0.7, 3


def solve_and_explain(
    workspace: Workspace,
    request: Request,
    *,
    prior: Prior = NO_PRIOR,
    on_progress: Callable[[Result], None] = lambda result: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Result:
    """Keeps to the request's time limit, and reports progress as `app.solve.solve` does."""
    baseline = prior.baseline if request.method == "auto" and not request.front else None
    minimising = baseline is not None and not search_stays_near(workspace, baseline)
    start, obstacles = prior.head_start(workspace), obstacles_to_required(workspace)
    spent = 0.0
    if baseline and not (minimising or start or obstacles):
        restaffing = Stop(_RESTAFFING_SHARE * request.time_limit, cancelled=cancelled)
        baseline = restaffed(workspace, baseline, restaffing) or baseline
        spent = min(restaffing.elapsed, request.time_limit / 2)
    first = request.replace(time_limit=(1 - _RESERVED_SHARE * minimising) * request.time_limit - spent)
    watch = _FirstPlanWatch(workspace, first, on_progress)
    if obstacles:
        accept(workspace, request)
        method_named("auto").warm_up()
        on_progress(result := Result(status="infeasible", method=request.method, seed=request.seed))
    else:
        result = solve(
            workspace,
            first,
            start=start,
            baseline=baseline or prior.baseline,
            on_progress=watch.report,
            cancelled=lambda: cancelled() or watch.is_over(),
        )
    stop = Stop(request.time_limit - spent - result.seconds, cancelled=cancelled)
    if result.status == "unknown" and watch.is_over():
        result = result.replace(reasons=[f"{OUT_OF_TIME}a plan was found, though one may exist."])
        result = Explanation(workspace, result, stop, prior, on_progress).whole()
    elif result.status == "infeasible":
        result = Explanation(workspace, result, stop, prior, on_progress).whole()
    elif baseline and result.plans:
        least = least_score(result, fitted(workspace, prior.warm_start))
        if unchanged := as_before(workspace, baseline, least):
            result = result.replace(plans=[unchanged])
        elif minimising:
            time_budget = TimeBudget(stop.within(_MINIMISING_SHARE * request.time_limit))
            result = result.replace(
                plans=[minimise_changes(workspace, baseline, result.plans[0], least, time_budget)]
            )
    return result.replace(seconds=round(spent + result.seconds + stop.elapsed, 3))


class _FirstPlanWatch:
    """Watches a search's progress for its first plan."""

    def __init__(self, workspace: Workspace, request: Request, on_progress: Callable[[Result], None]) -> None:
        self._seconds, self._on_progress = _PATIENCE * request.time_limit, on_progress
        self._limited = (
            request.method == "auto"
            and request.iterations is None
            and request.time_limit - self._seconds >= _SECONDS_FOR_A_WAY_OUT
            and any(skill.target for skill in workspace.skills)
        )
        self._waiting: Stop | None = None

    def report(self, result: Result) -> None:
        if result.plans and not self.is_over():
            self._limited = False
        self._waiting = self._waiting or Stop(self._seconds)
        self._on_progress(result)

    def is_over(self) -> bool:
        return self._limited and self._waiting is not None and self._waiting.expired
