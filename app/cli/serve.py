"""`muster serve` and `muster worker`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from app.settings import Settings

Data = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The folder of the embedded database.", show_default="data")
]


def serve(
    host: Annotated[
        str | None, typer.Option(help="The address to listen on.", show_default="127.0.0.1")
    ] = None,
    port: Annotated[int | None, typer.Option(help="The port to listen on.", show_default="8000")] = None,
    data: Data = None,
) -> None:
    """Serve the web application, with an embedded database and worker."""
    from app.web.server import run_server

    run_server(read_settings(host=host, port=port, data=data))


def worker(data: Data = None) -> None:
    """Add a worker on the shared database."""
    from app.runs.worker import run_worker

    run_worker(read_settings(data=data))


def read_settings(**flags: object) -> "Settings":
    """The settings from the environment, overridden by the command-line flags that were given."""
    from pydantic import ValidationError
    from pydantic_settings import SettingsError

    from app.model.errors import Fault, InputError
    from app.settings import Settings

    given: dict[str, Any] = {name: value for name, value in flags.items() if value is not None}
    try:
        return Settings(**given)
    except SettingsError as error:
        raise InputError(str(error)) from None
    except ValidationError as error:
        named = [("_".join(map(str, each["loc"])), each["msg"]) for each in error.errors()]
        raise InputError(
            Fault(
                message.replace("Input should", "must").removeprefix("Value error, "),
                f"--{name}" if name in given else f"MUSTER_{name.upper()}",
            )
            for name, message in named
        ) from None
