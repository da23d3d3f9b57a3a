"""Listening on loopback until the user stops the command."""

import os
import secrets
import socket
import threading
from collections.abc import Callable
from contextlib import closing, suppress

import uvicorn

from texsim.editor.folder import Folder
from texsim.editor.guard import Guard
from texsim.editor.jobs import Jobs
from texsim.editor.routes import application

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8642
"""Tried first. A browser's own storage belongs to a port, and holds work that was never sent."""


def serve(
    folder: Folder,
    opening: dict[str, str],
    port: int | None,
    cores: int | None,
    announce: Callable[[str], None],
) -> None:
    """`announce` is given the page's address, once it can be asked for."""
    token = secrets.token_urlsafe(24)
    with _listening(port) as listener, closing(Jobs(cores)) as jobs:
        port = listener.getsockname()[1]
        app = Guard(application(folder, opening, jobs, token), token, port)
        config = uvicorn.Config(
            app,
            log_level="critical",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
        )
        # Starting a browser may not return until it is closed.
        address = f"http://{LOOPBACK}:{port}/{token}/"
        threading.Thread(target=announce, args=(address,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listening(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        reason = os.strerror(error.errno or 0)
        raise OSError(error.errno, f"--port {port}: {reason}. Choose another.") from None
    # Otherwise each answer's last part may wait 40 ms for the first to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
