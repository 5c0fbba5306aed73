"""`muster solve`."""

import signal
import threading
import time
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from app.cli import inputs
from app.cli.plans import print_json

_METHOD_HELP = (
    "auto (Automatic), exact (Exact solver), aco (Ant colony), ga (Genetic algorithm) and more. "
    "`muster methods FILE` lists all, and says which can plan the file."
)


def solve(
    files: inputs.Files,
    method: Annotated[str, typer.Option(metavar="NAME", help=_METHOD_HELP)] = "auto",
    option: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="A parameter of the method. Repeatable.")
    ] = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="Ctrl-C stops sooner.")] = 20,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="Stop after N iterations, for a repeatable run.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For the method's random choices.")] = 1,
    front: Annotated[
        str | None,
        typer.Option(metavar="MEASURES", help="Trade off 2 to 4 of value,cost,growth,duration,bookings."),
    ] = None,
    prefer: Annotated[
        str | None, typer.Option(metavar="WEIGHTS", help="Order the front, such as value=0.7,cost=0.3.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the whole result as JSON.")] = False,
    mapping: inputs.Mappings = None,
    settings: inputs.Overrides = None,
    date_order: inputs.DateOrder = None,
    decimal: inputs.DecimalMark = None,
    encoding: inputs.Encoding = None,
    competence: inputs.CompetenceScale = None,
) -> None:
    """Find the best plan. It needs no database."""
    began = time.monotonic()
    from app.model.parsing import parse
    from app.runs.single import SingleSearch
    from app.runs.solver import SolverError
    from app.solve import Request

    asked = {
        "method": method,
        "time_limit": time_limit,
        "iterations": iterations,
        "seed": seed,
        "front": front,
    }
    weights = _pairs("--prefer", prefer.split(",") if prefer else ())
    request = parse(Request, asked | {"options": _pairs("--option", option or ()), "prefer": weights})
    with closing(SingleSearch(request, began)) as search:
        from app.cli.display import print_summary, progress

        workspace = inputs.read_workspace(files, mapping, settings, date_order, decimal, encoding, competence)
        interrupted = threading.Event()
        usual = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
        try:
            with progress(workspace, request) as show:
                result = search.solve(workspace, show, interrupted.is_set)
        except SolverError as error:
            typer.echo(error, err=True)
            raise typer.Exit(1) from None
        finally:
            signal.signal(signal.SIGINT, usual)

    if as_json:
        print_json(result.to_data())
    else:
        print_summary(workspace, request, result)
    if not result.plans:
        raise typer.Exit(1)


def methods(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE...]", help="Also say whether each method can plan this workspace."),
    ] = None,
) -> None:
    """List the methods, with their options and defaults."""
    from app.model.wording import listing
    from app.solve.core.registry import METHODS
    from app.solve.core.suitability import Suitability

    suitability = Suitability.of(inputs.read_workspace(files)) if files else None
    for method in METHODS.values():
        typer.echo(f"{method.name} ({method.source}): {method.title}. {method.when_to_use}")
        if suitability:
            unhandled = listing((feature.value for feature in suitability.unhandled(method)), most=4)
            typer.echo(f"    Cannot handle {unhandled}." if unhandled else "    Can plan this workspace.")
        for name, field in method.load().Parameters.model_fields.items():
            default = "" if field.default is None else f"={field.default}"
            typer.echo(f"    {name}{default}  {field.description or ''}")


def warm_up() -> None:
    """Compile the methods' loops now, so that no run has to wait for that."""
    from app.solve.core.registry import METHODS

    for method in METHODS.values():
        method.precompile()


def _pairs(flag: str, given: Iterable[str]) -> dict[str, object]:
    pairs: dict[str, object] = {}
    for pair in given:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals):
            raise typer.BadParameter(f"“{pair}” is not of the form NAME=VALUE.", param_hint=flag)
        pairs[name] = _typed(value)
    return pairs


def _typed(text: str) -> int | float | str:
    for number in (int, float):
        try:
            return number(text)
        except ValueError:
            continue
    return text
