"""Planning again with something changed, and telling what came of it."""

from collections.abc import Callable
from dataclasses import dataclass

from app.advise.pins import Pins, pins_in
from app.advise.replan.changes import changes, summarise
from app.advise.replan.steering import amended, name_after, step_in_words
from app.advise.scenarios.overrides import Overrides
from app.advise.time_budget import live_seconds
from app.advise.tradeoffs import held_to
from app.model import wording
from app.model.errors import InputError
from app.model.tolerance import equal
from app.model.workspace import Workspace
from app.runs.kinds import SOLVE
from app.solve import Request, accept
from app.store.errors import NotFoundError
from app.store.tables import PlanRow
from app.web.access import OpenPlan, OpenRun, OpenWorkspace


@dataclass(frozen=True)
class Steered:
    """How a plan differs from the one that its search began with."""

    start: OpenPlan
    start_name: str
    summary: str


def steered(plan: OpenPlan) -> Steered | None:
    if (start := plan.run.before) is None:
        return None
    found, obstacle = changes(start.data, plan.data, plan.snapshot, start.snapshot), plan.unlike(start)
    summary = summarise(found, plan.snapshot, start.snapshot, obstacle)
    if not obstacle and (could_overtake(plan, start) or could_overtake(start, plan)):
        summary += " The difference in net benefit is not proven: a longer search could close it."
    # A name that lists earlier steps would bury what this one did.
    is_step = plan.run.step_back and start.run.step_back and not start.given_name
    return Steered(start, "the plan before" if is_step else start.name, summary)


def could_overtake(lower: OpenPlan, higher: OpenPlan) -> bool:
    """Whether the lower plan may be lower only because its search was not finished, and not for its data."""
    if lower.snapshot == higher.snapshot:
        return False
    result, score = lower.run.summary, higher.figures.score
    if result is None or result.status == "optimal" or lower.run.row.input.get("front"):
        return False
    behind = lower.figures.score < score and not equal(lower.figures.score, score)
    # The bound is on the score, so it does not limit the net benefit before a price of bookings.
    return behind and (result.bound is None or result.bound >= score or lower.run.row.booking_price > 0)


def spending_cap(plan: OpenPlan) -> float | None:
    """What planning again from a trade-off may spend."""
    return plan.row.cost if "cost" in plan.run.conditions.traded else None


def capped(plan: OpenPlan, data: Workspace) -> Workspace:
    return held_to(data, plan.row.measures, plan.run.conditions.traded)


def steer(
    plan: OpenPlan, overrides: Overrides, *, name: str | None = None, time_limit: float | None = None
) -> OpenRun:
    """Plan again from this plan, on the data that it was made from.

    If an answer about the plan has foretold what these overrides give, the search does no worse than that.
    """
    questions = [
        run
        for run in OpenRun.all(plan.workspace, kind=None)
        if run.row.kind != SOLVE.name and run.row.start_plan_id == plan.id
    ]
    return plan_again(
        plan,
        lambda data: amended(data, _pins(plan.run), overrides),
        step_in_words(plan.snapshot, overrides),
        name=name,
        time_limit=time_limit,
        warm_start=witness_for(plan.workspace, questions, overrides),
    )


def plan_again(
    plan: OpenPlan,
    change: Callable[[Workspace], Workspace],
    step: str,
    *,
    name: str | None = None,
    time_limit: float | None = None,
    warm_start: PlanRow | None = None,
) -> OpenRun:
    """Search near this plan after a change to its data. Without a `name`, the `step` is added to its own."""
    earlier, cap = plan.given_name or plan.run.row.name, spending_cap(plan)
    if cap is not None:
        earlier = f"{plan.name} (at most {wording.money(cap, plan.snapshot.currency, short=True)})"
    return OpenRun.submit(
        plan.workspace,
        SOLVE,
        Request(time_limit=time_limit or live_seconds(plan.snapshot)),
        name=name or name_after(earlier, step),
        overrides=lambda data: change(capped(plan, data)),
        start=plan,
        warm_start=warm_start,
        basis=plan.run,
    )


def retry(
    run: OpenRun, overrides: Overrides, *, name: str | None = None, time_limit: float | None = None
) -> OpenRun:
    """The same search with something changed, such as to mend one that found no plan."""
    if run.row.kind != SOLVE.name:
        raise NotFoundError("search")
    request = Request.model_validate(run.row.input)
    changed = amended(run.snapshot, _pins(run), overrides)
    witness = witness_for(run.workspace, [run], overrides)
    if witness and not _accepts(changed, request):
        # A mend must give a plan, even one that asks for more than the search's method can handle.
        request = request.replace(method="auto", options={})
    return OpenRun.submit(
        run.workspace,
        SOLVE,
        request.replace(time_limit=time_limit) if time_limit else request,
        name=name or name_after(run.row.name, step_in_words(run.snapshot, overrides)),
        overrides=lambda data: changed,
        start=run.start,
        warm_start=witness,
        basis=run,
    )


def _pins(run: OpenRun) -> Pins:
    return pins_in(run.snapshot, run.original)


def witness_for(workspace: OpenWorkspace, promising: list[OpenRun], overrides: Overrides) -> PlanRow | None:
    """Overrides are compared in full, since those that come back from an answer spell out every default."""
    wanted, rows = overrides.model_dump(), workspace.witnesses([run.row for run in promising])
    return next(
        (row for row in rows if Overrides.model_validate(row.witness_of).model_dump() == wanted), None
    )


def _accepts(workspace: Workspace, request: Request) -> bool:
    try:
        accept(workspace, request)
    except InputError:
        return False
    return True
