"""Replan under each of several changes, without crediting a change for a merely luckier search."""

from collections.abc import Sequence

from app.advise.answer import solve_and_explain
from app.advise.replan.prior import Prior, fitted
from app.advise.time_budget import TimeBudget, best_fitting, best_of, is_proven
from app.model.plan import Plan, Result
from app.model.tolerance import at_most
from app.model.workspace import Workspace
from app.solve import Request


def what_if(
    workspace: Workspace, plan: Plan, variants: Sequence[tuple[str, Workspace]], time_budget: TimeBudget
) -> tuple[Result, list[Result]]:
    """The result for things as they are, and that of each named variant. All stay near the plan.

    A search under a variant may find a gain that needs no change. So the unchanged workspace is solved again
    from the best variant's plan, and if that improves it, all the variants are solved again.
    """

    def replan(label: str, data: Workspace, start: Plan) -> Result:
        stop = time_budget.step(label)
        if (seconds := stop.remaining) <= 0:
            return Result(status="unknown")
        prior = Prior(baseline=plan, warm_start=start)
        result = solve_and_explain(data, Request(time_limit=seconds), prior=prior, cancelled=stop.cancelled)
        same = fitted(data, plan)
        # A gain of a few cents is the solver's rounding, and no reason for another plan.
        return (
            result.replace(plans=[same])
            if same and result.plans and not _improves_on(result, same)
            else result
        )

    time_budget.expect(len(variants) + 2 + len(variants) // 2)
    today = replan("Planning as things are", workspace, plan)
    base = best_of(today) or plan
    results = [replan(name, variant, base) for name, variant in variants]
    found = [each for result in results for each in result.plans]
    if not found or is_proven(today):
        return today, results
    lead = max(found, key=lambda each: each.measures.score)
    again = time_budget.solve("Planning as things are, once more", workspace, start=lead)
    if not _improves_on(again, base):
        return today, results
    time_budget.expect(len(variants))
    for i, (name, variant) in enumerate(variants):
        retried = replan(name, variant, best_fitting(variant, again.plans[0], *results[i].plans))
        results[i] = retried if retried.plans else results[i]
    return again, results


def _improves_on(result: Result, plan: Plan) -> bool:
    return any(not at_most(each.measures.score, plan.measures.score) for each in result.plans)
