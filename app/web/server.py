"""Serving the application over HTTP."""

import gc
import signal
import socket
from contextlib import suppress

import uvicorn

from app.logs import configure_logging
from app.model.errors import InputError
from app.settings import Settings
from app.web.accounts.links import setup_link
from app.web.app import create_app
from app.web.common.middleware import OneAtATime

_SECONDS_TO_FINISH_REQUESTS = 10


def run_server(settings: Settings) -> None:
    """Serve until interrupted."""
    configure_logging(settings.log_level)
    with _listen(settings.host, settings.port) as listener:
        app = create_app(settings)
        address = settings.address(listener.getsockname()[1])
        print(f"Muster is at {address}", flush=True)
        if link := setup_link(app.state.database, settings, address):
            print(f"It has no accounts yet. Make the first, within a day, at {link}", flush=True)
        gc.freeze()  # the code and routes stay for good, and looking through them again would stall pages
        config = uvicorn.Config(
            OneAtATime(app),
            log_config=None,
            access_log=False,  # it would hold addresses and search terms
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_FINISH_REQUESTS,
        )
        # uvicorn raises the signal again once it has stopped in good order, and that is no failure.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    """Take the port first, so that a second server stops before it touches the database."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        cause = (error.strerror or str(error)).split(" (while")[0]
        raise InputError(
            f"Muster cannot listen on {host}, port {port}: {cause}. See --host and --port."
        ) from None
    # asyncio sets this only on sockets that it makes itself. Without it, each response waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
