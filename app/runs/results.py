"""The result of a search that did not run from start to finish in one piece."""

from app.advise.conflict.explanation import NO_CAUSE, OUT_OF_TIME
from app.advise.replan.minimal_change import least_score
from app.model.plan import Result
from app.solve import Request
from app.solve.core.archive import Archive
from app.solve.pareto.ranking import rank


def cut_short(result: Result) -> Result:
    if result.plans or result.reasons:
        return result
    if result.status == "infeasible":
        return result.replace(reasons=[f"{OUT_OF_TIME}{NO_CAUSE}"])
    return result.replace(reasons=["The search was stopped before it found a plan, though one may exist."])


def combine(request: Request, earlier: Result, later: Result) -> Result:
    """The best of both: a method need not use the plan that it is given to start from."""
    later = later.replace(seconds=round(earlier.seconds + later.seconds, 3))
    if not earlier.plans:
        return later
    # `auto` always goes on from the resume point, so it ends a little lower only to stay near its baseline.
    steadied = (
        request.method == "auto"
        and not request.front
        and any(plan.measures.score >= least_score(earlier) for plan in later.plans)
    )
    archive = Archive(tuple(request.front) or ("score",))
    for plan in later.plans if steadied else [*later.plans, *earlier.plans]:
        if archive.admits(plan.measures):
            archive.add(plan)
    plans = sorted(archive.plans, key=lambda plan: -plan.measures.score)
    bounds = [result.bound for result in (earlier, later) if result.bound is not None]
    return later.replace(
        status="optimal" if "optimal" in (earlier.status, later.status) else "feasible",
        bound=max(min(bounds), plans[0].measures.score) if bounds else None,
        thorough=earlier.thorough or later.thorough,
        reasons=[],
        plans=rank(plans, request.prefer) if request.prefer else plans,
    )
