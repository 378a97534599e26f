"""Starts the server on this machine's loopback address, and runs it until Ctrl-C."""

import mimetypes
import os
import secrets
import socket
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

import uvicorn

from notchwork.app.guards import Guard
from notchwork.app.server import Server
from notchwork.app.workspace import Workspace
from notchwork.inputs.errors import InputError

_LOOPBACK = "127.0.0.1"
_PORTS = range(1024, 65536)


class _Uvicorn(uvicorn.Server):
    """Ends the children first when it stops, since open requests are waiting for them."""

    def __init__(self, config: uvicorn.Config, server: Server) -> None:
        super().__init__(config)
        self._server = server

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._server.close()
        await super().shutdown(sockets)


def _listener(port: int | None) -> socket.socket:
    if port is not None and port not in _PORTS:
        raise InputError(f"--port is {port}; give one from 1024 to 65535, or leave it out")
    try:
        return socket.create_server((_LOOPBACK, port or 0))
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise InputError(
            f"--port {port or 0} cannot be used: {reason}; leave it out to get a free one"
        ) from None


def serve(
    first: Path | None, port: int | None, *, browse: bool, announce: Callable[[str], None]
) -> None:
    """Serve the files of the current folder until the process is interrupted.

    Args:
        first: A case, a result or a part to open at once.
        port: The port; by default a free one.
        browse: Whether to open the page in the user's browser.
        announce: Is given the page's address, with its key.
    """
    folder = Workspace(Path.cwd())
    name = None
    if first is not None:
        if not (os.path.isfile(first) or os.path.isfile(first / "result.json")):
            raise InputError(f"there is no file {first}; check the path, or leave it out")
        name = folder.name_of(folder.path(first.resolve()))
    mimetypes.add_type("text/javascript", ".js")  # the Windows registry may call it plain text
    server = Server(folder, name)
    key = secrets.token_urlsafe(24)
    with _listener(port) as listener:
        port = listener.getsockname()[1]
        config = uvicorn.Config(
            Guard(server.application(key), port, key),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        address = f"http://{_LOOPBACK}:{port}/{key}/"
        announce(address)
        if browse:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        try:
            _Uvicorn(config, server).run([listener])
        finally:
            server.close()
