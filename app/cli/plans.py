"""`muster import`, `check` and `export`: the commands that read and write files, and need no solver."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import inputs

if TYPE_CHECKING:
    from app.model.plan import Result

WorkspaceFile = Annotated[
    Path, typer.Argument(metavar="WORKSPACE", help="A workspace in JSON, or a workbook.")
]
ResultFile = Annotated[Path, typer.Argument(metavar="RESULT", help="The output of `muster solve --json`.")]


def import_(
    files: inputs.Files,
    mapping: inputs.Mappings = None,
    settings: inputs.Overrides = None,
    date_order: inputs.DateOrder = None,
    decimal: inputs.DecimalMark = None,
    encoding: inputs.Encoding = None,
    competence: inputs.CompetenceScale = None,
) -> None:
    """Print the workspace that the files describe, as JSON."""
    workspace = inputs.read_workspace(files, mapping, settings, date_order, decimal, encoding, competence)
    print_json(workspace.to_data(), indent=2)


def check(workspace_file: WorkspaceFile, result_file: ResultFile) -> None:
    """List the rules that each plan of a result breaks, and its measures."""
    from app.model import checker

    workspace, result = inputs.read_workspace([workspace_file]), _read_result(result_file)
    verdicts = [checker.check(workspace, plan) for plan in result.plans]
    for number, verdict in enumerate(verdicts, 1):
        name = f"Plan {number}" if len(verdicts) > 1 else "The plan"
        typer.echo(f"{name} keeps every rule." if verdict.ok else f"{name} breaks these rules:")
        for violation in verdict.violations:
            typer.echo(f"  - {violation}")
        for measure, figure in verdict.measures or ():
            typer.echo(f"  {measure:<9}{figure:>18,.{4 if measure in ('growth', 'duration') else 2}f}")
    if not all(verdict.ok for verdict in verdicts):
        raise typer.Exit(1)


def export(
    workspace_file: WorkspaceFile,
    result_file: ResultFile,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="Ends in .xlsx, .csv, .xml, .pdf, .svg or .ics."),
    ],
    plan: Annotated[int, typer.Option(min=1, metavar="N", help="Which plan of a front.")] = 1,
    person: Annotated[str | None, typer.Option(metavar="ID", help="For one person's calendar.")] = None,
    team: Annotated[str | None, typer.Option(metavar="NAME", help="Only this department's people.")] = None,
    project: Annotated[str | None, typer.Option(metavar="ID", help="Only this project.")] = None,
) -> None:
    """Write a plan as a workbook, CSV, MS Project XML, PDF report, Gantt chart or calendar."""
    from app import export as formats
    from app.model import checker
    from app.model.errors import InputError

    extension = output.suffix.lower().removeprefix(".")
    formats.format_named(extension)
    workspace, result = inputs.read_workspace([workspace_file]), _read_result(result_file)
    if plan > len(result.plans):
        raise InputError(f"There is no plan {plan}: {result_file} holds {len(result.plans)}.")
    chosen = result.plans[plan - 1]
    if violations := checker.check(workspace, chosen).violations:
        typer.echo(f"The plan breaks a rule, so it is not exported: {violations[0]}", err=True)
        raise typer.Exit(1)
    output.write_bytes(
        formats.export(workspace, result, extension, plan=chosen, person=person, team=team, project=project)
    )


def print_json(data: object, indent: int | None = None) -> None:
    """In UTF-8, whatever the terminal's encoding is."""
    sys.stdout.buffer.write(json.dumps(data, ensure_ascii=False, indent=indent).encode() + b"\n")


def _read_result(path: Path) -> "Result":
    """A result with at least one plan."""
    from app.model.errors import Fault, InputError
    from app.model.parsing import parse_json, parse_result

    try:
        result = parse_result(parse_json(path.read_bytes()))
    except InputError as error:
        raise InputError(Fault(str(fault), str(path)) for fault in error.faults) from None
    if not result.plans:
        typer.echo(" ".join([f"{path} holds no plan.", *result.reasons]), err=True)
        raise typer.Exit(1)
    return result
