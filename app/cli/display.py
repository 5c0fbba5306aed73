"""A run's progress and its result, on a terminal."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Column, Table

from app.model import wording
from app.model.measures import project_span
from app.model.plan import MEASURES, Plan, Result
from app.model.workspace import Workspace
from app.report import Report
from app.report.summary import value_headings
from app.solve import Request


@contextmanager
def progress(workspace: Workspace, request: Request) -> Iterator[Callable[[Result], None]]:
    """Gives the function that shows a result so far. It shows nothing unless standard error is a terminal."""
    console = Console(stderr=True)
    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as line:
        task = line.add_task("Preparing the solver", total=None)
        yield lambda result: line.update(task, description=_so_far(workspace, request, result))


def print_summary(workspace: Workspace, request: Request, result: Result) -> None:
    console = Console(markup=False, emoji=False, highlight=False)  # names are text, whatever they hold
    if not result.plans:
        console.print(f"{wording.certainty(result).capitalize()}.", *result.reasons, sep="\n", soft_wrap=True)
        return
    if request.front:
        console.print(f"{wording.count(len(result.plans), 'trade-off')}, the best first:")
        console.print(_front(workspace, request, result))
    plan = result.plans[0]
    console.print(Report(workspace, result, plan).headline, style="bold", soft_wrap=True)
    console.print(" · ".join(_figures(workspace, plan)), soft_wrap=True)
    console.print(_chosen(workspace, plan))
    chosen = set(plan.selected)
    if left_out := [project.label for project in workspace.projects if project.id not in chosen]:
        console.print(f"Left out: {wording.listing(left_out, most=20)}", soft_wrap=True)
    console.print(f"{result.status} · {result.method} · {result.seconds:.1f} s", style="dim")


def _figures(workspace: Workspace, plan: Plan) -> Iterator[str]:
    names, measures = wording.measures_in_use(workspace), plan.measures.before_price(workspace.goal.bookings)
    for name in (*(each for each in MEASURES if each in names and measures[each]), "score"):
        yield f"{names[name]} {wording.measure(workspace, name, measures[name])}"
    if counting := wording.counting_places(workspace):
        yield f"Score {wording.measure(workspace, 'score', plan.measures.score)}{counting}"


def _so_far(workspace: Workspace, request: Request, result: Result) -> str:
    limit = f"of {wording.number(request.time_limit)} s"
    if not result.plans:
        return f"{limit} · looking for a first plan"
    if request.front:
        return f"{limit} · {wording.count(len(result.plans), 'trade-off')}"
    best = wording.measure(workspace, "score", result.plans[0].measures.score)
    name = "score" if workspace.goal.bookings else "net benefit"
    return f"{limit} · {name} {best}, {wording.certainty(result)}"


def _table(texts: Sequence[str], figures: Sequence[str]) -> Table:
    right = (Column(header, justify="right", no_wrap=True) for header in figures)
    return Table(*(Column(header, overflow="fold") for header in texts), *right, box=box.SIMPLE_HEAD)


def _front(workspace: Workspace, request: Request, result: Result) -> Table:
    table = _table([], ["Plan", "Proposals", *(wording.MEASURE_NAMES[name] for name in request.front)])
    for number, plan in enumerate(result.plans, 1):
        figures = (wording.measure(workspace, name, plan.measures[name]) for name in request.front)
        table.add_row(str(number), str(len(plan.selected)), *figures)
    return table


def _chosen(workspace: Workspace, plan: Plan) -> Table:
    named = any(project.label != project.id for project in workspace.projects)
    table = _table(
        ["ID", "Proposal"] if named else ["Proposal"], ["Start", "End", value_headings(workspace)[1]]
    )
    for project in (workspace.project_by_id[each] for each in plan.selected):
        dates = map(wording.day, workspace.calendar.dates(*project_span(plan, project)))
        names = [project.id, project.label] if named else [project.id]
        table.add_row(*names, *dates, wording.money(project.value, workspace.currency))
    return table
