"""The second search that follows one for small teams. It is queued once the first has finished."""

from sqlalchemy.orm import Session

from app.advise.conflict.impossible import obstacles_to_required
from app.advise.team_size import KEPT_SIZES, TeamFigures
from app.solve import Request
from app.store.plans import list_plans
from app.store.runs import SOLVE, create_run, load_snapshot
from app.store.tables import PlanRow, RunRow, WorkspaceRow

_LONGEST_COMPARISON = 60  # seconds


def follow_up(session: Session, run: RunRow) -> None:
    """After a main search: what its small teams cost, or with no plan, a search without their rules."""
    if run.role != "main" or run.input.get("front"):
        return
    if plans := list_plans(session, run):
        compare(session, run, plans[0])
    elif session.get_one(WorkspaceRow, run.workspace_id).team_size in KEPT_SIZES:
        _fall_back(session, run)


def compare(session: Session, run: RunRow, plan: PlanRow) -> None:
    """Search without the price and the rules. It starts from the plan, so it cannot end below it."""
    if figures := TeamFigures.of(load_snapshot(session, run)):
        request = Request(time_limit=min(run.time_limit, _LONGEST_COMPARISON))
        _queue(session, run, TeamFigures(), f"Without {figures.aims}", request, plan).role = "comparison"


def _fall_back(session: Session, run: RunRow) -> None:
    """Rules that the user never typed must not be what leaves them without a plan."""
    workspace = load_snapshot(session, run)
    figures = TeamFigures.of(workspace)
    if figures.rules_alone and not obstacles_to_required(figures.price_alone.put_in(workspace)):
        name, request = f"Without {figures.rules_alone.aims}", Request.model_validate(run.input)
        _queue(session, run, figures.price_alone, name, request).role = "main"


def _queue(
    session: Session,
    run: RunRow,
    figures: TeamFigures,
    name: str,
    request: Request,
    warm_start: PlanRow | None = None,
) -> RunRow:
    row = create_run(
        session,
        session.get_one(WorkspaceRow, run.workspace_id),
        figures.put_in(load_snapshot(session, run)),
        kind=SOLVE,
        input=request.to_data(),
        time_limit=request.time_limit,
        name=name,
        warm_start=warm_start,
        basis=run,
    )
    row.follows_id, row.personal = run.id, run.personal
    return row
