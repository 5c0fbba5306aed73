"""The arguments and options by which commands take a workspace."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from app.model.workspace import Workspace

_PANEL = "Reading files"

Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE...", help="A workspace in JSON, a workbook, CSV sheets or MS Project XML."),
]
Mappings = Annotated[
    list[str] | None,
    typer.Option(
        "--map",
        metavar="FIELD=HEADER",
        help="Read a column as a field, such as value=votes. Repeatable.",
        rich_help_panel=_PANEL,
    ),
]
Overrides = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="PATH=VALUE",
        help="Set a field of the workspace, such as rules.budget=8000000. Repeatable.",
        rich_help_panel=_PANEL,
    ),
]
DateOrder = Annotated[
    Literal["day-first", "month-first"] | None,
    typer.Option("--date-order", help="How to read a date such as 3/1/2027.", rich_help_panel=_PANEL),
]
DecimalMark = Annotated[
    Literal["point", "comma"] | None,
    typer.Option("--decimal", help="The decimal mark, for a number such as 1,234.", rich_help_panel=_PANEL),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding",
        metavar="NAME",
        help="The code page of text that is not Unicode.",
        show_default="windows-1252",
        rich_help_panel=_PANEL,
    ),
]
CompetenceScale = Annotated[
    Literal["share", "percent", "levels", "ten"] | None,
    typer.Option("--competence", help="What plain competence figures mean.", rich_help_panel=_PANEL),
]


def read_workspace(
    files: Sequence[Path],
    mapping: Mappings = None,
    settings: Overrides = None,
    date_order: DateOrder = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    competence: CompetenceScale = None,
) -> "Workspace":
    """The workspace in the files. Warnings go to standard error, and bad input raises `InputError`."""
    from app.importing.load import load_workspace
    from app.settings import Settings

    workspace, warnings = load_workspace(
        files,
        limits=Settings().limits,
        mapping=mapping or (),
        settings=settings or (),
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        competence=competence,
    )
    for warning in warnings:
        typer.echo(f"Warning: {warning}", err=True)
    return workspace
